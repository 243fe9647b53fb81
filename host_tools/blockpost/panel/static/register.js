// The train register, written as things happen.

import { capital, html } from "./dom.js";

const MOST_ROWS = 200;

export class Register {
  #rows = html.tbody();
  #written = 0;

  /** `instruments` are those whose entries belong in this book, by path. */
  constructor(instruments) {
    this.instruments = instruments;
    const headings = ["Time", "Box", "Beats", "Entry"].map((text) => html.th({ scope: "col" }, text));
    const table = html.table({}, html.thead({}, html.tr({}, headings)), this.#rows);
    this.page = html.div({ role: "log", tabindex: 0, "aria-label": "Train register" }, table);
    this.element = html.aside({ class: "register paper" }, html.h2({}, "Train register"), this.page);
  }

  show(entries) {
    for (const entry of entries.filter(({ number }) => number > this.#written)) {
      this.#written = entry.number;
      if (this.instruments.has(entry.instrument)) this.#write(entry);
    }
    while (this.#rows.children.length > MOST_ROWS) this.#rows.firstChild.remove();
    this.page.scrollTop = this.page.scrollHeight;
  }

  #write({ time, instrument, kind, code, text }) {
    const { box, farBox } = this.instruments.get(instrument);
    const cells = [time, code ? `${farBox} → ${box}` : box, code, capital(text)];
    this.#rows.append(html.tr({ class: kind }, cells.map((cell) => html.td({}, cell))));
  }
}
