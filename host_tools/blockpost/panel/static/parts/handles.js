// What a signaller presses, turns and pulls.

import { svg, times } from "../dom.js";
import * as c from "./cabinet.js";
import { at, disc, gilt, line, shape, slab, tab } from "./cabinet.js";
import * as m from "./materials.js";

export const pushButton = (r, fill = m.BRASS_DOME) =>
  svg.g(
    { class: "push" },
    disc(Math.max(r + 5, 26), "transparent"),
    disc(r + 5, m.BRASS, { stroke: "#4d340b" }),
    disc(r + 1.5, "#1b1104"),
    svg.g(
      { class: "cap" },
      disc(r, "#0008", { cy: 3 }),
      disc(r, fill),
      disc(r * 0.66, "none", { stroke: "#0003" }),
    ),
  );

export const plunger = (desk, r = 20) => desk.hold("plunger", pushButton(r, m.IVORY));

/** A button with its name to the right of it. */
export const namedButton = (button, text) => [button, at(44, 0, gilt(text, 10.5, 49))];

export function sealedKey(desk, port) {
  const seal = svg.g(
    { class: "seal" },
    line("M-14-6L14 6M-14 6L14-6M-14 6q-4 5-2 9", "#d7dade", 1.1),
    at(-16, 15, disc(4, "#8e949c", { stroke: "#42464c" })),
  );
  const key = pushButton(9, m.RED);
  key.append(seal);
  desk.watch(
    port,
    (value) => value === "on" && seal.setAttribute("transform", "rotate(40) translate(-3 9)"),
  );
  return desk.hold(port, key);
}

/** Three positions, in the order in which it goes round, with the plunger in its hub. */
export function rotarySwitch(desk, port, labels, handle, reach, rise = 66) {
  const values = Object.keys(labels);
  const places = [
    [0, -rise],
    [reach, 34],
    [-reach, 34],
  ];
  let degrees = 0;
  handle.classList.add("knob");
  desk.watch(port, (value) => {
    if (!values.includes(value)) return;
    degrees += ((((values.indexOf(value) * 120 - degrees) % 360) + 540) % 360) - 180;
    handle.style.transform = `rotate(${degrees}deg)`;
  });
  return [
    disc(45, "#0007", { cy: 3 }),
    disc(44, m.BRASS, { stroke: "#4d340b" }),
    disc(39, "none", { stroke: "#5f410f", "stroke-width": 0.8 }),
    values.map((value, n) => at(...places[n], desk.position(port, value, tab(labels[value], 35)))),
    desk.handle(port, handle),
    plunger(desk, 18),
  ];
}

export const knurledKnob = () =>
  svg.g(
    {},
    times(12, (n) => disc(6, "#171412", { cy: -30, transform: `rotate(${n * 30 + 15})` })),
    disc(32, "#211d1a", { stroke: "#4b443e" }),
    shape("M0-52L11-27h-22z", m.CREAM, { stroke: m.INK }),
  );

export const crankHandle = (length, hub) =>
  svg.g(
    {},
    shape(`M${-hub * 0.6} 0L-6 ${-length}h12L${hub * 0.6} 0z`, m.STEEL_ROD, { stroke: "#22262a" }),
    disc(hub, m.STEEL_ROD, { stroke: "#22262a" }),
    at(0, -length, disc(10, m.IVORY, { stroke: "#3a3428" }), disc(3, m.BRASS_DOME)),
  );

function catchHandle(desk, length) {
  const grip = svg.g(
    { class: "catch" },
    svg.rect({ x: 5, y: -62, width: 34, height: 74, fill: "transparent" }),
    svg.g(
      { class: "grip" },
      line("M3 4q15-2 17-18l5-38", "#cfd5da", 5, { "stroke-linecap": "round" }),
    ),
  );
  return at(0, 62 - length, desk.latch("catch", grip, "catch handle"));
}

/** A signal lever in its quadrant. The origin is on the floor. */
export function lever(desk, port, name, length) {
  const bar = svg.g(
    {},
    c.touchArea(16, -length, length),
    desk.has("catch") && line(`M10 ${66 - length}V-60`, "#8d949b", 3),
    shape(`M-8 0L-6 ${64 - length}h12L8 0z`, m.RED_IRON, { stroke: "#2a0605" }),
    shape(`M-4.5 ${66 - length}L-6 ${4 - length}q6-9 12 0L4.5 ${66 - length}z`, m.STEEL_ROD),
    slab(8, 62 - length, 6, m.STEEL_ROD, { rx: 2 }),
    at(
      0,
      104 - length,
      slab(23, -11, 22, m.BRASS_PLATE, { rx: 9, stroke: "#5f410f" }),
      c.lettering(name, { size: 11, room: 38 }),
    ),
  );
  const moving = svg.g(
    { class: "lever" },
    desk.handle(port, bar),
    desk.has("catch") && catchHandle(desk, length),
  );
  return [
    c.floorShadow(58, 0),
    at(0, -8, desk.turn(port, { normal: -7, reverse: 7 }, moving)),
    shape("M-47 0v-84q47-20 94 0V0z", m.BLACK_IRON, { stroke: "#000" }),
    line("M-47-84q47-20 94 0", "#9aa1a8", 4),
    at(0, -63, desk.position(port, "normal", tab("normal", 38, 26))),
    at(0, -25, desk.position(port, "reverse", tab("reverse", 38, 26))),
  ];
}
