// A pen recorder for one wire. Positive current is drawn upwards.

import { html, setText, svg } from "./dom.js";

const WINDOW_MS = 12000;
const WIDTH = 1200;
const SWING = 40;
const MOST_SWING = 1.2; // a surge runs off the paper

export class Trace {
  #samples = []; // [time in ms, height from -1 to 1]
  #pen = svg.path({ class: "pen" });

  /** With no `fullMa`, the wire is only on or off. */
  constructor({ signal, label, fullMa }, values) {
    const now = html.output({ "aria-live": "off" });
    values.watch(signal, (value, timeMs = -Infinity) => {
      const height = fullMa ? value / fullMa : Number(value === "on");
      this.#samples.push([timeMs, Math.max(-MOST_SWING, Math.min(MOST_SWING, height))]);
      setText(now, fullMa ? `${value > 0 ? "+" : ""}${value.replace("-", "−")} mA` : value);
    });
    const paper = {
      viewBox: `0 -50 ${WIDTH} 100`,
      preserveAspectRatio: "none",
      "aria-hidden": true,
    };
    this.element = html.figure(
      { class: "trace" },
      svg.svg(paper, this.#pen),
      html.figcaption({}, html.span({}, label), now),
    );
  }

  draw(nowMs) {
    const samples = this.#samples;
    while (samples.length > 1 && samples[1][0] < nowMs - WINDOW_MS) samples.shift();
    const x = (timeMs) => Math.max(0, Math.round(WIDTH * (1 - (nowMs - timeMs) / WINDOW_MS)));
    const y = (height) => Math.round(-height * SWING);
    const steps = samples.slice(1).map(([timeMs, height]) => `H${x(timeMs)}V${y(height)}`);
    const path = `M0 ${y(samples[0][1])}${steps.join("")}H${WIDTH}`;
    if (path !== this.#pen.getAttribute("d")) this.#pen.setAttribute("d", path);
  }
}
