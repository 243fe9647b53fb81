"""Reads the steps of a scenario as instructions for a visitor."""

from dataclasses import dataclass, replace

from blockpost_firmware.instruments.declare import BETWEEN

from ..demo.faces import label
from ..layout.model import InstrumentPlan
from ..scenario.words import Words
from ..world.world import World
from .scene import is_unattended

_WATCH_S = 5.0
_HANDLES = {
    "plunger": ("hold the plunger down", "let the plunger go"),
    "catch": ("lift the catch handle", "let the catch handle go"),
    "crank": ("turn the crank, and keep it turning", "stop cranking"),
    "interrupter": ("press the pointer hard over", "let the pointer go"),
    "terminus_key": ("lift the terminus key", "lower the terminus key"),
}
_TRAINS = {"treadle": "let the train leave for {}", "arrival_treadle": "let the train in from {}"}


@dataclass(frozen=True)
class Cue:
    """`kind` is what meets it: a `value` that stands, a `change`, a `code`, or a `staff`."""

    instruction: str
    kind: str = ""
    subject: str = ""
    value: str = ""
    control: str = ""  # what to point at; empty if the visitor has only to wait
    patience_s: float = 0  # after which it counts as met; 0 for never
    commentary: str = ""


# As in the scenario: the next signal may clear only behind the last wheel.
_TRAIN_PASSES = Cue("Watch the train go.", patience_s=2.6)


def read_cues(world: World, script: list[str]) -> list[Cue]:
    cues: list[Cue] = []
    commentary: list[str] = []
    has_acted = False
    for line in script:
        if line.startswith("say "):
            commentary = [*([] if has_acted else commentary[-1:]), line.removeprefix("say ")]
            has_acted = False
        elif cue := _read(world, line.split()):
            has_acted = has_acted or cue.kind != "value" or bool(cue.control)
            made = [cue, _TRAIN_PASSES] if line.startswith("pass ") else [cue]
            cues += [replace(each, commentary=" ".join(commentary)) for each in made]
    signals = world.timeline.signals
    if not cues or any(cue.kind == "value" and cue.subject not in signals for cue in cues):
        return []  # it is for another pattern of the instrument
    return [*cues, Cue("Well done.", commentary=commentary[-1])]


def _read(world: World, words: list[str]) -> Cue | None:
    verb, name, value = [*words, "", ""][:3]
    if verb == "wait":
        return Cue("Wait a moment.", patience_s=Words(" ".join(words[1:])).time_ms() / 1000)
    instruments = world.layout.instruments()
    path, port = (name, "") if name in instruments else name.rpartition(".")[::2]
    plan = instruments.get(path)
    if not plan or is_unattended(plan):
        return None
    if verb == "expect":
        return _watch(world, plan, port, words[2:])
    cue = _action(plan, verb, port, value)
    return cue and replace(cue, instruction=f"At {plan.box}, {cue.instruction}.")


def _action(plan: InstrumentPlan, verb: str, port: str, value: str) -> Cue | None:
    path, far = plan.path, plan.far_box
    name = f"{path}.{port}"
    if verb == "ring" and plan.far_end:
        text = f"ring {value} to {far} on the plunger"
        return Cue(text, "code", plan.far_end.path, value, f"{path}.plunger")
    if verb == "set" and value in ("on", "off"):
        on, off = _HANDLES.get(port, (f"hold the {label(port)}", f"let the {label(port)} go"))
        return Cue(on if value == "on" else off, "value", name, value, f"{name}:latch")
    if verb == "set" and value != BETWEEN:
        text = f"move the {label(port)} to {label(value)}"
        return Cue(text, "value", name, value, f"{name}={value}")
    if verb == "tap":
        return Cue(f"press the {label(port)}", "change", name, "on", name)
    if verb == "pass" and not port:
        text = f"run a train past the {plan.name} signal"
        return Cue(text, "change", f"{path}.rail_2", "on", f"{path}:pass")
    if verb == "pass":
        text = _TRAINS.get(port, "run a train over the treadle").format(far)
        return Cue(text, "change", name, "on", name)
    if verb in ("withdraw", "insert"):
        doing = "draw a staff from" if verb == "withdraw" else "put the staff into"
        return Cue(f"try to {doing} the column for {far}", "staff", path, "", f"{path}:{verb}")
    return None


def _watch(world: World, plan: InstrumentPlan, port: str, words: list[str]) -> Cue | None:
    """The next move may be too early until this has come about."""
    value, takes_time = words[0], "within" in words
    if port == "heard" and takes_time:
        return Cue(f"Listen for {value} from {plan.far_box}.", "code", plan.path, value)
    signal = world.timeline.signals.get(f"{plan.path}.{port}")
    if not signal or "for" in words or value not in signal.values:
        return None
    text = f"Watch the {label(port)} at {plan.box}, until it shows {label(value)}."
    if port == "held":
        text = f"Wait for {plan.far_box} to hold its plunger down."
    return Cue(text, "value", signal.name, value, patience_s=0 if takes_time else _WATCH_S)
