"""One board on the bench: its power, its processor, and all that is wired to it."""

import hashlib
from collections.abc import Callable

from blockpost_firmware.instruments.declare import Input, word

from ..layout.hardware import ANALOGUE_PINS, gpio
from ..layout.model import BoardPlan
from ..rigs.processor import Event, Files, Host, Inputs, Processor, Rig
from .console import Console
from .controls import Control
from .devices import Device, make_device
from .pins import InputPins, OutputPins
from .timeline import Timeline

SCAN_US = 1000


class Board:
    processor: Processor

    def __init__(self, timeline: Timeline, plan: BoardPlan) -> None:
        self._timeline = timeline
        self.plan = plan
        self.powered = False
        self._runs = 0
        self._type_on_usb: Callable[[bytes], None] | None = None
        #: Its inputs may be changing until this time, so no scan may be left out.
        self.stirred_until_us = 0
        self.on_stir: Callable[[], None] = lambda: None
        self.inputs = InputPins(plan, self.stir)
        self.outputs = OutputPins(plan)
        self.console = Console(timeline, plan.name)
        self._adc: list[Callable[[], int]] = [lambda: 0] * len(ANALOGUE_PINS)
        self._flash_busy_until_us = 0
        self.flash = timeline.signal(f"{plan.name}.flash", "idle", ("idle", "writing"), detail=True)
        self.controls: dict[str, Control] = {}
        self.devices: dict[str, Device] = {}
        self._wire_ports()

    def _wire_ports(self) -> None:
        timeline = self._timeline
        for instrument in self.plan.instruments.values():
            readings = {port: word(port.rest) for port in instrument.readings}
            for name, wiring in instrument.inputs.items():
                if wiring.terminals:
                    path = f"{instrument.path}.{name}"
                    self.controls[path] = Control(timeline, self.inputs, path, wiring)
                elif isinstance(wiring.port, Input):
                    readings[wiring.port] = word(wiring.port.unwired or wiring.port.rest)
            for name, wiring in instrument.outputs.items():
                if wiring.terminals:
                    path = f"{instrument.path}.{name}"
                    self.devices[path] = make_device(timeline, self.outputs, path, wiring)
                else:
                    readings[wiring.port] = word(wiring.port.rest)
            for port, value in readings.items():
                words = tuple(word(value) for value in port.values)
                signal = timeline.signal(f"{instrument.path}.{port.name}", value, words)
                self.console.readings[f"{instrument.name}.{port.name}"] = signal

    def connect_adc(self, pin: str, read_counts: Callable[[], int]) -> None:
        self._adc[ANALOGUE_PINS.index(pin)] = read_counts

    def fit_processor(self, rig: Rig, files: Files) -> None:
        load = self.plan.bus.get("load")
        self.processor = rig.processor(files, gpio(load.pin) if load else None)
        made_up = hashlib.sha256(self.plan.name.encode()).hexdigest()[:16]
        self.processor.serial = self.plan.serial or made_up

    def attach(self, type_on_usb: Callable[[bytes], None]) -> None:
        """It stands for a board on USB, and gets no processor."""
        self._type_on_usb = type_on_usb
        self.powered = True

    def stir(self, for_us: int = 0) -> None:
        until_us = self._timeline.now_us + for_us + SCAN_US
        self.stirred_until_us = max(self.stirred_until_us, until_us)
        self.on_stir()

    def is_stirred(self) -> bool:
        return self._timeline.now_us <= self.stirred_until_us

    def power_on(self) -> None:
        if not self.powered:
            self.powered = True
            self.processor.power_on(self._timeline.now_us)
            self._timeline.note(self.plan.name, "power on", "power")

    def power_off(self) -> None:
        if self.powered:
            self.powered = False
            self._runs += 1
            self.processor.power_off(self._timeline.now_us)
            self._timeline.note(self.plan.name, "power off", "power")
            self.outputs.power_off()
            self.console.hang_up()
            self.flash.set("idle")

    def type(self, data: bytes) -> None:
        if self._type_on_usb:
            self._type_on_usb(data)
        elif self.powered and self.console.host != "unplugged":
            self.processor.type(data)
            self.stir()

    def set_host(self, host: Host) -> None:
        if host == "unplugged":
            self.console.hang_up()
        self.console.host = host
        self.processor.set_host(host)
        self.stir()

    def begin_step(self, until_us: int) -> None:
        adc = tuple([read() for read in self._adc])
        inputs = Inputs(self.inputs.gpio, adc, bytes(self.inputs.shift_in))
        self.processor.begin_step(self._timeline.now_us, until_us, inputs)

    def end_step(self) -> None:
        for event in self.processor.end_step():
            self._timeline.at(event.time_us, self._apply, self._runs, event)

    def _apply(self, run: int, event: Event) -> None:
        if run != self._runs:
            return  # the power went first
        if event.kind == "pins":
            self.outputs.drive(*event.data)
        elif event.kind == "spi":
            self.outputs.shift(event.data)
        elif event.kind == "pwm":
            self.outputs.pulse(*event.data)
        elif event.kind == "text":
            self.console.receive(event.data)
        elif event.kind == "flash":
            self.flash.set("writing")
            self._flash_busy_until_us = self._timeline.now_us + event.data
            self._timeline.after(event.data, self._flash_done)
        elif event.kind == "restart":
            self.outputs.reset()
            self.console.hang_up()
            self._timeline.note(self.plan.name, f"restarts: {event.data}", "restart")

    def _flash_done(self) -> None:
        if self._timeline.now_us >= self._flash_busy_until_us:
            self.flash.set("idle")
