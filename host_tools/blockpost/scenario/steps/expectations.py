"""The `expect` step, in all of its forms."""

import re
from collections.abc import Callable

from blockpost_firmware.instruments.declare import NONE

from ...layout.code_books import code_text, read_code
from ...problems import quote
from ...quantities import CURRENT, SHARE, read_count
from ...world.console import Console
from ...world.devices import Device, Meter
from ...world.timeline import Signal
from ...world.world import World
from ..names import Names, find
from ..step import ExpectationError, Step
from ..words import Words

_WITHIN_MS = 500
_STRAGGLER_MS = 10  # long enough for one more stroke that is already on its way
_CURRENT_TOLERANCE = 0.05
_AT_THE_PINS = "watch the pins themselves"
_LARGEST_COUNT = 1_000_000


def expect(words: Words, names: Names) -> Step:
    """expect PORT [not] VALUE [within TIME] [for TIME], or expect PORT strokes N"""
    name = words.take("the port")
    form = words.peek().casefold()
    if form == "says":
        consoles = {f"{name}.console": b.console for name, b in names.world.boards.items()}
        step = _says(words, names.world, find(name, consoles, "console"))
    elif form == "strokes":
        step = _strokes(words, names.world, names.device(name))
        step.beyond_usb = _AT_THE_PINS if names.device(name).is_pulsed else ""
    elif form in ("on_time", "duty"):
        step = _coil_limit(words, names.device(name))
        step.beyond_usb = _AT_THE_PINS
    else:
        signal = names.signal(name)
        step = _value(words, names.world, signal)
        step.beyond_usb = unseen_on_usb(signal)
    step.is_expectation = True
    return step


def unseen_on_usb(signal: Signal) -> str:
    if signal.unit:
        return "measure a line's current"
    return _AT_THE_PINS if signal.name.endswith((".fed", ".flash")) else ""


def _times(words: Words) -> tuple[float, float]:
    """How long it may take to come true, and how long it must then stay so."""
    within_ms = words.time_ms() if words.has("within") else None
    for_ms = words.time_ms() if words.has("for") else None
    if within_ms is None:
        within_ms = words.time_ms() if words.has("within") else _WITHIN_MS if for_ms is None else 0
    return within_ms, for_ms or 0


def _value_test(words: Words, signal: Signal) -> tuple[str, Callable[[str], bool]]:
    if signal.unit == CURRENT.unit:
        wanted_ma = words.quantity(CURRENT, -1e6, 1e6)
        slack_ma = max(1, abs(wanted_ma) * _CURRENT_TOLERANCE)
        return f"{wanted_ma:g} mA", lambda value: abs(int(value) - wanted_ma) <= slack_ma
    if signal.values:
        wanted = words.choice(signal.values, "value")
    elif signal.name.endswith(".heard"):
        wanted = NONE if words.has(NONE) else code_text(read_code(words.take("the bell code")))
    else:
        wanted = str(read_count(words.take("the number"), 0, _LARGEST_COUNT))
    return wanted, lambda value: value == wanted


def _first_value(
    world: World, signal: Signal, test: Callable[[str], bool], ms: float
) -> str | None:
    """Wait for a value that passes the test, however briefly it stands."""
    found = [signal.value] if test(signal.value) else []

    def watch(changed: Signal) -> None:
        if changed is signal and test(signal.value):
            found.append(signal.value)

    world.timeline.signal_watchers.append(watch)
    world.run(ms * 1000, until=lambda: bool(found))
    world.timeline.signal_watchers.remove(watch)
    return found[0] if found else None


def _value(words: Words, world: World, signal: Signal) -> Step:
    negated = words.has("not")
    wanted, matches = _value_test(words, signal)
    within_ms, for_ms = _times(words)
    expected = f"{signal.name} {'not ' if negated else ''}{wanted}"

    def run() -> None:
        if _first_value(world, signal, lambda v: matches(v) != negated, within_ms) is None:
            timing = f"within {within_ms:g} ms" if within_ms else "from now"
            raise ExpectationError(f"{expected} {timing}", str(signal))
        if not for_ms:
            return
        began_us = world.timeline.now_us
        wrong = _first_value(world, signal, lambda v: matches(v) == negated, for_ms)
        if wrong is not None:
            lasted_ms = (world.timeline.now_us - began_us) / 1000
            raise ExpectationError(
                f"{expected} for {for_ms:g} ms", f"{wrong} after {lasted_ms:g} ms"
            )

    return Step(run, within_ms + for_ms)


def _strokes(words: Words, world: World, device: Device) -> Step:
    words.take("strokes")
    wanted = read_count(words.take("the number of strokes"), 0, _LARGEST_COUNT)
    within_ms, for_ms = _times(words)

    def run() -> None:
        world.run(within_ms * 1000, until=lambda: device.strokes >= wanted)
        if device.strokes == wanted:
            world.run((for_ms or _STRAGGLER_MS) * 1000, until=lambda: device.strokes > wanted)
        counted, device.strokes = device.strokes, 0
        if counted != wanted:
            raise ExpectationError(f"{device.signal.name} strokes {wanted}", f"strokes {counted}")

    return Step(run, within_ms + for_ms)


def _coil_limit(words: Words, device: Device) -> Step:
    figure = words.take("the figure").casefold()
    words.choice(["below"], "word")
    if figure == "duty":
        limit, unit, take = words.quantity(SHARE, 0, 100), "%", Meter.take_duty_percent
    else:
        limit, unit, take = words.time_ms(), "ms", Meter.take_on_time_ms

    def run() -> None:
        worst = max(take(meter) for meter in device.meters)
        if worst >= limit:
            expected = f"{device.signal.name} {figure} below {limit:g} {unit}"
            raise ExpectationError(expected, f"{worst:.1f} {unit}")

    return Step(run)


def _says(words: Words, world: World, console: Console) -> Step:
    words.take("says")
    text = words.rest("the text")
    within_ms: float = _WITHIN_MS
    if timed := re.fullmatch(r"(.+)\swithin\s+(\d[\d.]*\s*\w+)", text, re.IGNORECASE):
        text, within_ms = timed[1].strip(), Words(timed[2]).time_ms()

    def run() -> None:
        if not world.run(within_ms * 1000, until=lambda: console.take_line_with(text)):
            last = "\n          ".join(list(console.unread)[-3:]) or "nothing"
            raise ExpectationError(f"the console says {quote(text)} within {within_ms:g} ms", last)

    return Step(run, within_ms)
