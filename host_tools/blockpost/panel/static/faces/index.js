// The drawing for each type of instrument. A type that has none gets the plain face.

import { cardani } from "./cardani.js";
import { firthLeake } from "./firth_leake.js";
import { generic } from "./generic.js";
import { martin } from "./martin.js";
import { nordSud } from "./nord_sud.js";
import { tyer } from "./tyer.js";
import { webbThompson } from "./webb_thompson.js";

const FACES = new Map([
  ["tyer", tyer],
  ["firth_leake", firthLeake],
  ["cardani", cardani],
  ["webb_thompson", webbThompson],
  ["martin", martin],
  ["nord_sud", nordSud],
]);

export const face = (desk) => (FACES.get(desk.info.type) ?? generic)(desk);
