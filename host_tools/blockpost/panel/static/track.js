// The track under the instruments, and the trains on it.

import { html, svg } from "./dom.js";
import { at, lettering, slab } from "./parts/cabinet.js";
import { country, ROUTE, SECTION, tunnels } from "./parts/lineside.js";
import * as m from "./parts/materials.js";
import { metroTrain, steamTrain } from "./parts/trains.js";

const TREADLES = {
  treadle: (far) => `train leaves for ${far}`,
  arrival_treadle: (far) => `train arrives from ${far}`,
};

/** The buttons that work this instrument's treadles. */
export const treadleButtons = (desk) =>
  Object.entries(TREADLES)
    .filter(([port]) => desk.takes(port, "pass"))
    .map(([port, words]) => {
      const label = words(desk.info.farBox);
      return desk.treadle(port, label, html.button({}, `T${label.slice(1)}`));
    });

export class Track {
  #trains = new Map();
  #lanes = [svg.g(), svg.g()]; // the far one first

  constructor(track, desks, values) {
    this.track = track;
    this.desks = desks;
    this.isRoute = track.kind === "route";
    this.width = this.isRoute ? desks.length * ROUTE.pitch : SECTION.width;
    const viewBox = `0 0 ${this.width} ${(this.isRoute ? ROUTE : SECTION).height}`;
    const scenery = this.isRoute ? tunnels(desks) : country(track, desks, values);
    this.element = svg.svg(
      { class: "track", viewBox, role: "img" },
      svg.g({ "aria-hidden": true }, scenery),
      this.#lanes,
    );
    this.showTrains([]);
  }

  showTrains(all) {
    const trains = all.filter((train) => train.track === this.track.name);
    for (const [name, { element }] of this.#trains) {
      if (trains.some((train) => train.name === name)) continue;
      element.remove();
      this.#trains.delete(name);
    }
    trains.forEach((train) => this.#place(train));
    const count = ["no train", "one train"][trains.length] ?? `${trains.length} trains`;
    this.element.setAttribute("aria-label", `Track ${this.track.name}: ${count}`);
  }

  #place(train) {
    const { name, place, backwards, staff, stalled } = train;
    if (!this.#trains.has(name)) this.#trains.set(name, this.#build(backwards));
    const { element, tag } = this.#trains.get(name);
    element.style.transform = `translateX(${(backwards ? 1 - place : place) * this.width}px)`;
    const text = stalled ? "at a stand" : staff && `staff ${staff}`;
    if (text && tag.dataset.text !== text) {
      tag.dataset.text = text;
      const plate = slab(52, -10, 20, stalled ? m.RED : m.BRASS_PLATE, { rx: 4, stroke: m.INK });
      tag.replaceChildren(
        plate,
        lettering(text, { size: 14, room: 96, fill: stalled ? m.CREAM : m.INK }),
      );
    }
  }

  #build(backwards) {
    const isFar = backwards && !this.track.single;
    const y = this.isRoute ? ROUTE.railY : isFar ? SECTION.farRailY : SECTION.nearRailY;
    const stock = this.isRoute ? at(-12, 0, metroTrain()) : steamTrain();
    const tag = at(backwards ? 126 : -126, -46);
    const body = svg.g({ transform: `scale(${backwards ? -1 : 1} 1)` }, stock);
    const element = svg.g({ class: "train" }, at(0, y, body, tag));
    this.#lanes[isFar ? 0 : 1].append(element);
    return { element, tag };
  }
}
