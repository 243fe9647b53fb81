// Makes flash writable, by standing in for the boot ROM's erase and program functions.

import { flash, rom } from "./memory.mjs";

const SECTOR = 4096;
const PAGE = 256;
const MS = 1e6;
const PAGE_PROGRAM_MS = 3;
const SAME_FILE_WRITE_MS = 20; // operations closer than this belong to one write of a file

const FUNCTION_TABLE_POINTER = 0x14;
const BKPT = 0xbe00;
const BX_LR = 0x4770;
const ERASE_TRAP = 0xe0;
const PROGRAM_TRAP = 0xe1;

function trapRomFunction(code, trap) {
  const halves = new Uint16Array(rom.buffer, rom.byteOffset, rom.length / 2);
  const wanted = code.charCodeAt(0) | (code.charCodeAt(1) << 8);
  for (let entry = halves[FUNCTION_TABLE_POINTER / 2] / 2; halves[entry]; entry += 2) {
    if (halves[entry] === wanted) return halves.set([BKPT | trap, BX_LR], halves[entry + 1] >> 1);
  }
  throw new Error(`the boot ROM has no function ${code}`);
}

const SSI = 0x18000;
const SSI_DATA = 0x60;
const READ_UNIQUE_ID = 0x4b;
const BYTES_BEFORE_ID = 5; // the command, and four dummies

/** rp2040js answers no command of the flash chip but the one for its status. */
function answerUniqueId(ssi, uniqueId) {
  let answer = [];
  const { readUint32: read, writeUint32: write } = ssi;
  ssi.writeUint32 = (offset, value) => {
    if (offset === SSI_DATA && (value & 0xff) === READ_UNIQUE_ID && !answer.length) {
      answer = [...Array(BYTES_BEFORE_ID).fill(0), ...uniqueId];
    }
    write.call(ssi, offset, value);
  };
  ssi.readUint32 = (offset) =>
    offset === SSI_DATA && answer.length ? answer.shift() : read.call(ssi, offset);
}

export class Flash {
  constructor(mcu, settings, emit) {
    this.clock = mcu.clock;
    this.settings = settings;
    this.emit = emit;
    this.busy = false;
    this.operation = null;
    this.lastEndNs = -Infinity;
    this.endAlarm = this.clock.createAlarm(() => this.end(this.operation.size));
    answerUniqueId(mcu.peripherals[SSI], settings.uniqueId);
    trapRomFunction("RE", ERASE_TRAP);
    trapRomFunction("RP", PROGRAM_TRAP);
    mcu.onBreak = (trap) => {
      const [offset, second, third] = mcu.core.registers;
      if (trap === ERASE_TRAP) {
        this.begin({ offset, size: second, unit: SECTOR, data: null }, settings.eraseMs);
      } else if (trap === PROGRAM_TRAP) {
        const data = Uint8Array.from({ length: third }, (_, i) => mcu.readUint8(second + i));
        this.begin({ offset, size: third, unit: PAGE, data }, PAGE_PROGRAM_MS);
      }
    };
  }

  cutPower(nowNs) {
    if (this.busy) this.end(this.bytesDone(nowNs));
  }

  /** The flash is a chip of its own, so it finishes the page or sector that it has begun. */
  loseProcessor() {
    if (!this.busy) return;
    const { unit } = this.operation;
    this.end(Math.ceil(this.bytesDone(this.clock.nanos) / unit) * unit);
  }

  begin(operation, unitMs) {
    const beganNs = this.clock.nanos;
    let stallMs = Math.ceil(operation.size / operation.unit) * unitMs;
    if (beganNs - this.lastEndNs > SAME_FILE_WRITE_MS * MS) {
      stallMs = Math.max(stallMs, this.settings.flashStallMs);
    }
    this.operation = { ...operation, beganNs, stallNs: stallMs * MS };
    this.busy = true;
    this.endAlarm.schedule(stallMs * MS);
    this.emit("flash", stallMs * 1000);
  }

  bytesDone(nowNs) {
    const { size, beganNs, stallNs } = this.operation;
    return Math.floor((size * Math.max(0, nowNs - beganNs)) / stallNs);
  }

  end(bytesDone) {
    const { offset, size, data } = this.operation;
    const done = flash.subarray(offset, offset + Math.min(bytesDone, size));
    // Programming can only clear bits.
    done.forEach((old, i) => (done[i] = data ? old & data[i] : 0xff));
    this.busy = false;
    this.lastEndNs = this.clock.nanos;
  }
}
