// An RP2040 from one reset to the next.

import { Console } from "./console.mjs";
import { RP2040 } from "./emulator.mjs";
import { runPlainInstructions } from "./fast_core.mjs";
import { Flash } from "./flash.mjs";
import { attachMemory, FLASH_BASE } from "./memory.mjs";
import { Pins } from "./pins.mjs";

const CYCLE_NS = 8;
const WATCHDOG = 0x40058;
const TIMER = 0x40054;
const TIMER_RAW_LOW = 0x28;
const TIGHT_LOOP_NS = 1000; // no Python code reads the clock twice in this time
const HURRY_NS = 12_000;
const REASON_TIMER = 1;
const SILENT = { debug() {}, info() {}, warn() {}, error() {} };

export class Chip {
  constructor(settings, host, emit) {
    const mcu = new RP2040();
    mcu.logger = SILENT;
    attachMemory(mcu);
    this.core = mcu.core;
    this.core.reset();
    this.core.PC = FLASH_BASE; // the second-stage loader, where the ROM would go
    this.registers = new Int32Array(this.core.registers.buffer);
    this.fastCore = settings.fastCore;
    this.clock = mcu.clock;
    this.flash = new Flash(mcu, settings, emit);
    this.pins = new Pins(mcu, settings.shiftLoadGpio, emit);
    this.console = new Console(mcu, host, emit);
    this.hurryBusyWaits(mcu.peripherals[TIMER]);
    this.owedNs = 0;
    this.resetReason = 0;
    this.watchdog = mcu.peripherals[WATCHDOG];
    this.watchdog.onWatchdogTrigger = () => {
      this.resetReason ||= this.watchdog.reason;
      this.watchdog.alarm.enable = false; // or it fires for ever at this same instant
    };
  }

  /** `sleep_us` spins on the timer. Each turn is made longer, so it may end up to that much late. */
  hurryBusyWaits(timer) {
    const read = timer.readUint32.bind(timer);
    let lastNs = -Infinity;
    let turns = 0;
    timer.readUint32 = (offset) => {
      if (offset === TIMER_RAW_LOW) {
        turns = this.clock.nanos - lastNs < TIGHT_LOOP_NS ? turns + 1 : 0;
        this.owedNs = turns > 2 ? HURRY_NS : 0;
        lastNs = this.clock.nanos + this.owedNs;
      }
      return read(offset);
    };
  }

  get restartCause() {
    return this.resetReason === REASON_TIMER ? "watchdog" : "reset";
  }

  get nextAlarmNs() {
    // `nanosToNextAlarm` cannot tell "now" from "never".
    return this.clock.nextAlarm?.nanos ?? Infinity;
  }

  inheritWatchdog(before) {
    this.watchdog.reason = before.resetReason;
    this.watchdog.scratchData.set(before.watchdog.scratchData);
  }

  /** False if it stopped early, because it reset itself. */
  runUntil(untilNs) {
    const { clock, core, flash, registers } = this;
    while (!this.resetReason && clock.nanos < untilNs) {
      const clearNs = Math.min(untilNs, this.nextAlarmNs) - clock.nanos;
      if (core.waiting || flash.busy) {
        clock.tick(clearNs);
        continue;
      }
      if (this.owedNs) {
        const spentNs = Math.min(this.owedNs, clearNs);
        this.owedNs -= spentNs;
        clock.tick(spentNs);
        continue;
      }
      if (this.fastCore && !core.interruptsUpdated) {
        const budget = Math.min(Math.ceil(clearNs / CYCLE_NS), 1 << 20) | 0;
        const cycles = runPlainInstructions(core, registers, budget);
        if (cycles) clock.tick(cycles * CYCLE_NS);
        if (cycles && cycles >= budget) continue;
      }
      clock.tick(core.executeInstruction() * CYCLE_NS);
    }
    return !this.resetReason;
  }
}
