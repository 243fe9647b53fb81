// Cardani's cast-iron cabinet, between the levers of the home signal and the exit signal.

import * as c from "../parts/cabinet.js";
import { at, line, shape } from "../parts/cabinet.js";
import { crankHandle, lever, namedButton, rotarySwitch, sealedKey } from "../parts/handles.js";
import { bell, dial, flagWindow, lockSign, semaphore, warningLamp } from "../parts/indicators.js";
import * as m from "../parts/materials.js";

// Black, hatched and white, as in Tobler's figure 8.
const RECEIVED = {
  occupied: { from: -80, to: -20, text: "occupied", fill: m.INK, ink: m.CREAM },
  middle: { from: -20, to: 20, text: "middle", fill: m.HATCHING },
  clear: { from: 20, to: 80, text: "clear", fill: "#fffef8" },
};
const SENT = {
  clear: { from: -66, to: 0, text: "clear", fill: "#fffef8" },
  occupied: { from: 0, to: 66, text: "occupied", fill: m.INK, ink: m.CREAM },
};
const DISC = { green: ["green", m.GREEN, m.CREAM], red: ["red", m.RED, m.CREAM] };
const POSITIONS = { normal: "normal", consent: "consent", blocked: "blocked" };

function dials(desk) {
  const caption = (y, text) =>
    at(0, y, c.lettering(`${text} ${desk.info.farBox}`, { size: 10.5, room: 62 }));
  return [
    c.bezel(97),
    at(0, -8, dial(desk, "needle", RECEIVED, 50, 83)),
    at(0, 24, dial(desk, "sent_needle", SENT, 36, 66, true)),
    at(-54, 0, caption(4, "▲ from")),
    at(54, 0, caption(16, "▼ to")),
    c.glass(97),
  ];
}

const cabinet = (desk) => [
  c.floorShadow(140, 574),
  at(0, 78, bell(desk)),
  shape("M-122 528V198a122 122 0 0 1 244 0V528z", m.BLACK_IRON, { stroke: "#000" }),
  line("M-114 480V198a114 114 0 0 1 228 0V480", m.GOLD, 1.3, { opacity: 0.8 }),
  at(0, 198, dials(desk)),
  at(0, 337, flagWindow(desk, "disc", 23, DISC)),
  at(-76, 348, warningLamp(desk, "fault", "fault")),
  at(76, 348, lockSign(desk, "crank_lock")),
  at(0, 469, rotarySwitch(desk, "crank", POSITIONS, crankHandle(50, 27), 82, 78)),
  c.timber(124, 528, 40, m.WALNUT),
  c.moulding(128, 522, 8, m.WALNUT),
  c.moulding(130, 566, 9, m.WALNUT),
  at(-100, 548, namedButton(sealedKey(desk, "sealed_key"), "sealed\nkey")),
  at(50, 548, c.brassPlate("Cardani", 58)),
];

const signalAndLever = (desk, signal, port, name) => [
  at(8, 250, semaphore(desk, signal, 130)),
  at(0, 250, c.moulding(34, 0, 9, m.WALNUT), shape("M-20 9h40L8 24H-8z", m.WALNUT)),
  at(0, 575, lever(desk, port, name, 270)),
];

export const cardani = (desk) =>
  c.drawing(
    460,
    580,
    at(230, 0, cabinet(desk)),
    at(50, 0, signalAndLever(desk, "home_signal", "home_lever", "home")),
    at(410, 0, signalAndLever(desk, "signal", "lever", "exit")),
  );
