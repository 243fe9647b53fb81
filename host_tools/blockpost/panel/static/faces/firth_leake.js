// Tyer's instrument in oak, beside the lever that Firth and Leake locked to it.

import * as c from "../parts/cabinet.js";
import { at } from "../parts/cabinet.js";
import { lever, namedButton, pushButton, sealedKey } from "../parts/handles.js";
import { flagWindow, lockSign, semaphore } from "../parts/indicators.js";
import * as m from "../parts/materials.js";
import { releaseButton, tyerCase } from "./tyer.js";

const INDICATOR = {
  lock_on: ["lock\non", m.RED, m.CREAM],
  lock_off: ["lock\noff", m.CREAM, m.INK],
};

function plinth(desk) {
  const buttons = [
    [sealedKey(desk, "sealed_commutator_key"), "sealed\nkey"],
    desk.has("release_button") && [releaseButton(desk), "release"],
    [desk.latch("side_button", pushButton(10, m.EBONY)), "side\nbutton"],
  ].filter(Boolean);
  const pitch = buttons.length > 2 ? 86 : 130;
  const first = -28 - (pitch * (buttons.length - 1)) / 2;
  return buttons.map((each, n) => at(first + n * pitch, 0, namedButton(...each)));
}

const lockCase = (desk) => [
  at(14, 0, semaphore(desk, "signal", 78)),
  c.timber(58, 6, 132, m.OAK),
  c.moulding(63, -2, 10, m.OAK),
  c.moulding(63, 134, 9, m.OAK),
  at(0, 47, flagWindow(desk, "indicator", 27, INDICATOR)),
  at(-28, 101, lockSign(desk, "lever_lock")),
  at(28, 101, sealedKey(desk, "sealed_lever_key"), at(0, 23, c.gilt("sealed", 10.5))),
];

export const firthLeake = (desk) =>
  c.drawing(
    430,
    580,
    at(148, 0, tyerCase(desk, m.OAK, plinth(desk))),
    at(360, 124, lockCase(desk)),
    at(360, 575, lever(desk, "lever", "start", 284)),
  );
