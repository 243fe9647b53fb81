// A Pico in the world's time: its power, its restarts and the events that it causes.

import { Chip } from "./chip.mjs";
import { Host } from "./console.mjs";
import { ram } from "./memory.mjs";

export class Board {
  constructor(settings) {
    this.settings = { ...settings, flashStallMs: 0 };
    this.host = new Host();
    this.inputs = { gpio: 0, adc: [], shiftIn: [] };
    this.events = [];
    this.chip = null;
    this.bootedNs = 0; // the world's time when the chip's own clock read zero
  }

  powerOn(nowUs, uniqueId) {
    this.settings.uniqueId = uniqueId;
    ram.fill(0);
    this.boot(nowUs * 1000);
  }

  powerOff(nowUs) {
    this.chip.flash.cutPower(nowUs * 1000 - this.bootedNs);
    this.chip = null;
    this.host.discardTyped();
  }

  /** Returns the time before which nothing can happen, or 0, and the events. */
  step(nowUs, untilUs, inputs) {
    this.runUntil(nowUs * 1000); // the world may have left out steps during a stall
    if (inputs) {
      const [gpio, adc, shiftIn] = inputs;
      this.inputs = { gpio, adc, shiftIn };
      this.chip.pins.setInputs(this.inputs);
    }
    this.chip.console.serve();
    this.runUntil(untilUs * 1000);
    const { events, chip } = this;
    this.events = [];
    return [chip.flash.busy ? this.worldUs(chip.nextAlarmNs) : 0, events];
  }

  runUntil(worldNs) {
    while (!this.chip.runUntil(worldNs - this.bootedNs)) this.restart();
  }

  boot(worldNs) {
    this.bootedNs = worldNs;
    this.chip = new Chip(this.settings, this.host, (kind, data) => this.emit(kind, data));
    this.chip.pins.setInputs(this.inputs);
  }

  restart() {
    const old = this.chip;
    this.emit("restart", old.restartCause);
    old.pins.release();
    old.flash.loseProcessor();
    this.host.discardTyped();
    this.boot(this.bootedNs + Math.ceil(old.clock.nanos));
    this.chip.inheritWatchdog(old);
  }

  emit(kind, data) {
    const timeUs = this.worldUs(this.chip.clock.nanos);
    const last = this.events.at(-1);
    if (kind === "spi" && last?.[1] === "spi") {
      last[0] = timeUs;
      last[2].push(...data);
    } else {
      this.events.push([timeUs, kind, data]);
    }
  }

  worldUs(chipNs) {
    return Math.floor((this.bootedNs + chipNs) / 1000);
  }
}
