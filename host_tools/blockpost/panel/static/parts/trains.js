// Rolling stock, facing right. The origin is on the rail, under the front buffer.

import { svg, times } from "../dom.js";
import { at, disc, line, shape } from "./cabinet.js";
import * as m from "./materials.js";

const box = (x, y, width, height, fill, rx = 0) => svg.rect({ x, y, width, height, fill, rx });

const wheel = (x, r) =>
  at(
    x,
    -r,
    disc(r, "#15161a"),
    disc(r - 1.4, "none", { stroke: "#9a8f7a", "stroke-width": 0.7 }),
    disc(1.2, m.GOLD),
  );

const carriage = (x) =>
  at(
    x,
    0,
    box(-2, -9, 54, 2.5, "#15161a"),
    box(0, -28, 50, 20, "#6b1d1c", 2),
    box(0, -26, 50, 9.5, "#eadfc2"),
    shape("M-1-27q1-5 6-5h40q5 0 6 5z", "#56595e"),
    times(5, (n) => box(3 + n * 9.4, -24.5, 6, 6.5, "#33424a", 1)),
    wheel(10, 4.5),
    wheel(40, 4.5),
  );

export const steamTrain = () => [
  carriage(-180),
  carriage(-126),
  box(-73, -11, 73, 3, "#7c1a15"),
  shape("M-72-11v-14h9v-9h19v23z", "#17503a"),
  box(-65, -36, 23, 3, "#15161a", 1.5),
  box(-58, -31, 9, 8, "#f2d894", 1),
  box(-45, -27, 36, 14, "#1e6649", 3),
  line("M-36-27v14M-22-27v14", m.GOLD),
  box(-14, -27.5, 10, 16.5, "#15161a", 3),
  shape("M-12-27v-9l-1.5-3h8L-7-36v9z", "#15161a"),
  shape("M-33-27q0-8 4.5-8t4.5 8z", m.BRASS_DOME),
  [
    [-14, -45, 4],
    [-24, -49, 5.5],
    [-37, -51, 7],
  ].map(([x, y, r]) => at(x, y, disc(r, "#fffc"))),
  wheel(-63, 4.5),
  wheel(-46, 8.5),
  wheel(-27, 8.5),
  wheel(-10, 4.5),
  line("M-46-5.5h19", "#cfd5da", 1.8),
];

// The Nord-Sud painted its second class grey and blue, and its first class yellow.
const metroCar = (x, paint) =>
  at(
    x,
    0,
    box(0, -25, 41, 21, paint, 2),
    shape("M0-24q1-4 5-4h31q4 0 5 4z", "#3b3f45"),
    times(4, (n) => box(3 + n * 9.4, -22, 6.6, 8, "#fff0b8", 1)),
    line("M0-11h41", "#14306b", 1.5),
    [6, 12, 29, 35].map((place) => wheel(place, 2.6)),
  );

export const metroTrain = () => [
  metroCar(-84, "#e0b84a"),
  metroCar(-41, "#8fa3b3"),
  at(-1, -9, disc(2, "#fff")),
];
