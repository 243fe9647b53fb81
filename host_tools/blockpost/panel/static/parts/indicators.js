// What an instrument shows. Each state has a word or a shape of its own, besides its colour.

import { svg, times } from "../dom.js";
import { at, bezel, disc, gilt, glass, lettering, line, shape, slab } from "./cabinet.js";
import * as m from "./materials.js";

const polar = (r, degrees) => {
  const angle = (degrees * Math.PI) / 180;
  return [r * Math.sin(angle), -r * Math.cos(angle)];
};

/** Shown only while the port has this value. */
export function when(desk, port, wanted, ...parts) {
  const group = svg.g({}, parts);
  desk.watch(port, (value) => group.setAttribute("display", value === wanted ? "inline" : "none"));
  return group;
}

function needle(length) {
  const blade = `M0 ${-length}L4.2 ${-length * 0.62}L1.8 ${-length * 0.55}L2.6 8h-5.2L-1.8 ${
    -length * 0.55
  }L-4.2 ${-length * 0.62}z`;
  return svg.g({ class: "needle" }, shape(blade, "#101c30"), disc(4.5, "#101c30", { cy: 9 }));
}

function sector({ from, to, text, fill, ink = m.INK, size = 12 }, inner, outer, isHanging) {
  const arc = (r, end, sweep) => `A${r} ${r} 0 0 ${sweep} ${polar(r, end)}`;
  const outline = `M${polar(outer, from)}${arc(outer, to, 1)}L${polar(inner, to)}${arc(inner, from, 0)}z`;
  const [middle, radius] = [(from + to) / 2, (inner + outer) / 2 + 2];
  const room = ((radius - (text.includes("\n") ? 10 : 4)) * (to - from) * Math.PI) / 180 - 6;
  const transform = `rotate(${middle}) translate(0 ${-radius}) rotate(${isHanging ? 180 : 0})`;
  return [
    shape(outline, fill, { stroke: m.INK, "stroke-width": 0.9 }),
    svg.g({ transform }, lettering(text, { size, fill: ink, room })),
  ];
}

/** `sectors` has, for each value, its angles, words and colours. */
export function dial(desk, port, sectors, inner, outer, isHanging = false) {
  const middles = Object.entries(sectors).map(([value, { from, to }]) => [value, (from + to) / 2]);
  const face = svg.g(
    { transform: `rotate(${isHanging ? 180 : 0})` },
    Object.values(sectors).map((each) => sector(each, inner, outer, isHanging)),
    desk.turn(port, Object.fromEntries(middles), needle(inner + 7)),
  );
  return desk.indicator(port, svg.g({}, face, disc(3.6, m.BRASS_DOME)));
}

/** A round window, behind which a painted disc shows one of `faces`: [words, colour, ink]. */
export function flagWindow(desk, port, r, faces) {
  const flags = Object.entries(faces).map(([value, [text, fill, ink]]) => {
    const words = lettering(text, { size: Math.min(13, r * 0.46), fill: ink, room: r * 1.72 });
    const flag = when(desk, port, value, disc(r, fill), words);
    flag.classList.add("flag");
    return flag;
  });
  return desk.indicator(port, svg.g({}, bezel(r, "#111"), flags, glass(r)));
}

/** A lit lamp has rays, for those who cannot tell it by its colour. */
export function lamp(r, colour) {
  const ray = (n) => line(`M0 ${-r - 4}v-5`, colour, 2.2, { transform: `rotate(${n * 45 + 22})` });
  return svg.g(
    { class: "lamp" },
    disc(r + 2.5, m.BRASS),
    disc(r, "#0c0a09"),
    disc(r, colour, { opacity: 0.2 }),
    svg.g({ class: "light" }, disc(r, colour), disc(r * 0.8, m.GLOW), times(8, ray)),
    disc(r * 0.62, "none", { stroke: "#ffffff28" }),
    glass(r),
  );
}

export const warningLamp = (desk, port, text, ink = m.GOLD) =>
  svg.g(
    {},
    desk.indicator(port, lamp(8, "#ffae2b")),
    at(0, 23, lettering(text, { size: 10.5, fill: ink })),
  );

export function lockSign(desk, port) {
  const padlock = (shackle) => [
    line(shackle, m.GOLD, 2.4),
    slab(8, -3, 13, m.BRASS_PLATE, { rx: 2 }),
  ];
  const sign = svg.g(
    {},
    when(
      desk,
      port,
      "locked",
      padlock("M-5-3v-4a5 5 0 0 1 10 0v4"),
      at(0, 23, gilt("locked", 10.5)),
    ),
    when(desk, port, "free", padlock("M5-3v-5a5 5 0 0 1 10 0v3"), at(0, 23, gilt("free", 10.5))),
  );
  return desk.indicator(port, sign);
}

/** Its strokes can be seen as well as heard. The origin is under its stand. */
export function bell(desk) {
  const waves = svg.g(
    { opacity: 0 },
    [1, -1].map((side) =>
      line("M52-58q12 14 10 32M62-66q16 18 13 42", "#ffe9a8", 3, {
        transform: `scale(${side} 1)`,
        "stroke-linecap": "round",
      }),
    ),
  );
  const dome = svg.g(
    {},
    shape("M-46-20C-46-70 46-70 46-20z", m.BRASS_DOME, { stroke: "#4d340b", "stroke-width": 0.8 }),
    slab(48, -23, 5, m.BRASS_ROD, { rx: 2.5 }),
    line("M-42-35q42-7 84 0", "#6b481366"),
    slab(6, -61, 5, m.BRASS_ROD, { rx: 1 }),
    disc(5, m.BRASS_DOME, { cy: -65 }),
  );
  const hammer = svg.g(
    {},
    line("M0 0q18-2 21-20", "#aab0b6", 2.4),
    at(21, -23, disc(5.5, m.BRASS_DOME)),
  );
  desk.watch("bell", (value, timeMs) => {
    if (value !== "on" || timeMs === undefined) return;
    desk.stage.strike(desk.info);
    waves.animate({ opacity: [1, 0] }, 260);
    hammer.animate({ transform: ["rotate(-16deg)", "rotate(5deg)", "none"] }, 200);
  });
  return svg.g(
    { "aria-hidden": true },
    slab(5, -20, 18, m.BRASS_ROD),
    slab(22, -5, 5, m.BRASS_ROD, { rx: 2 }),
    at(36, 0, hammer),
    dome,
    waves,
  );
}

/** A lower-quadrant signal. The origin is the foot of its post. */
export function semaphore(desk, port, height) {
  const arm = svg.g(
    { class: "arm" },
    shape("M4-7H-52v14H4z", m.RED, { stroke: "#3b0906" }),
    shape("M-43-7h8v14h-8z", m.CREAM),
    shape("M2-7H18a7.5 7.5 0 0 1 7 9L18 17a7.5 7.5 0 0 1-13-1L2 7z", "#16171a"),
    at(17.5, 0, disc(5, "#e5483a")),
    at(11.7, 13, disc(4.6, "#45c08a")),
  );
  const rung = (n) => line(`M${4} ${-n * 12 - 8}h9`, "#15171a", 1.2);
  const signal = svg.g(
    {},
    times(Math.floor(height / 12) - 2, rung),
    line(`M13 0V${24 - height}`, "#15171a", 1.4),
    shape(`M-5.5 0L-3.5 ${-height - 16}h7L5.5 0z`, m.ENAMEL, { stroke: "#4c4636" }),
    slab(6, -height / 5, height / 5, "#1b1c1f"),
    at(0, -height - 16, shape("M-6 0h12L2-5 0-20-2-5z", m.CREAM), disc(3.4, m.RED, { cy: -7 })),
    at(0, -height, desk.turn(port, { clear: -48 }, arm), disc(2.6, m.BRASS_DOME)),
  );
  return desk.indicator(port, signal);
}
