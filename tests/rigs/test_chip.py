"""Small MicroPython programs on the emulated chip, seen only through the Processor interface."""

import sys
from itertools import pairwise
from textwrap import dedent

import pytest

from blockpost.problems import UserError
from blockpost.rigs.chip import ChipRig
from blockpost.rigs.processor import ERASE_MS, Inputs

pytestmark = pytest.mark.chip

PRELUDE = """\
import machine, os, rp2, select, sys
from machine import ADC, PWM, SPI, WDT, Pin, mem32
from time import sleep_ms, sleep_us, ticks_diff, ticks_ms
"""
LOAD_GPIO = 5
POWER_ON_US = 7_000_000  # not zero, so that the chip's time cannot pass for the world's
SPARE_BLOCK = 300  # littlefs has nothing here in these tests


class Bench:
    def __init__(self, rig, program, files):
        self.files = {"main.py": (PRELUDE + dedent(program)).encode(), **files}
        self.chip = rig.processor(self.files, LOAD_GPIO)
        self.inputs = Inputs(0, (0, 0, 0), b"")
        self.now_us = POWER_ON_US
        self.events = []
        self.chip.power_on(self.now_us)

    def step(self, step_us=1000):
        self.chip.begin_step(self.now_us, self.now_us + step_us, self.inputs)
        events = self.chip.end_step()
        assert all(self.now_us <= event.time_us <= self.now_us + step_us for event in events)
        self.events += events
        self.now_us += step_us

    def run(self, ms):
        for _ in range(ms):
            self.step()

    def run_until(self, condition, within_ms=3000):
        for _ in range(within_ms):
            if condition():
                return
            self.step()
        pytest.fail(f"it never happened; the console has {self.text!r}")

    def printed(self):
        """The words that the program prints, up to "end"."""
        self.run_until(lambda: "end\r\n" in self.text)
        words = self.text.partition("end\r\n")[0].split()
        return [int(word) if word.isdigit() else word for word in words]

    def power_cycle(self):
        self.chip.power_off(self.now_us)
        self.events.clear()
        self.chip.power_on(self.now_us)

    def of(self, kind):
        return [event for event in self.events if event.kind == kind]

    def data(self, kind):
        return [event.data for event in self.of(kind)]

    @property
    def text(self):
        return "".join(self.data("text")).encode("latin-1").decode(errors="replace")


@pytest.fixture
def start():
    def start(program, files=None, **options):
        rigs.append(ChipRig(**options))
        return Bench(rigs[-1], program, files or {})

    rigs = []
    yield start
    for rig in rigs:
        rig.release()


def test_it_boots_the_official_image_on_the_given_files(start):
    bench = start(
        "import lib.word as word; print(os.uname().release, word.WORD, 'end')",
        {"lib/word.py": "WORD = '20Ω'".encode()},
    )
    assert bench.printed() == ["1.25.0", "20Ω"]
    assert not bench.of("flash")  # it did not reformat


def test_outputs_are_reported_with_their_times(start):
    bench = start("""
        pin = Pin(3, Pin.OUT, value=1)
        sleep_us(25_000)  # sleep_ms counts whole ticks, and may end up to 1 ms early
        read_back = pin.value()
        pin.off()
        pin.init(Pin.IN)
        print(read_back, 'end')
    """)
    assert bench.printed() == [1]
    assert bench.data("pins") == [(8, 8), (0, 8), (0, 0)]
    on, off, _ = bench.of("pins")
    assert off.time_us - on.time_us == pytest.approx(25_000, abs=300)


def test_inputs_and_adc_follow_the_world(start):
    bench = start("""
        pins = [Pin(n, Pin.IN, Pin.PULL_UP) for n in (0, 13, 22)]
        while not pins[0].value():
            sleep_ms(1)
        print(*[pin.value() for pin in pins])
        print(*[ADC(Pin(n)).read_u16() >> 4 for n in (26, 27, 28)], 'end')
    """)
    bench.run(100)
    assert bench.text == ""
    bench.inputs = Inputs(1 | 1 << 22, (1, 2048, 4095), b"")
    assert bench.printed() == [1, 0, 1, 1, 2048, 4095]


def test_servo_pulses_are_reported_when_they_change(start):
    bench = start("""
        even, odd = PWM(Pin(16), freq=50, duty_u16=0), PWM(Pin(17), freq=50, duty_u16=0)
        for pwm, us in ((even, 1500), (even, 1500), (odd, 900), (even, 2100), (even, 0)):
            pwm.duty_ns(us * 1000)
            sleep_ms(25)
        odd.deinit()
        print('end')
    """)
    bench.printed()
    assert bench.data("pwm") == [(16, 1500), (17, 900), (16, 2100), (16, 0), (17, 0)]
    assert not bench.of("pins")


@pytest.mark.parametrize(("bus", "clock", "out", "into"), [(0, 2, 3, 4), (1, 10, 11, 12)])
def test_shift_registers_are_read_as_loaded_and_written_in_order(start, bus, clock, out, into):
    bench = start(f"""
        bus = SPI({bus}, 2_000_000, sck=Pin({clock}), mosi=Pin({out}), miso=Pin({into}))
        load = Pin({LOAD_GPIO}, Pin.OUT, value=1)
        for _ in range(2):
            load.off()
            load.on()
            sleep_ms(20)
            print(*bus.read(3))
        bus.write(b'\\x81\\x42')
        load.off()
        bus.write(bytes(range(40)))  # long enough to go by DMA
        print('end')
    """)
    bench.inputs = bench.inputs._replace(shift_in=b"\x12\xfe")
    bench.run_until(lambda: len(bench.of("pins")) == 3)
    bench.inputs = bench.inputs._replace(shift_in=b"\x34\x56")
    assert bench.printed() == [0x12, 0xFE, 0, 0x34, 0x56, 0]
    order = []
    for event in bench.events:
        order += {"spi": event.data, "pins": ["pins"]}.get(event.kind, [])
    assert order[-43:] == [0x81, 0x42, "pins", *range(40)]


def test_files_survive_a_power_cut_and_can_be_replaced(start):
    bench = start("""
        with open('log', 'a') as file:
            file.write('x' * 3000)
        print(os.stat('log')[6], 'end')
    """)
    assert bench.printed() == [3000]
    bench.power_cycle()
    assert bench.printed() == [6000]
    with pytest.raises(RuntimeError, match="only while it is off"):
        bench.chip.read_files()
    bench.chip.power_off(bench.now_us)
    assert bench.chip.read_files() == {**bench.files, "log": b"x" * 6000}
    bench.chip.write_files({"main.py": b"import os; print(*os.listdir(), 'end')"})
    bench.power_cycle()
    assert bench.printed() == ["main.py"]


def test_a_flash_write_stops_the_core_but_not_the_timer(start):
    bench = start(f"""
        flash, data, pin = rp2.Flash(), bytes(512), Pin(0, Pin.IN)
        began = ticks_ms()
        flash.ioctl(6, {SPARE_BLOCK})
        level = pin.value()
        flash.writeblocks({SPARE_BLOCK}, data, 0)
        print(ticks_diff(ticks_ms(), began), level, 'end')
    """)
    bench.run_until(lambda: bench.of("flash"))
    bench.run(10)
    assert bench.now_us < bench.chip.quiet_until_us <= bench.of("flash")[0].time_us + 45_000
    bench.inputs = bench.inputs._replace(gpio=1)
    assert bench.printed() == [pytest.approx(ERASE_MS + 6, abs=1), 1]
    assert bench.data("flash") == [ERASE_MS * 1000, 6000]
    assert bench.chip.quiet_until_us == 0


def test_steps_may_be_left_out_while_it_is_quiet(start):
    program = f"sleep_ms(50); rp2.Flash().ioctl(6, {SPARE_BLOCK}); Pin(1, Pin.OUT); print('end')"
    stepped, skipped = start(program), start(program)
    skipped.run_until(lambda: skipped.chip.quiet_until_us > skipped.now_us + 30_000)
    skipped.now_us = skipped.chip.quiet_until_us
    assert skipped.printed() == stepped.printed()
    assert skipped.of("pins") == stepped.of("pins") != []


def test_a_slow_flash_is_charged_once_for_each_file_write(start):
    bench = start("""
        for name in 'ab':
            with open(name, 'w') as file:
                file.write('x' * 2000)
            sleep_ms(30)
        print('end')
    """)
    bench.chip.set_flash_stall(400)
    bench.printed()
    stalls = bench.data("flash")
    assert stalls[0] == 400_000
    assert stalls.count(400_000) == 2 < len(stalls)
    assert all(a.time_us + a.data <= b.time_us for a, b in pairwise(bench.of("flash")))


@pytest.mark.parametrize(("operation", "size", "old", "new"), [(2, 256, 255, 0), (3, 4096, 0, 255)])
def test_a_power_cut_leaves_a_page_or_sector_partly_written(start, operation, size, old, new):
    bench = start(f"""
        flash, found = rp2.Flash(), bytearray({size})
        if Pin(0, Pin.IN).value():
            flash.readblocks({SPARE_BLOCK}, found, 0)
            print(found[0], found[-1], sum(byte == {new} for byte in found), 'end')
        else:
            flash.ioctl(6, {SPARE_BLOCK})
            flash.writeblocks({SPARE_BLOCK}, bytes({size}), 0)
            flash.ioctl(6, {SPARE_BLOCK})
    """)
    bench.run_until(lambda: len(bench.of("flash")) == operation)
    stall = bench.of("flash")[-1]
    bench.step(stall.time_us + stall.data // 2 - bench.now_us)
    bench.inputs = bench.inputs._replace(gpio=1)
    bench.power_cycle()
    assert bench.printed() == [new, old, pytest.approx(size / 2, abs=1)]


def test_a_power_cut_in_any_flash_operation_leaves_the_old_file_or_the_new(start):
    old, new = b"o" * 700, b"n" * 700
    bench = start(
        "with open('new', 'w') as file: file.write('n' * 700)\n"
        "os.rename('new', 'record'); print('end')",
        {"record": old},
    )
    bench.printed()
    operations = len(bench.of("flash"))
    bench.chip.power_off(bench.now_us)
    found = []
    for operation in range(1, operations + 1):
        bench.chip.write_files(bench.files)
        bench.power_cycle()
        bench.run_until(lambda operation=operation: len(bench.of("flash")) == operation)
        bench.run(1)
        bench.chip.power_off(bench.now_us)
        found.append(bench.chip.read_files()["record"])
    assert found[0] == old
    assert set(found) <= {old, new}


RESTARTING = """
    reason = mem32[0x40058008]
    if reason:
        print(reason, open('kept').read(), 'end')
    else:
        with open('kept', 'w') as file:
            file.write('yes')
        PWM(Pin(16), freq=50, duty_ns=1_500_000)
        watchdog = WDT(timeout=200)
        sleep_ms(150)
        watchdog.feed()
        Pin(3, Pin.OUT, value=1)
        %s
"""


@pytest.mark.parametrize(
    ("ending", "cause", "reason", "after_us"),
    [
        ("while True: pass", "watchdog", 1, 200_000),
        ("sleep_ms(1000)", "watchdog", 1, 200_000),
        (f"while True: rp2.Flash().ioctl(6, {SPARE_BLOCK})", "watchdog", 1, 200_000),
        ("machine.reset()", "reset", 2, 0),
    ],
)
def test_a_restart_drops_the_outputs_and_keeps_the_flash(start, ending, cause, reason, after_us):
    bench = start(RESTARTING % ending)
    assert bench.printed() == [reason, "yes"]
    (restart,) = bench.of("restart")
    assert restart.time_us - bench.of("pins")[0].time_us == pytest.approx(after_us, abs=300)
    first = bench.events.index(restart)
    assert bench.events[first : first + 3] == [
        (restart.time_us, "restart", cause),
        (restart.time_us, "pins", (0, 0)),
        (restart.time_us, "pwm", (16, 0)),
    ]


def test_clearing_the_enable_bit_stops_the_watchdog(start):
    bench = start(RESTARTING % "mem32[0x4005b000] = 1 << 30; sleep_ms(600); print('alive end')")
    assert bench.printed() == ["alive"]
    assert not bench.of("restart")


TIMED_WRITES = """
    sleep_ms(100)
    marker = Pin(3, Pin.OUT)
    for _ in range(5):
        sys.stdout.write('x' * 100)
        marker.toggle()
    sleep_ms(1000)
    print(' end')
"""


@pytest.mark.parametrize(("host", "writes"), [("reading", 5), ("stalled", 3), ("unplugged", 5)])
def test_only_a_stalled_host_blocks_a_write(start, host, writes):
    bench = start(TIMED_WRITES)
    bench.run(60)
    bench.chip.set_host(host)
    bench.run(300)
    assert len(bench.of("pins")) - 1 == writes
    assert bench.text == ("x" * 500 if host == "reading" else "")
    bench.chip.set_host("reading")
    (received,) = bench.printed()
    assert len(received) < 500 if host == "unplugged" else len(received) == 500


def test_a_write_to_a_full_buffer_gives_up_after_half_a_second(start):
    bench = start(TIMED_WRITES)
    bench.chip.set_host("stalled")
    bench.run_until(lambda: len(bench.of("pins")) == 6)
    before, after = bench.of("pins")[-2:]
    assert after.time_us - before.time_us == pytest.approx(500_000, abs=5000)


def test_a_flood_waits_at_the_host_and_arrives_whole(start):
    flood = bytes(32 + i * 7 % 89 for i in range(5000))
    bench = start(
        """
        sleep_ms(200)
        print(sys.stdin.buffer.read(5000) == open('flood', 'rb').read(), 'end')
        """,
        {"flood": flood},
    )
    bench.chip.type(flood)
    assert bench.printed() == ["True"]


def test_ctrl_c_interrupts_a_busy_program(start):
    bench = start("while True: pass")
    bench.run(60)
    bench.chip.type(b"\x03")
    bench.run(20)
    assert "KeyboardInterrupt" in bench.text


def test_the_fast_core_changes_no_event(start):
    program = """
        import hashlib, json, math
        pin = Pin(3, Pin.OUT)
        for n in range(1, 25):
            text = json.dumps([7 ** (3 * n), math.sin(n), -n // 3, sorted(str(n ** 9))])
            print(hashlib.sha256(text).digest().hex())
            pin.toggle()
        with open('out', 'w') as file:
            file.write(text)
        print('end')
    """
    fast, plain = start(program), start(program, fast_core=False)
    assert fast.printed() == plain.printed()
    assert fast.events == plain.events


def test_boards_of_one_rig_share_nothing_and_it_outlives_a_release():
    rig = ChipRig()
    try:
        for _ in range(2):
            benches = [Bench(rig, f"print('{name} end')", {}) for name in "AB"]
            assert [bench.printed() for bench in benches] == [["A"], ["B"]]
            rig.release()
    finally:
        rig.release()


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "littlefs", None)
    with pytest.raises(UserError, match=r'pip install ".\[chip\]"'):
        ChipRig()


def test_an_empty_cache_is_explained(monkeypatch, tmp_path):
    monkeypatch.setenv("BLOCKPOST_CACHE", str(tmp_path))
    with pytest.raises(UserError, match="blockpost setup"):
        ChipRig()
