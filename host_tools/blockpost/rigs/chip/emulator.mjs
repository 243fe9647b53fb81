// rp2040js, which lives in the user's cache and not beside these files.

import { join } from "node:path";
import { pathToFileURL } from "node:url";

const entry = join(process.argv[2], "node_modules", "rp2040js", "dist", "esm", "index.js");

export const { RP2040, USBCDC } = await import(pathToFileURL(entry).href);

/** Calls `listener(offset)` after each write to one of a peripheral's registers. */
export function afterWrite(peripheral, listener) {
  const write = peripheral.writeUint32.bind(peripheral);
  peripheral.writeUint32 = (offset, value) => {
    write(offset, value);
    listener(offset);
  };
}
