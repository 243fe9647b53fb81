// The USB serial port, and the computer at its other end.

import { afterWrite, USBCDC } from "./emulator.mjs";

const DTR_AND_RTS = 3;
const FIRST_BUFFER_CONTROL = 0x80;
const BUFFER_AVAILABLE = 1 << 10;
const FRAME_NS = 1e6;
const FRAME_NUMBER_REGISTER = 0x48;
const INTERRUPT_ENABLE_REGISTER = 0x90;
const FRAME_INTERRUPT = 1 << 17;

export class Host {
  state = "reading";
  typed = Buffer.alloc(0);

  type(data) {
    this.typed = Buffer.concat([this.typed, data]);
  }

  take(most) {
    const packet = this.typed.subarray(0, most);
    this.typed = this.typed.subarray(packet.length);
    return packet;
  }

  /** A board that restarts leaves the bus, and what was waiting for it is lost. */
  discardTyped() {
    this.typed = Buffer.alloc(0);
  }
}

export class Console extends USBCDC {
  constructor(mcu, host, emit) {
    super(mcu.usbCtrl);
    this.mcu = mcu;
    this.host = host;
    this.portOpen = false;
    this.room = 0; // the size of the packet that the device is waiting for
    this.unread = false; // the device has offered a packet, and the host has not taken it

    this.onSerialData = (bytes) => {
      if (bytes.length) emit("text", Buffer.from(bytes).toString("latin1"));
    };
    this.usb.onEndpointRead = (endpoint, size) => {
      if (endpoint !== this.outEndpoint) return;
      this.room = size;
      this.sendTyped();
    };
    this.withholdUnreadPackets();
    this.sendFrames();
  }

  /** Acts on whatever the host has done since the last step. */
  serve() {
    if (!this.initialized) return;
    if (this.portOpen !== (this.host.state !== "unplugged")) this.cdcSetControlLineState();
    if (this.unread && this.host.state === "reading") {
      this.unread = false;
      const control = this.inBufferControl;
      this.usb.DPRAMUpdated(control, this.mcu.usbDPRAMView.getUint32(control, true));
    }
    this.sendTyped();
  }

  /** USBCDC also calls this, once it has configured the device. */
  cdcSetControlLineState() {
    this.portOpen = this.host.state !== "unplugged";
    super.cdcSetControlLineState(this.portOpen ? DTR_AND_RTS : 0);
  }

  sendTyped() {
    if (!this.portOpen || !this.room || !this.host.typed.length) return;
    this.usb.endpointReadDone(this.outEndpoint, this.host.take(this.room));
    this.room = 0;
  }

  get inBufferControl() {
    return FIRST_BUFFER_CONTROL + 8 * this.inEndpoint;
  }

  // rp2040js would take every packet at once, so that the device's buffer could never fill.
  withholdUnreadPackets() {
    const transfer = this.usb.DPRAMUpdated.bind(this.usb);
    this.usb.DPRAMUpdated = (offset, value) => {
      const offered = offset === this.inBufferControl && value & BUFFER_AVAILABLE;
      if (offered && this.host.state !== "reading") this.unread = true;
      else transfer(offset, value);
    };
  }

  // rp2040js starts no frames. MicroPython counts them after the port opens, and then sends what
  // was printed before.
  sendFrames() {
    const { usb } = this;
    const { clock } = this.mcu;
    const frameStart = clock.createAlarm(() => {
      usb.sofFrameNumber = Math.round(clock.nanos / FRAME_NS);
      usb.intRaw |= FRAME_INTERRUPT;
      usb.checkInterrupts();
    });
    const awaitFrame = () => {
      if (usb.intEnable & FRAME_INTERRUPT) frameStart.schedule(FRAME_NS - (clock.nanos % FRAME_NS));
    };
    afterWrite(usb, (offset) => offset === INTERRUPT_ENABLE_REGISTER && awaitFrame());
    const read = usb.readUint32.bind(usb);
    usb.readUint32 = (offset) => {
      if (offset === FRAME_NUMBER_REGISTER) {
        usb.intRaw &= ~FRAME_INTERRUPT;
        usb.checkInterrupts();
        awaitFrame();
      }
      return read(offset);
    };
  }
}
