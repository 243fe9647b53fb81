// Train staffs, lying one on another.

import { svg, times } from "../dom.js";
import { at, lettering, slab, tab, touchArea } from "./cabinet.js";
import * as m from "./materials.js";

const WIDEST_PITCH = 14;

export const staff = (half) => [
  slab(half, -3.5, 7, m.STEEL_BAR, { rx: 3.5 }),
  [0.3, 0.42, 0.54, 0.66].map((share) =>
    at(-half * share - 8, 0, slab(2.2, -5.8, 11.6, m.STEEL_BAR, { rx: 2 })),
  ),
  at(
    half - 19,
    0,
    slab(15, -5, 10, m.BRASS_PLATE, { rx: 3, stroke: "#5f410f", "stroke-width": 0.6 }),
  ),
];

/** The origin is under the lowest staff. While `liftPort` is on, the top one goes up to `liftY`. */
export function pile(desk, half, height, liftPort, liftY) {
  const staffs = svg.g();
  const show = () => {
    const count = Number(desk.value("staffs"));
    const pitch = Math.min(WIDEST_PITCH, height / count);
    while (staffs.children.length > count) staffs.lastChild.remove();
    staffs.append(
      ...times(count - staffs.children.length, () => svg.g({ class: "staff" }, staff(half))),
    );
    [...staffs.children].forEach((each, n) => {
      const isLifted = n === count - 1 && desk.value(liftPort) === "on";
      each.style.transform = `translateY(${isLifted ? liftY : -pitch * (n + 0.5)}px)`;
    });
  };
  desk.watch("staffs", show);
  desk.watch(liftPort, show);
  const whole = desk.indicator("staffs", svg.g({}, touchArea(half, -height, height), staffs));
  if (desk.takes(null, "withdraw")) {
    whole.classList.add("control");
    whole.addEventListener("click", () => desk.stage.order("withdraw", desk.info.path));
  }
  return whole;
}

export const drawTab = (desk) =>
  desk.action("withdraw", "draw a staff", tab("draw\na staff", 38, 40));
export const putInTab = (desk) =>
  desk.action("insert", "put a staff in", tab("put a\nstaff in", 38, 40));

/** How many are here, and how many of the section's are out. */
export function tally(desk, fill = m.GOLD) {
  const words = svg.g();
  const out = `${desk.info.line}.staffs_out`;
  const show = () => {
    const text = `${desk.value("staffs")} here · ${desk.stage.values.get(out) ?? 0} out`;
    words.replaceChildren(lettering(text, { size: 13, fill }));
  };
  desk.watch("staffs", show);
  desk.stage.values.watch(out, show);
  return words;
}
