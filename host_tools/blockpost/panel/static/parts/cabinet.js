// Joinery and lettering. Parts are drawn about their own origin, and placed with `at`.

import { svg } from "../dom.js";
import * as m from "./materials.js";

/** Roughly, in units of the font's size. */
const widthOf = (capitals) =>
  0.72 * capitals.length - 0.4 * (capitals.match(/[I1 ·’-]/g)?.length ?? 0);

export const at = (x, y, ...parts) => svg.g({ transform: `translate(${x} ${y})` }, parts);
export const disc = (r, fill, more) => svg.circle({ r, fill, ...more });
export const shape = (d, fill, more) => svg.path({ d, fill, ...more });
export const line = (d, stroke, width = 1, more) =>
  svg.path({ d, fill: "none", stroke, "stroke-width": width, ...more });

/** A rectangle that reaches `half` to each side. */
export const slab = (half, y, height, fill, more) =>
  svg.rect({ x: -half, y, width: 2 * half, height, fill, ...more });

/** Makes a small control big enough for a finger. */
export const touchArea = (half, y, height) => slab(half, y, height, "transparent");

export const drawing = (width, height, ...parts) =>
  svg.svg({ class: "face", viewBox: `0 0 ${width} ${height}`, role: "group" }, parts);

/** Lines are parted by "\n", and squeezed if they would be wider than `room`. */
export function lettering(text, { size = 12, fill = m.INK, room = Infinity } = {}) {
  const lines = text.toUpperCase().split("\n");
  const letter = (each, n) => {
    const y = (n - (lines.length - 1) / 2) * size * 1.08 + size * 0.34;
    const isWide = widthOf(each) * size > room;
    return svg.text({ y, textLength: isWide && room, lengthAdjust: "spacingAndGlyphs" }, each);
  };
  const style = { class: "lettering", "font-size": size, fill, "aria-hidden": true };
  return svg.g(style, lines.map(letter));
}

export const gilt = (text, size = 11, room = Infinity) =>
  lettering(text, { size, fill: m.GOLD, room });

export const screw = (x, y, r = 2.6) =>
  at(
    x,
    y,
    disc(r, m.BRASS_DOME),
    line(`M${-r * 0.7} ${r * 0.4}L${r * 0.7} ${-r * 0.4}`, "#4a3008"),
  );

export const timber = (half, y, height, wood) => [
  slab(half, y, height, wood, { stroke: "#160902" }),
  slab(half, y, height, m.GRAIN),
  slab(half, y, 14, m.OVERHANG),
];

export const moulding = (half, y, height, fill, grain = m.CROSS_GRAIN) =>
  [fill, grain, m.ROUNDING].map((each) => slab(half, y, height, each, { rx: height / 2.6 }));

export const ironMoulding = (half, y, height, fill) => moulding(half, y, height, fill, "none");

export const floorShadow = (half, y) => svg.ellipse({ cy: y, rx: half, ry: 9, fill: m.SHADOW });

export const brassPlate = (text, half, height = 22, size = 12) => [
  slab(half, 1.5 - height / 2, height, "#0007", { rx: 3 }),
  slab(half, -height / 2, height, m.BRASS_PLATE, { rx: 3, stroke: "#6e4c14" }),
  screw(6 - half, 0, 2.2),
  screw(half - 6, 0, 2.2),
  lettering(text, { size, room: 2 * half - 24, fill: "#2a1a04" }),
];

/** An enamel label to press. The chosen one is dark, with light letters. */
export const tab = (text, half = 36, height = 32) =>
  svg.g(
    { class: "tab" },
    touchArea(half + 2, -height / 2 - 5, height + 10),
    slab(half, 2 - height / 2, height, "#0008", { rx: 6 }),
    slab(half, -height / 2, height, m.ENAMEL, { rx: 6, stroke: m.BRASS, "stroke-width": 2.5 }),
    lettering(text, { size: 11.5, room: 2 * half - 8 }),
  );

export const bezel = (r, fill = m.ENAMEL) => [
  disc(r + 7, "#0007", { cy: 2.5 }),
  disc(r + 6, m.BRASS, { stroke: "#4d340b" }),
  disc(r + 1.5, m.BRASS, { transform: "rotate(180)" }),
  disc(r, fill, { stroke: "#0008" }),
];

export const glass = (r) => disc(r, m.GLASS, { "pointer-events": "none" });
