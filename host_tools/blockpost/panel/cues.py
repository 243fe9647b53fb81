"""Reads a layout's demonstration as instructions for a visitor."""

from dataclasses import dataclass, replace

from blockpost_firmware.instruments.declare import BETWEEN

from ..demo.faces import label
from ..layout.model import InstrumentPlan
from ..scenario.step import Step
from ..world.world import World
from .scene import is_unattended

_WATCH_S = 5.0
_FAR_BOX_S = 40.0
_MOMENT_S = 3.0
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
    """`kind` is what meets it: a `value` that stands, a `change` to one, a `code`, or a `staff`."""

    instruction: str
    kind: str = ""
    subject: str = ""
    value: str = ""
    control: str = ""  # what to point at; empty if the visitor has only to wait
    patience_s: float = 0  # after which it counts as met; 0 for never
    commentary: str = ""


def read_cues(world: World, steps: list[Step]) -> list[Cue]:
    cues: list[Cue] = []
    commentary: list[str] = []
    after_action = False
    for step in steps:
        if step.commentary:
            commentary = [step.commentary] if after_action else [*commentary, step.commentary]
            after_action = False
        elif cue := _read(world, step.text.split(), cues):
            after_action = after_action or bool(cue.control)
            cues.append(replace(cue, commentary=" ".join(commentary[-2:])))
    closing = commentary[-1] if commentary else ""
    return [*cues, Cue("That is one train through. Well done.", commentary=closing)]


def _read(world: World, words: list[str], earlier: list[Cue]) -> Cue | None:
    verb, name, value = [*words, "", ""][:3]
    if verb == "wait":
        return Cue("Wait a moment.", patience_s=_MOMENT_S)
    instruments = world.layout.instruments()
    path, port = (name, "") if name in instruments else name.rpartition(".")[::2]
    plan = instruments.get(path)
    if not plan:
        return None
    if is_unattended(plan):
        return _wait_for_far_box(plan, verb, port, value, earlier)
    if verb == "expect":
        return _watch(world, plan, port, words[2:])
    cue = _action(plan, verb, port, value)
    return cue and replace(cue, instruction=f"At {plan.board}, {cue.instruction}.")


def _action(plan: InstrumentPlan, verb: str, port: str, value: str) -> Cue | None:
    path, far = plan.path, plan.far_box
    name = f"{path}.{port}"
    if verb == "ring" and plan.far_end:
        text = f"ring {value} to {far} on the plunger"
        return Cue(text, "code", plan.far_end.path, value, f"{path}.plunger")
    if verb == "set" and value in ("on", "off"):
        on, off = _HANDLES.get(port, (f"hold the {label(port)}", f"let the {label(port)} go"))
        return Cue(on if value == "on" else off, "value", name, value, name)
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
    signal = world.timeline.signals.get(f"{plan.path}.{port}")
    if not signal or "for" in words or words[0] not in signal.values:
        return None
    is_slow = "within" in words or bool(plan.far_end and is_unattended(plan.far_end))
    text = f"Watch the {label(port)} at {plan.board}, until it shows {label(words[0])}."
    return Cue(text, "value", signal.name, words[0], "", _FAR_BOX_S if is_slow else _WATCH_S)


def _wait_for_far_box(
    plan: InstrumentPlan, verb: str, port: str, value: str, earlier: list[Cue]
) -> Cue | None:
    """The automatic signaller has its own ways, so only what the visitor notices is waited for."""
    near = plan.far_end
    if not near or is_unattended(near):
        return None
    if (verb, port, value) == ("set", "plunger", "on"):
        text = f"Wait for {plan.board} to hold its plunger down."
        return Cue(text, "value", f"{plan.path}.plunger", "on", "", _FAR_BOX_S)
    follows_a_ring = bool(earlier) and earlier[-1].kind == "code" and not earlier[-1].control
    if verb == "ring" and not follows_a_ring:
        return Cue(f"Listen for {plan.board}.", "code", near.path, "", "", _FAR_BOX_S)
    return None
