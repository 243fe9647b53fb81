// Tyer's instrument: a mahogany case, two needles, and a commutator round the plunger.

import * as c from "../parts/cabinet.js";
import { at, slab } from "../parts/cabinet.js";
import { knurledKnob, namedButton, pushButton, rotarySwitch } from "../parts/handles.js";
import { bell, dial, lockSign, warningLamp } from "../parts/indicators.js";
import * as m from "../parts/materials.js";

const SECTORS = {
  train_on_line: { from: -78, to: -28, text: "train\non line", fill: m.RED, ink: m.CREAM },
  line_blocked: { from: -28, to: 28, text: "line\nblocked", fill: "#fffef8" },
  line_clear: { from: 28, to: 78, text: "line\nclear", fill: m.GREEN, ink: m.CREAM },
};
const POSITIONS = {
  line_blocked: "line\nblocked",
  line_clear: "line\nclear",
  train_on_line: "train\non line",
};

function dials(desk) {
  const caption = (text) => c.lettering(`${text} ${desk.info.farBox}`, { size: 11.5, room: 180 });
  return [
    slab(110, 104, 264, "#0008", { rx: 9 }),
    slab(109, 102, 264, m.BRASS, { rx: 9, stroke: "#4d340b" }),
    slab(103, 108, 252, m.ENAMEL, { rx: 5, stroke: "#0009" }),
    at(0, 206, dial(desk, "upper_needle", SECTORS, 54, 93), at(0, 21, caption("trains going to"))),
    c.line("M-92 236.5H92", "#a08b58", 0.8),
    at(
      0,
      332,
      dial(desk, "lower_needle", SECTORS, 54, 93),
      at(0, 21, caption("trains coming from")),
    ),
    slab(103, 108, 252, m.GLASS, { rx: 5 }),
    [-94, 94].map((x) => [c.screw(x, 117), c.screw(x, 351)]),
  ];
}

export const releaseButton = (desk) => desk.latch("release_button", pushButton(10, m.EBONY));

/** `plinth` is what stands in the band at its foot. */
export const tyerCase = (desk, wood, plinth) => [
  c.floorShadow(160, 574),
  at(0, 74, bell(desk)),
  c.timber(122, 92, 284, wood),
  c.moulding(112, 73, 10, wood),
  c.moulding(132, 81, 13, wood),
  dials(desk),
  c.timber(128, 382, 146, wood),
  c.moulding(136, 372, 12, wood),
  c.timber(134, 528, 40, wood),
  c.moulding(139, 522, 8, wood),
  c.moulding(142, 566, 9, wood),
  at(-92, 408, warningLamp(desk, "fault", "fault")),
  at(92, 408, lockSign(desk, "commutator_lock")),
  at(0, 469, rotarySwitch(desk, "commutator", POSITIONS, knurledKnob(), 86)),
  at(0, 548, plinth),
];

export function tyer(desk) {
  const plinth = desk.has("release_button")
    ? at(-25, 0, namedButton(releaseButton(desk), "release\nbutton"))
    : c.brassPlate("Tyer’s one-wire block", 108);
  return c.drawing(320, 580, at(160, 0, tyerCase(desk, m.MAHOGANY, plinth)));
}
