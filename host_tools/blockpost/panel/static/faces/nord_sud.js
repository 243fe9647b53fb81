// A post of the Nord-Sud: its lantern on the tiled wall, and its relays and keys below.

import { spoken, svg, times } from "../dom.js";
import * as c from "../parts/cabinet.js";
import { at, disc, line, slab } from "../parts/cabinet.js";
import { pushButton, sealedKey } from "../parts/handles.js";
import { flagWindow, lamp, warningLamp, when } from "../parts/indicators.js";
import * as m from "../parts/materials.js";

const COLOURS = { white: "#fff6d8", green: "#35d98a", red_1: "#ff3b2a", red_2: "#ff3b2a" };
const LIT = { white: ["white"], green: ["green"], red: ["red_1"], double_red: ["red_1", "red_2"] };
const NAVY = "#14306b";

export function lamps(desk, r, pitch) {
  return Object.keys(COLOURS)
    .filter((name) => desk.has(name))
    .map((name, n) => {
      const one = lamp(r, COLOURS[name]);
      desk.watch(
        "aspect",
        (aspect) => (one.dataset.value = LIT[aspect]?.includes(name) ? "on" : "off"),
      );
      return at(0, n * pitch, one);
    });
}

function lantern(desk) {
  const words = svg.g();
  desk.watch("aspect", (aspect) => {
    words.replaceChildren(c.lettering(spoken(aspect), { size: 13, fill: m.CREAM, room: 68 }));
  });
  const body = [
    slab(42, 4, 186, "#0005", { rx: 14, transform: "translate(4 3)" }),
    slab(42, 0, 186, m.BLACK_IRON, { rx: 14, stroke: "#000" }),
    slab(37, 5, 176, "none", { rx: 10, stroke: "#6a7078", "stroke-width": 0.8 }),
  ];
  return desk.indicator(
    "aspect",
    svg.g({}, body, at(0, 33, lamps(desk, 16, 49)), at(0, 170, words)),
  );
}

function alarm(desk, port, text) {
  desk.watch(port, (value, timeMs) => value === "on" && timeMs && desk.stage.tremble(desk.info));
  const waves = line(
    "M-25-13q-7 13 0 26M-31-18q-10 18 0 36M25-13q7 13 0 26M31-18q10 18 0 36",
    m.RED,
    3,
  );
  const label = (words, fill, ink) =>
    at(
      0,
      33,
      slab(38, -10, 20, fill, { rx: 3, stroke: m.INK }),
      c.lettering(words, { size: 12, fill: ink, room: 70 }),
    );
  const gong = [disc(20, "#0005", { cx: 2, cy: 3 }), disc(20, m.BRASS_DOME), c.screw(0, 0, 4)];
  const states = [
    when(desk, port, "off", label("no alarm", m.CREAM, m.INK)),
    when(desk, port, "on", waves, label(`${text}!`, m.RED, m.CREAM)),
  ];
  return desk.indicator(port, svg.g({}, gong, states));
}

function relay(desk, port, name) {
  const armature = svg.g({ class: "knob" }, line("M0 0h28", "#dfe4e8", 3.5));
  const coil = [
    slab(8, -20, 20, "#9a4f23", { rx: 2 }),
    times(4, (n) => line(`M-8 ${-17 + n * 4.6}h16`, "#4f230b")),
  ];
  const parts = [
    slab(21, -26, 46, "#17120e", { rx: 4, stroke: m.BRASS_PLATE, "stroke-width": 1.5 }),
    coil,
  ];
  const moving = at(-14, 3, desk.turn(port, { off: 22 }, armature));
  return [
    desk.indicator(port, svg.g({}, parts, moving, slab(21, -26, 46, m.GLASS))),
    at(0, 32, c.gilt(name, 12)),
  ];
}

const key = (control, text) => [control, at(0, 32, c.gilt(text, 12, 62))];
const arrivalDisc = (desk, number, text) =>
  key(flagWindow(desk, `disc_${number}`, 15, { on: ["", m.CREAM], off: ["", "#111"] }), text);

function board(desk) {
  if (desk.has("terminus_key")) {
    for (const port of ["bell_1", "bell_2"]) {
      desk.watch(
        port,
        (value, timeMs) => value === "on" && timeMs && desk.stage.tremble(desk.info),
      );
    }
    const terminusKey = desk.latch("terminus_key", pushButton(14, m.IVORY));
    return [
      arrivalDisc(desk, 1, "waiting"),
      arrivalDisc(desk, 2, "coming"),
      key(terminusKey, "key"),
    ];
  }
  const third = desk.has("departure_key")
    ? key(desk.hold("departure_key", pushButton(14, m.IVORY)), "depart")
    : relay(desk, "J", "J");
  return [relay(desk, "R2", "R2"), relay(desk, "J1", "J1"), third];
}

const SHUNT = { red: ["no\nshunt", m.RED, m.CREAM], white: ["shunt", m.CREAM, m.INK] };

const wall = (desk) => [
  slab(100, 0, 290, m.TILES),
  slab(100, 0, 15, "#7a4a22"),
  line(`M-100 8${"q5-8 10 0t10 0".repeat(10)}`, "#c99657", 1.6),
  slab(88, 24, 46, NAVY, { rx: 3, stroke: "#fff", "stroke-width": 2 }),
  at(
    0,
    47,
    c.lettering(`${desk.info.box} · ${desk.info.name}`, { size: 21, fill: "#fff", room: 160 }),
  ),
  at(-48, 84, lantern(desk)),
  desk.has("overrun_alarm") && at(50, 112, alarm(desk, "overrun_alarm", "overrun")),
  desk.has("stuck_alarm") && at(50, 184, alarm(desk, "stuck_alarm", "stuck")),
  desk.has("shunt_aspect") && at(50, 196, flagWindow(desk, "shunt_aspect", 23, SHUNT)),
  at(50, 250, warningLamp(desk, "fault", "fault", m.INK)),
];

export const nordSud = (desk) =>
  c.drawing(
    200,
    440,
    at(
      100,
      0,
      wall(desk),
      c.timber(100, 290, 150, m.MAHOGANY),
      slab(100, 284, 9, m.BRASS_PLATE),
      board(desk).map((part, n) => at((n - 1) * 64, 328, part)),
      at(-64, 394, key(sealedKey(desk, "sealed_key"), "sealed")),
      at(32, 403, desk.action("pass", "run a train past", c.tab("run a\ntrain past", 54, 40))),
    ),
  );
