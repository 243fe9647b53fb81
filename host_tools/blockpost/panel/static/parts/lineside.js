// The country between two boxes, and the tunnels between stations.

import { svg, times } from "../dom.js";
import { lamps } from "../faces/nord_sud.js";
import { at, disc, lettering, line, shape, slab } from "./cabinet.js";
import { semaphore } from "./indicators.js";
import * as m from "./materials.js";

export const SECTION = { width: 1000, height: 132, nearRailY: 120, farRailY: 103 };
export const ROUTE = { pitch: 200, height: 84, railY: 72, signalX: 0.5 };

const rails = (y, width) => [
  svg.rect({ y: y + 1, width, height: 7, fill: "#8b8069" }),
  line(`M0 ${y + 3}H${width}`, "#43311f", 3, { "stroke-dasharray": "6 7" }),
  line(`M0 ${y + 0.8}H${width}`, "#2b2d31", 1.8),
];

const signalBox = (name) => [
  slab(34, -26, 26, "#8d4630"),
  slab(34, -50, 24, "#efe4c4", { stroke: "#3f4a36" }),
  times(5, (n) => at(-26 + n * 13, 0, slab(5, -46, 14, "#3d525c"))),
  shape("M-41-50L-26-66h52L41-50z", "#454a54"),
  at(20, 0, slab(4, -73, 10, "#8d4630")),
  slab(28, -23, 19, "#15161a", { rx: 2 }),
  at(0, -13.5, lettering(name, { size: 16, fill: "#fff", room: 50 })),
];

const tree = (x, r) => at(x, 92, slab(1.3, -r, r, "#4b4630"), disc(r, "#6f8a5c", { cy: -r * 1.6 }));

function telegraph(current) {
  const wire = line(`M60 34${"q55 12 110 0".repeat(8)}`, "#3b3a35", 1, { class: "wire" });
  current((ma) => wire.classList.toggle("live", ma !== "0"));
  const pole = (n) => at(170 + n * 110, 0, line("M0 94V29M-7 34H7", "#5a452c", 2));
  return [times(7, pole), wire];
}

/** `x` counts from where its trains start. */
function signal(desk, port, x, railY, isBackwards) {
  const place = `translate(${isBackwards ? SECTION.width - x : x} ${railY})`;
  const transform = `${place} scale(${isBackwards ? 0.5 : -0.5} 0.5)`;
  return desk.has(port) && svg.g({ transform }, semaphore(desk, port, 116));
}

export function country(track, [first, second], values) {
  const { width, height, nearRailY, farRailY } = SECTION;
  const backY = track.single ? nearRailY : farRailY;
  return [
    svg.rect({ width, height, fill: m.SKY }),
    shape("M0 70Q90 38 210 62T430 56 660 60 850 48 1000 62V132H0z", "#aab7a0"),
    shape("M0 86Q140 64 300 80T600 76 1000 82V132H0z", "#8fa376"),
    [
      [318, 8],
      [336, 11],
      [560, 9],
      [690, 12],
      [712, 8],
    ].map((each) => tree(...each)),
    svg.rect({ y: 92, width, height: 40, fill: "#77895a" }),
    telegraph((show) => values.watch(`${track.name}.current`, show)),
    at(60, 96, signalBox(first.info.box)),
    at(width - 60, 96, signalBox(second.info.box)),
    !track.single && rails(farRailY, width),
    rails(nearRailY, width),
    signal(first, "signal", 200, nearRailY, false),
    signal(second, "home_signal", 840, nearRailY, false),
    signal(second, "signal", 200, backY, true),
    signal(first, "home_signal", 840, backY, true),
  ];
}

function railContact(desk, port, x) {
  const mark = line(`M${x} ${ROUTE.railY + 6}h14`, "#ffd45e", 4, { class: "rail" });
  return desk.follow(port, mark);
}

const nameBoard = (name) => [
  slab(36, -9.5, 19, "#14306b", { stroke: "#fff" }),
  lettering(name, { size: 14, fill: "#fff", room: 64 }),
];

/** Posts alternate exit and entry, so a station lies before each one with an even number. */
export function tunnels(desks) {
  const { pitch, height, railY, signalX } = ROUTE;
  const width = desks.length * pitch;
  const station = (name, n) =>
    at(
      (n + signalX - 0.5) * pitch,
      0,
      slab(pitch / 2 - 14, 6, railY - 6, m.TILES),
      slab(pitch / 2 - 14, 6, 4, "#7a4a22"),
      at(n === 0 ? 44 : n === desks.length ? -44 : 0, 23, nameBoard(name)),
    );
  const post = (desk, n) =>
    at(
      (n + signalX) * pitch,
      0,
      slab(9, 6, 44, "#050506", { rx: 5, stroke: "#6a7078" }),
      svg.g({ transform: "translate(0 15) scale(.4)" }, lamps(desk, 10, 33)),
      railContact(desk, "rail_1", 3),
      railContact(desk, "rail_2", 20),
    );
  return [
    svg.rect({ width, height, fill: "#16181c" }),
    line(`M0 22H${width}M0 27H${width}`, "#33373e"),
    line(`M0 36H${width}`, "#23262c", 60, { "stroke-dasharray": "3 30" }),
    desks.map((desk, n) => n % 2 === 0 && station(desk.info.box, n)),
    station(desks.at(-1).info.box, desks.length),
    line(`M0 ${railY + 1}H${width}`, "#9aa1a8", 2),
    desks.map(post),
  ];
}
