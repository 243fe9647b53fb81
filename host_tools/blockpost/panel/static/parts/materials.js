// Wood, brass, iron and enamel, as gradients and patterns. Filters would be too slow on a tablet.

import { svg, times } from "../dom.js";

const definitions = [];

function gradient(make, id, shape, stops) {
  const stop = ([offset, colour]) => svg.stop({ offset, "stop-color": colour });
  definitions.push(make({ id, ...shape }, stops.map(stop)));
  return `url(#${id})`;
}

const evenly = (colours) => colours.split(" ").map((each, n, all) => [n / (all.length - 1), each]);
const linear = (id, x2, y2, colours) =>
  gradient(svg.linearGradient, id, { x2, y2 }, evenly(colours));
const dome = (id, colours) =>
  gradient(svg.radialGradient, id, { cx: 0.38, cy: 0.3, r: 0.8 }, evenly(colours));
const halo = (id, colours) => gradient(svg.radialGradient, id, {}, evenly(colours));

function pattern(id, width, height, content, patternTransform) {
  const size = { width, height, patternUnits: "userSpaceOnUse", patternTransform };
  definitions.push(svg.pattern({ id, ...size }, content));
  return `url(#${id})`;
}

function grain() {
  let seed = 7;
  const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
  return times(70, (n) => {
    const x = n * 2.4 + random() * 2;
    const sway = 7 * Math.sin(x / 27) + random() * 3;
    return svg.path({
      d: `M${x} 0q${sway} 110 0 220t0 220`,
      fill: "none",
      stroke: random() < 0.75 ? "#1a0802" : "#ffcf96",
      "stroke-width": 0.3 + random() * 1.3,
      opacity: 0.04 + random() * 0.16,
    });
  });
}

const tile = (x, y) => [
  svg.rect({ x: x + 0.6, y: y + 0.6, width: 38.8, height: 18.8, rx: 1.5, fill: "#cfcbbb" }),
  svg.path({ d: `M${x + 1} ${y + 19}v-18h38l-4 4v10h-30z`, fill: "#fbf9f0" }),
  svg.rect({ x: x + 4.5, y: y + 4.5, width: 31, height: 11, fill: "#ebe8db" }),
];

export const BRASS = linear("brass", 1, 1, "#f9ebb4 #d2a648 #8d6420 #dcb85e #f3df9c #80591b");
export const BRASS_PLATE = linear("brass-plate", 0.2, 1, "#f4e0a0 #dab964 #c69f48");
export const BRASS_ROD = linear("brass-rod", 1, 0, "#6b4813 #e9c977 #fff3c4 #b98c35 #5c3d0f");
export const BRASS_DOME = dome("brass-dome", "#fffadc #edcb72 #bb8c32 #7d5617 #49300a");
export const STEEL_ROD = linear("steel-rod", 1, 0, "#4a4f55 #d9dee2 #fff #8d949b #3a3e44");
export const STEEL_BAR = linear("steel-bar", 0, 1, "#6c7278 #f2f5f7 #9aa1a8 #33373c");
export const EBONY = dome("ebony", "#77706a #2b2724 #131110 #050404");
export const IVORY = dome("ivory", "#fff #f6eedb #d9cba8 #a8966c");
export const ENAMEL = dome("enamel", "#fffdf4 #f8f1dc #ecdfbd");
export const MAHOGANY = linear("mahogany", 1, 0, "#3d150a #74301a #843a1e #6a2a15 #38130a");
export const OAK = linear("oak", 1, 0, "#3f2610 #70461c #7d5122 #684019 #3b230d");
export const WALNUT = linear("walnut", 1, 0, "#2d1a0d #5b3a20 #684427 #50321b #2a180c");
export const RED_IRON = linear("red-iron", 1, 0, "#4d0d0b #a5241c #c23a2c #931d17 #7a1612 #420a09");
export const BLACK_IRON = linear("black-iron", 1, 0, "#0b0c0e #2e3238 #3a3f46 #212429 #090a0b");
export const GREY_IRON = linear("grey-iron", 1, 0, "#1e2b31 #47606a #58747e #3b515a #1a262b");
export const ROUNDING = linear("rounding", 0, 1, "#ffffff50 #ffffff08 #00000020 #00000090");
export const OVERHANG = linear("overhang", 0, 1, "#00000090 #00000000");
export const GLASS = linear("glass", 1, 1, "#ffffff48 #ffffff00 #ffffff14 #ffffff00 #00000018");
export const SHADOW = halo("shadow", "#000000b0 #00000070 #00000000");
export const GLOW = halo("glow", "#ffffffe0 #ffffff60 #ffffff00");
export const SKY = linear("sky", 0, 1, "#9db9bd #dcdcc0 #f3dfae");
export const GRAIN = pattern("grain", 168, 440, grain());
export const CROSS_GRAIN = pattern("cross-grain", 168, 440, grain(), "rotate(90)");
export const HATCHING = pattern(
  "hatching",
  5,
  5,
  svg.path({ d: "M0 2.5h5", stroke: "#b3a888", "stroke-width": 1.2 }),
  "rotate(45)",
);
export const TILES = pattern("tiles", 40, 40, [
  svg.rect({ width: 40, height: 40, fill: "#a19c8a" }),
  [tile(0, 0), tile(-20, 20), tile(20, 20)],
]);

export const INK = "#1d1710";
export const CREAM = "#f8f1dc";
export const GOLD = "#f0d68e";
export const RED = "#b0241c";
export const GREEN = "#1c6b43";

export const materials = () =>
  svg.svg({ class: "materials", "aria-hidden": true }, svg.defs({}, definitions));
