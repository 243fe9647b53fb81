// The train register, written as things happen.

import { capital, html } from "./dom.js";

const MOST_ROWS = 200;

export class Register {
  #rows = html.tbody();
  #written = 0;

  /** The book covers both ends of the lines of the `shown` instruments. */
  constructor(instruments, shown) {
    this.instruments = instruments;
    this.shown = shown;
    const headings = ["Time", "Box", "Beats", "Entry"].map((text) =>
      html.th({ scope: "col" }, text),
    );
    const table = html.table({}, html.thead({}, html.tr({}, headings)), this.#rows);
    this.page = html.div({ role: "log", tabindex: 0, "aria-label": "Train register" }, table);
    this.element = html.aside(
      { class: "register paper" },
      html.h2({}, "Train register"),
      this.page,
    );
    new ResizeObserver(() => this.#turnToEnd()).observe(this.page);
  }

  show(entries) {
    for (const entry of entries.filter(({ number }) => number > this.#written)) {
      this.#written = entry.number;
      const { farEnd } = this.instruments[entry.instrument];
      if (this.shown.has(entry.instrument) || this.shown.has(farEnd)) this.#write(entry);
    }
    while (this.#rows.children.length > MOST_ROWS) this.#rows.firstChild.remove();
    this.#turnToEnd();
  }

  #turnToEnd() {
    this.page.scrollTop = this.page.scrollHeight;
  }

  #write({ time, instrument, kind, code, text }) {
    const { box, farBox } = this.instruments[instrument];
    const cells = [time, code ? `${farBox} → ${box}` : box, code, capital(text)];
    this.#rows.append(
      html.tr(
        { class: kind },
        cells.map((cell) => html.td({}, cell)),
      ),
    );
  }
}
