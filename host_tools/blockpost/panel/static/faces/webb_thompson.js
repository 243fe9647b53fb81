// Webb and Thompson's iron column of staffs, with the lock in its head.

import { svg } from "../dom.js";
import * as c from "../parts/cabinet.js";
import { at, disc, line, shape, slab, tab } from "../parts/cabinet.js";
import { plunger } from "../parts/handles.js";
import { bell, dial, lockSign, warningLamp } from "../parts/indicators.js";
import * as m from "../parts/materials.js";
import { drawTab, pile, putInTab, tally } from "../parts/staffs.js";

const mark = (from, text) => ({ from, to: from + 28, text, fill: "#fffef8", size: 15 });
const GALVANOSCOPE = { negative: mark(-42, "−"), zero: mark(-14, "0"), positive: mark(14, "+") };
const POINTER = [
  ["staff_in", "staff in", 0, -47, 34],
  ["up_out", "up\nout", -39, 36, 23],
  ["down_out", "down\nout", 39, 36, 23],
];

function pointer(desk) {
  const hand = svg.g({ class: "knob" }, shape("M0-33L8-10H-8z", m.CREAM, { stroke: m.INK }));
  const knob = svg.g(
    { class: "push" },
    disc(22, "transparent"),
    svg.g({ class: "cap" }, disc(15, m.EBONY)),
  );
  return [
    disc(27, m.BRASS, { stroke: "#4d340b" }),
    POINTER.map(([value, text, x, y, half]) =>
      at(x, y, desk.position("pointer", value, tab(text, half, value === "staff_in" ? 24 : 32))),
    ),
    desk.turn("pointer", { up_out: -128, down_out: 128 }, hand),
    desk.latch("interrupter", knob, "press the pointer hard over"),
  ];
}

const head = (desk) => [
  at(0, 70, bell(desk)),
  shape(
    "M-160 282V176q0-26 30-32C-100 136-92 68 0 68S100 136 130 144q30 6 30 32V282z",
    m.RED_IRON,
    { stroke: "#2a0605" },
  ),
  line("M-153 275V177q0-21 25-26C-94 142-88 75 0 75S94 142 128 151q25 5 25 26V275z", m.GOLD, 1.3),
  at(0, 135, c.bezel(46), at(0, 24, dial(desk, "galvanoscope", GALVANOSCOPE, 43, 63)), c.glass(46)),
  at(-87, 217, pointer(desk)),
  at(116, 240, plunger(desk, 22)),
  at(116, 195, c.brassPlate(`to ${desk.info.farBox}`, 34, 20)),
  at(50, 242, lockSign(desk, "lock")),
  at(50, 196, warningLamp(desk, "fault", "fault")),
  c.ironMoulding(166, 280, 12, m.RED_IRON),
];

const column = (desk) => [
  c.floorShadow(130, 574),
  shape("M-96 290Q-42 300-40 344V500q0 34-56 42H96q-56-8-56-42V344Q42 300 96 290z", m.RED_IRON, {
    stroke: "#2a0605",
  }),
  shape("M-96 290q8 2 14 8H82q6-6 14-8z", "#0006"),
  c.ironMoulding(104, 538, 30, m.RED_IRON),
  c.ironMoulding(114, 565, 10, m.BLACK_IRON),
  at(0, 553, tally(desk, m.CREAM)),
];

const hanger = () => line("M-20-40v22M20-40v22", m.GOLD, 2, { "stroke-dasharray": "3 1.5" });

const handSwitch = (desk) => [
  at(0, 0, desk.position("switch", "on_bell", tab("on bell", 38, 28))),
  at(0, 40, desk.position("switch", "on_staff", tab("on staff", 38, 28))),
];

export const webbThompson = (desk) =>
  c.drawing(
    380,
    580,
    at(
      190,
      0,
      column(desk),
      head(desk),
      slab(9, 250, 280, "#120403", { rx: 6, stroke: m.BRASS_PLATE, "stroke-width": 3 }),
      at(0, 248, disc(14, "#120403", { stroke: m.BRASS_PLATE, "stroke-width": 3 })),
      at(0, 526, pile(desk, 84, 216, "lift", -278)),
      at(-136, 330, hanger(), drawTab(desk)),
      at(136, 330, hanger(), putInTab(desk)),
      desk.has("switch") && at(-136, 410, handSwitch(desk)),
    ),
  );
