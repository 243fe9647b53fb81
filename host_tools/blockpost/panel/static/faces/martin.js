// Martin's instrument: a block field and its hand generator, on a cabinet of staffs.
// Its case is ours, after the Siemens block field.

import { svg, times } from "../dom.js";
import * as c from "../parts/cabinet.js";
import { at, disc, line, slab } from "../parts/cabinet.js";
import { crankHandle, plunger } from "../parts/handles.js";
import { bell, flagWindow, lockSign, warningLamp } from "../parts/indicators.js";
import * as m from "../parts/materials.js";
import { drawTab, pile, putInTab, tally } from "../parts/staffs.js";

const FIELD = { blocked: ["blocked", m.RED, m.CREAM], unblocked: ["unblocked", "#fffef8", m.INK] };

function key(desk, port, text) {
  const stem = svg.g(
    { class: "stem" },
    slab(4, -44, 44, m.STEEL_ROD),
    svg.ellipse({ cy: -46, rx: 21, ry: 11, fill: m.EBONY, stroke: "#8b8f94", "stroke-width": 0.7 }),
  );
  const body = [c.touchArea(36, -62, 104), stem, slab(11, -12, 12, m.BRASS_ROD, { rx: 2 })];
  return desk.latch(port, svg.g({ class: "key" }, body, at(0, 30, c.tab(text, 34, 24))));
}

function generator(desk) {
  const port = desk.has("crank") ? "crank" : "generator";
  const handle = svg.g({ class: "cranked" }, crankHandle(30, 9));
  const crank = svg.g({ class: "generator" }, disc(40, "transparent"), disc(19, m.BRASS), handle);
  return desk.latch(port, crank, "crank");
}

const wing = (side, text, control) =>
  at(
    side * 146,
    222,
    slab(40, -52, 112, m.BLACK_IRON, { rx: 12, stroke: "#000" }),
    control,
    at(0, 48, c.gilt(text)),
  );

const blockField = (desk) => [
  at(0, 112, bell(desk)),
  wing(-1, "plunger", plunger(desk)),
  wing(1, "crank", generator(desk)),
  slab(112, 118, 170, m.GREY_IRON, { stroke: "#0c1215" }),
  slab(105, 128, 152, "none", { stroke: m.GOLD, rx: 4, opacity: 0.7 }),
  c.ironMoulding(118, 110, 11, m.GREY_IRON),
  at(-72, 112, key(desk, "consent_key", "consent")),
  at(72, 112, key(desk, "block_key", "block")),
  at(0, 204, flagWindow(desk, "field", 40, FIELD)),
  at(0, 265, c.brassPlate(`to ${desk.info.farBox}`, 44, 19)),
  at(-76, 226, warningLamp(desk, "fault", "fault")),
  at(76, 226, lockSign(desk, "lock")),
];

function starWheel(desk) {
  const notch = (n) => disc(5.5, "#1c1109", { cy: -22, transform: `rotate(${n * 45})` });
  const wheel = svg.g({ class: "knob" }, disc(24, m.BRASS), times(8, notch), c.screw(0, 0, 5));
  return desk.turn("star_wheel", { between: 22, odd: 45 }, wheel);
}

const magazine = (desk) => [
  c.floorShadow(190, 574),
  c.timber(168, 294, 274, m.WALNUT),
  c.moulding(188, 282, 14, m.WALNUT),
  c.moulding(176, 564, 11, m.WALNUT),
  slab(79, 306, 220, m.BRASS, { rx: 6, stroke: "#4d340b" }),
  slab(74, 311, 210, "#17120e", { rx: 3 }),
  line("M-16 311v210M26 311v210", "#3d342b", 5),
  at(0, 518, pile(desk, 68, 204, "slide", -200)),
  slab(74, 311, 210, m.GLASS, { "pointer-events": "none" }),
  at(-123, 344, drawTab(desk)),
  at(123, 344, putInTab(desk)),
  at(123, 448, starWheel(desk), at(0, 42, c.gilt("star\nwheel", 10.5))),
  at(
    -123,
    448,
    slab(34, -10, 20, "#0d0805", { rx: 4, stroke: m.BRASS_PLATE }),
    slide(desk),
    at(0, 36, c.gilt("slide", 10.5)),
  ),
  at(0, 546, tally(desk)),
];

const slide = (desk) =>
  desk.follow(
    "slide",
    svg.g(
      { class: "slide" },
      at(16, 0, slab(16, -7, 14, m.STEEL_BAR, { rx: 3 }), disc(9, m.BRASS_DOME)),
    ),
  );

export const martin = (desk) => c.drawing(400, 580, at(200, 0, blockField(desk), magazine(desk)));
