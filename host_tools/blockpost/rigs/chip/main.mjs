// One board in one process. It obeys JSON lines from processor.py until its input ends.

import { readFileSync, readSync, writeSync } from "node:fs";

import { Board } from "./board.mjs";
import { flash, loadUf2, rom } from "./memory.mjs";

let board;
const decode = (text) => Buffer.from(text, "base64");

// Only `step` and `readFlash` reply.
const commands = {
  load(bootRom, imagePath, settings) {
    rom.set(decode(bootRom));
    loadUf2(readFileSync(imagePath));
    board = new Board(settings);
  },
  powerOn: (nowUs, serial) => board.powerOn(nowUs, Buffer.from(serial, "hex")),
  powerOff: (nowUs) => board.powerOff(nowUs),
  step: (nowUs, untilUs, inputs) => reply(board.step(nowUs, untilUs, inputs)),
  type: (data) => board.host.type(decode(data)),
  setHost: (state) => (board.host.state = state),
  setFlashStall: (stallMs) => (board.settings.flashStallMs = stallMs),
  readFlash: (offset, size) =>
    reply(Buffer.from(flash.subarray(offset, offset + size)).toString("base64")),
  writeFlash: (offset, data) => flash.set(decode(data), offset),
};

// Blocking calls, as a turn of the event loop would cost more than a short step does.
function reply(message) {
  const line = Buffer.from(JSON.stringify(message) + "\n");
  for (let sent = 0; sent < line.length; ) sent += writeSync(1, line, sent);
}

function read(buffer) {
  try {
    return readSync(0, buffer);
  } catch (error) {
    if (error.code === "EOF") return 0; // how Windows ends a pipe
    throw error;
  }
}

const buffer = Buffer.alloc(1 << 16);
let unfinished = "";
for (let count; (count = read(buffer)); ) {
  const lines = buffer.toString("latin1", 0, count).split("\n"); // the host sends only ASCII
  lines[0] = unfinished + lines[0];
  unfinished = lines.pop();
  for (const line of lines) {
    const { command, values } = JSON.parse(line);
    commands[command](...values);
  }
}
