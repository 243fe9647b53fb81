"""The output gate by itself, on pins that note what is done to them."""

import importlib
import sys
from types import SimpleNamespace
from unittest.mock import patch

from blockpost.rigs.standin.clock import Clock

PLAIN = {"invert": False}
COIL = {"invert": False, "max_on_ms": 1010, "duty_percent": 20}  # it aims at 1000 ms


class Bench:
    def __init__(self, outputs, chain=None):
        self.clock = Clock(0)
        self.log = log = []
        self.rests = []

        class Pin:
            OUT = "out"

            def __init__(self, number, mode, value):
                self.number = number
                log.append((number, mode, value))

            def value(self, level):
                log.append((self.number, int(level)))

        def pwm(pin, freq, duty_u16):
            log.append((pin.number, "pwm", freq, duty_u16))
            return SimpleNamespace(
                duty_ns=lambda ns: log.append((pin.number, "ns", ns)),
                duty_u16=lambda duty: log.append((pin.number, "duty", duty)),
            )

        def shift_registers(config):
            return SimpleNamespace(
                set=lambda number, level: log.append(("chain", number, int(level))),
                write=lambda: log.append("write"),
                enable=lambda: log.append("enable"),
            )

        machine = SimpleNamespace(Pin=Pin, PWM=pwm, SPI=None)
        with patch.dict(sys.modules, machine=machine, time=self.clock):
            for name in ("timers", "pins.shift_registers", "pins.gate"):
                sys.modules.pop(f"blockpost_firmware.{name}", None)
            module = importlib.import_module("blockpost_firmware.pins.gate")
        module.ShiftRegisters = shift_registers
        self.gate = module.Gate({"outputs": outputs, "shift_registers": chain})

    def taken(self):
        log = self.log[:]
        self.log.clear()
        return log

    def wait(self, time_ms):
        """What happened to the pins, each with the ms that had passed."""
        happened = [(0, *entry) for entry in self.taken()]
        for passed_ms in range(1, time_ms + 1):
            self.clock.sleep_ms(1)
            self.gate.timers.run()
            if self.log:
                happened += [(passed_ms, *entry) for entry in self.taken()]
        return happened


def bench_with_coil(config=COIL):
    bench = Bench({"GP1": config})
    bench.gate.report_rest = bench.rests.append
    bench.taken()
    return bench, bench.gate.terminals["GP1"]


def test_every_output_starts_safe_and_the_chain_is_enabled_last():
    outputs = {"GP12": PLAIN, "GP3": {"invert": True}, "OUT10": PLAIN, "OUT2": {"invert": True}}
    bench = Bench(outputs | {"GP14": {"range_us": [1000, 2000]}}, chain={"outputs": 2})
    assert bench.taken() == [
        *[(12, "out", 0), (3, "out", 1), ("chain", 10, 0), ("chain", 2, 1)],
        *[(14, "out", 0), (14, "pwm", 50, 0), "enable"],
    ]
    assert not any(terminal.on for terminal in bench.gate.terminals.values())


def test_a_pin_is_driven_only_when_it_changes():
    outputs = {"GP1": PLAIN, "GP2": {"invert": True}, "OUT3": PLAIN, "OUT4": {"invert": True}}
    bench = Bench(outputs, chain={"outputs": 1})
    bench.taken()
    for terminal in bench.gate.terminals.values():
        terminal.set(False)
        terminal.set(True)
        terminal.set(True)
    assert bench.taken() == [(1, 1), (2, 0), ("chain", 3, 1), "write", ("chain", 4, 0), "write"]


def test_a_chain_output_with_no_chain_touches_no_pin():
    assert Bench({"OUT1": PLAIN}).taken() == []


def test_making_safe_drives_every_pin_again_and_the_coils_first():
    bench = Bench({"GP1": PLAIN, "GP2": COIL, "GP3": {"range_us": [1000, 2000]}, "GP4": COIL})
    bench.gate.terminals["GP2"].set(True)
    bench.taken()
    bench.gate.make_safe()
    assert bench.taken() == [(2, 0), (4, 0), (1, 0), (2, 0), (4, 0), (3, "duty", 0)]
    bench.gate.terminals["GP2"].set(True)
    assert bench.taken() == [(2, 1)]


def test_a_servo_stays_inside_its_range():
    bench = Bench({"GP5": {"range_us": [1200, 1800]}})
    bench.taken()
    for width_us in (1000, 1500, 2500):
        bench.gate.servos["GP5"].pulse(width_us)
    assert bench.taken() == [(5, "ns", 1_200_000), (5, "ns", 1_500_000), (5, "ns", 1_800_000)]


def test_a_coil_goes_off_at_its_limit_and_stays_off_until_it_is_asked_anew():
    bench, coil = bench_with_coil()
    coil.set(True)
    assert bench.wait(1500) == [(0, 1, 1), (1000, 1, 0)]
    assert bench.rests == ["GP1"]
    coil.set(True)
    assert bench.wait(4000) == []
    coil.set(False)
    coil.set(True)
    assert bench.wait(1100) == [(0, 1, 1), (1000, 1, 0)]


def test_a_limit_needs_nobody_to_listen():
    bench = Bench({"GP1": COIL})
    bench.gate.terminals["GP1"].set(True)
    assert bench.wait(1000)[-1] == (1000, 1, 0)


def test_a_coil_that_is_asked_for_during_its_rest_comes_on_when_half_cool():
    bench, coil = bench_with_coil()
    coil.set(True)
    bench.wait(1000)
    coil.set(False)
    coil.set(True)
    assert bench.wait(2600) == [(2001, 1, 1), (2501, 1, 0)]
    assert bench.rests == ["GP1", "GP1"]


def test_a_rest_ends_at_exactly_half_the_heat():
    bench, coil = bench_with_coil()
    coil.set(True)
    bench.wait(1000)
    coil.set(False)
    bench.clock.sleep_ms(1999)
    coil.set(True)
    assert not coil.on
    coil.set(False)
    bench.clock.sleep_ms(1)
    coil.set(True)
    assert coil.on


def test_a_rest_is_reported_once_and_a_request_can_be_withdrawn():
    bench, coil = bench_with_coil()
    coil.set(True)
    bench.wait(1000)
    for on in (False, True, False):
        coil.set(on)
    assert bench.wait(2100) == []
    assert bench.rests == ["GP1"]


def test_heat_falls_at_the_duty_and_no_further_than_cold():
    bench, coil = bench_with_coil()
    coil.set(True)
    bench.wait(999)
    coil.set(False)
    assert coil.on_time_left_ms() == 1
    bench.wait(400)
    assert coil.on_time_left_ms() == 101
    bench.wait(3596)
    assert bench.gate.timers.running
    bench.wait(1)
    # A cold coil keeps no timer, and no time that the tick counter could wrap past.
    assert not bench.gate.timers.running
    bench.clock.sleep_ms(2**29 + 1000)
    assert coil.on_time_left_ms() == 1000
    assert bench.rests == []


def test_the_rate_of_heating_follows_the_duty():
    bench, coil = bench_with_coil(COIL | {"duty_percent": 99})
    assert coil.on_time_left_ms() == 1000
    coil.set(True)
    bench.wait(900)
    coil.set(False)
    bench.wait(2)
    assert coil.on_time_left_ms() == 298
    bench.wait(10)
    assert coil.on_time_left_ms() == 1000


def test_a_coil_is_at_risk_when_a_flash_write_could_take_it_past_its_limit():
    bench, coil = bench_with_coil()
    coil.set(True)
    bench.wait(600)
    assert bench.gate.coils_at_risk() == []
    bench.wait(1)
    assert bench.gate.coils_at_risk() == [coil]
    bench.clock.sleep_ms(99)
    coil.cut()
    assert bench.gate.coils_at_risk() == []
    assert coil.on_time_left_ms() == 300
    assert bench.wait(2000) == [(0, 1, 0)]
    assert bench.gate.timers.running


def test_a_coil_that_is_cut_at_its_limit_begins_its_rest():
    bench, coil = bench_with_coil()
    coil.set(True)
    bench.clock.sleep_ms(1000)
    coil.cut()
    assert bench.rests == ["GP1"]
