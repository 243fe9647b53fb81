// One instrument: its face, its name, what it last heard, why it refuses, and its tools.

import { capital, closeDialog, html, openDialog, setText } from "./dom.js";
import { portTable } from "./faces/generic.js";
import { face } from "./faces/index.js";

/** "3-1" as it is beaten. */
export const beats = (code) =>
  html.span(
    { class: "beats", "aria-hidden": true },
    code.split("-").map((count) => html.span({}, "●".repeat(count))),
  );

function codeBook(desk) {
  const { codes, path } = desk.info;
  const mayRing = desk.takes(null, "ring");
  const entry = ([code, meaning]) => {
    const ring = () => {
      desk.stage.order("ring", path, code);
      closeDialog();
    };
    const words = [html.b({}, code), " ", beats(code), html.span({}, meaning)];
    return html.li({}, mayRing ? html.button({ click: ring }, words) : html.div({}, words));
  };
  const advice = "Beat a code on the plunger, with a pause at each dash. Or choose it here.";
  openDialog(
    `Bell codes: ${desk.name}`,
    html.p({}, mayRing && advice),
    html.ul({ class: "choices" }, codes.map(entry)),
  );
}

function tools(desk) {
  const { info, stage } = desk;
  const tool = (text, click) =>
    html.button({ click, "aria-label": `${desk.name}: ${text}` }, capital(text));
  const undrawn = Object.keys(info.inputs).filter(
    (port) => info.inputs[port].ways.length && !desk.drawn.has(port) && !port.endsWith("treadle"),
  );
  const more = undrawn.length > 0 && portTable(desk, undrawn, []);
  return [
    desk.takes("plunger", "hold") &&
      desk.latch("plunger", html.button({}, "Hold plunger"), "hold plunger down"),
    info.codes.length > 0 && tool("codes", () => codeBook(desk)),
    tool("why?", () => stage.order("why", info.path)),
    more && tool("more", () => openDialog(`Other controls: ${desk.name}`, more)),
  ];
}

function lastHeard(desk) {
  const line = html.p({ class: "heard" });
  const meanings = new Map(desk.info.codes);
  desk.watch("heard", (code) => {
    const meaning = meanings.get(code) ?? "Not in the code book";
    line.replaceChildren(...(code === "none" ? [] : ["Heard ", html.b({}, code), ` ${meaning}`]));
  });
  return desk.has("heard") && line;
}

export class Card {
  #reasons = html.p({ class: "reasons", role: "status" });

  constructor(desk) {
    const { info, stage } = desk;
    const drawing = face(desk);
    const title = info.farBox ? `Box ${info.box}, facing ${info.farBox}` : desk.name;
    const signaller = info.unattended && html.small({}, " · automatic signaller");
    this.element = html.article(
      { class: `card ${info.type}`, "aria-label": title, "data-instrument": info.path },
      html.div({ class: "stand" }, drawing, this.#reasons),
      html.h2({}, html.span({}, title, signaller)),
      lastHeard(desk),
      !stage.isStory && html.div({ class: "tools" }, tools(desk)),
    );
  }

  showReasons({ faults = [], remarks = [] } = {}) {
    const sentences = [...faults, ...remarks].map((reason) => `${capital(reason)}.`);
    setText(this.#reasons, sentences.join("\n"));
    this.#reasons.classList.toggle("fault", faults.length > 0);
  }
}
