"""The steps of a signaller at work."""

from blockpost_firmware.rhythm import LONGEST_PAUSE_MS

from ...layout.code_books import code_text, read_code
from ...problems import BadValueError
from ...world.controls import Control
from ...world.world import World
from ..names import Names
from ..step import Step
from ..words import Words

_SET_MS = 100
_TAP_MS = 150
_BEAT_MS = 250
_LONGEST_PRESS_MS = 150
_GAP_IN_BEATS = 3
_FASTEST_BEAT_ON_USB_MS = 200
_REPORT_MS = 100


def press(world: World, control: Control, down_ms: float, up_ms: float) -> None:
    control.set("on")
    world.run(down_ms * 1000)
    control.set("off")
    world.run(up_ms * 1000)


def say(words: Words, names: Names) -> Step:
    """say TEXT"""
    return Step(lambda: None, commentary=words.rest("the text") if words else "")


def set_input(words: Words, names: Names) -> Step:
    """set PORT VALUE [now]"""
    control = names.control(words.take("the port"))
    value = words.choice(control.signal.values, "value")
    pause_ms = 0 if words.has("now") else _SET_MS

    def run() -> None:
        control.set(value)
        names.world.run(pause_ms * 1000)

    board, _, port = control.signal.name.split(".")
    return Step(run, pause_ms, telling=f"{board} sets the {port} to {value}".replace("_", " "))


def tap(words: Words, names: Names) -> Step:
    """tap PORT"""
    control = names.switch(words.take("the port"))
    board, _, port = control.signal.name.split(".")
    telling = f"{board} presses the {port.replace('_', ' ')}"
    return Step(lambda: press(names.world, control, _TAP_MS, _TAP_MS), 2 * _TAP_MS, telling=telling)


def ring(words: Words, names: Names) -> Step:
    """ring INSTRUMENT CODE [beat TIME] [gap TIME] [hold TIME]"""
    instrument = names.instrument(words)
    if "plunger" not in instrument.inputs:
        raise BadValueError(f"{instrument.path} has no bell", "Ring an instrument that has one.")
    plunger = names.control(f"{instrument.path}.plunger")
    groups = read_code(words.take("the bell code"))
    beat_ms = words.time_ms(40, 10_000) if words.has("beat") else _BEAT_MS
    gap_ms = words.time_ms(beat_ms, 30_000) if words.has("gap") else _GAP_IN_BEATS * beat_ms
    down_ms = min(_LONGEST_PRESS_MS, beat_ms / 2)
    last_ms = words.time_ms(1) if words.has("hold") else down_ms
    periods_ms = [ms for beats in groups for ms in [beat_ms] * (beats - 1) + [gap_ms]][:-1]
    presses = [(down_ms, period_ms - down_ms) for period_ms in periods_ms]
    presses.append((last_ms, max(0, LONGEST_PAUSE_MS - last_ms) + _REPORT_MS))

    def run() -> None:
        for pressed_ms, released_ms in presses:
            press(names.world, plunger, pressed_ms, released_ms)

    telling = f"{instrument.board} beats {code_text(groups)} on the plunger"
    too_fast = "beat as fast as that" if beat_ms < _FASTEST_BEAT_ON_USB_MS else ""
    return Step(run, sum(map(sum, presses)), telling=telling, beyond_usb=too_fast)


def wait(words: Words, names: Names) -> Step:
    """wait TIME"""
    time_ms = words.time_ms()
    return Step(lambda: names.world.run(time_ms * 1000), time_ms)
