// Lays out a scene: for each track its instruments, trains and traces, and then the register.

import { Card } from "./card.js";
import { Desk } from "./desk.js";
import { html } from "./dom.js";
import { Register } from "./register.js";
import { Trace } from "./trace.js";
import { Track, treadleButtons } from "./track.js";

export class Room {
  #cards = new Map();
  #tracks = [];
  #traces = [];

  /** `isShown(info)` chooses the instruments. */
  constructor(scene, stage, isShown) {
    this.stage = stage;
    this.shown = new Map();
    const desk = (path) => new Desk(scene.instruments[path], stage);
    const bays = scene.tracks.flatMap((track) => {
      const desks = track.instruments.map(desk);
      const own = desks.filter(({ info }) => isShown(info));
      return own.length ? [this.#bay(track, desks, own)] : [];
    });
    this.register = new Register(scene.instruments, this.shown);
    this.elements = [...bays, this.register.element];
  }

  get plungers() {
    const worked = [...this.shown.values()].filter((info) => info.inputs.plunger?.ways.length);
    return worked.map((info) => `${info.path}.plunger`);
  }

  show({ trains, reasons, register, timeMs }) {
    if (trains) this.#tracks.forEach((track) => track.showTrains(trains));
    if (reasons) this.#cards.forEach((card, path) => card.showReasons(reasons[path]));
    if (register) this.register.show(register);
    this.#traces.forEach((trace) => trace.draw(timeMs));
  }

  #bay(track, desks, own) {
    const { values } = this.stage;
    const cards = own.map((desk) => {
      this.shown.set(desk.info.path, desk.info);
      this.#cards.set(desk.info.path, new Card(desk));
      return this.#cards.get(desk.info.path).element;
    });
    const drawn = track.kind === "alone" ? [] : [new Track(track, desks, values)];
    const traces = track.traces.map((trace) => new Trace(trace, values));
    this.#tracks.push(...drawn);
    this.#traces.push(...traces);
    const bay = html.div(
      { class: "bay" },
      html.div({ class: "shelf" }, cards),
      html.div(
        { class: "lineside" },
        drawn.map((each) => each.element),
        this.#trainButtons(track, desks, own),
      ),
      html.div(
        { class: "traces" },
        traces.map((trace) => trace.element),
      ),
    );
    const frame = html.section(
      { class: `bay-frame ${track.kind}`, "aria-label": `Line ${track.name}` },
      bay,
    );
    frame.style.setProperty("--instruments", desks.length);
    return frame;
  }

  #trainButtons(track, desks, own) {
    const send = () => this.stage.order("send_train", track.name);
    const ends = track.ways?.includes("send_train")
      ? [html.button({ click: send }, "Send a train")]
      : desks.map((desk) => own.includes(desk) && treadleButtons(desk));
    return html.div(
      { class: "train-buttons" },
      ends.map((buttons) => html.div({}, buttons)),
    );
  }
}
