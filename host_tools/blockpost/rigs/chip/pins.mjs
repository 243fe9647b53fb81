// What the world sees of the chip, and the chip of the world: GPIO, PWM, SPI and ADC.

import { afterWrite } from "./emulator.mjs";

const IO_BANK = 0x40014;
const LAST_GPIO_CONTROL = 0xec;
const FUNCTION_PWM = 4;
const FUNCTION_SIO = 5;
const PWM_ENABLE = 1;
const PWM_PHASE_CORRECT = 2;
const ADC_PINS = 3;

export class Pins {
  constructor(mcu, shiftLoadGpio, emit) {
    this.mcu = mcu;
    this.emit = emit;
    this.inputs = { gpio: 0, adc: [], shiftIn: [] };
    this.plainPins = 0;
    this.levels = 0;
    this.driven = 0;
    this.padLevels = 0;
    this.widthsUs = mcu.gpio.map(() => 0);
    this.shiftLoadMask = shiftLoadGpio === null ? 0 : 1 << shiftLoadGpio;
    this.shiftChain = [];
    this.shifted = 0;

    for (const pin of mcu.gpio) pin.addListener(() => this.reportLevels());
    afterWrite(mcu.peripherals[IO_BANK], (offset) => {
      if (offset <= LAST_GPIO_CONTROL) this.functionChanged(offset >> 3);
    });
    afterWrite(mcu.pwm, () => mcu.gpio.forEach((_, gpio) => this.reportWidth(gpio)));
    for (const bus of mcu.spi) this.connectShiftRegisters(bus);
  }

  setInputs(inputs) {
    this.inputs = inputs;
    for (let i = 0; i < ADC_PINS; i++) this.mcu.adc.channelValues[i] = inputs.adc[i] ?? 0;
    this.drivePads();
  }

  /** A reset lets go of every pin. */
  release() {
    this.emit("pins", [0, 0]);
    this.widthsUs.forEach((widthUs, gpio) => widthUs && this.emit("pwm", [gpio, 0]));
  }

  functionChanged(gpio) {
    this.plainPins &= ~(1 << gpio);
    if (this.mcu.gpio[gpio].functionSelect === FUNCTION_SIO) this.plainPins |= 1 << gpio;
    this.reportLevels();
    this.reportWidth(gpio);
  }

  reportLevels() {
    const driven = this.mcu.sio.gpioOutputEnable & this.plainPins;
    const levels = this.mcu.sio.gpioValue & driven;
    if (driven === this.driven && levels === this.levels) return;
    const wentLow = driven & ~levels & ~(this.driven & ~this.levels);
    if (wentLow & this.shiftLoadMask) {
      this.shiftChain = this.inputs.shiftIn;
      this.shifted = 0;
    }
    this.driven = driven;
    this.levels = levels;
    this.emit("pins", [levels, driven]);
    this.drivePads();
  }

  /** An output reads back its own level. */
  drivePads() {
    const levels = (this.inputs.gpio & ~this.driven) | this.levels;
    const changed = levels ^ this.padLevels;
    if (!changed) return;
    this.padLevels = levels;
    for (const pin of this.mcu.gpio) {
      if ((changed >> pin.index) & 1) pin.setInputValue(Boolean((levels >> pin.index) & 1));
    }
  }

  reportWidth(gpio) {
    const widthUs = this.widthUs(gpio);
    if (widthUs === this.widthsUs[gpio]) return;
    this.widthsUs[gpio] = widthUs;
    this.emit("pwm", [gpio, widthUs]);
  }

  widthUs(gpio) {
    const { csr, cc, top, timer } = this.mcu.pwm.channels[(gpio >> 1) & 7];
    if (this.mcu.gpio[gpio].functionSelect !== FUNCTION_PWM || !(csr & PWM_ENABLE)) return 0;
    const counts = Math.min(gpio & 1 ? cc >>> 16 : cc & 0xffff, top + 1);
    return Math.round(timer.toNanos(csr & PWM_PHASE_CORRECT ? 2 * counts : counts) / 1000);
  }

  connectShiftRegisters(bus) {
    let sent = 0;
    const wordEnd = this.mcu.clock.createAlarm(() => {
      this.emit("spi", [sent]);
      bus.completeTransmit(this.shiftChain[this.shifted++] ?? 0);
    });
    bus.onTransmit = (value) => {
      sent = value;
      wordEnd.schedule(bus.clockFrequency ? (bus.dataBits * 1e9) / bus.clockFrequency : 0);
    };
  }
}
