"""Whatever a host types, the board answers in JSON and keeps running."""

import json
from functools import cache

from hypothesis import given
from hypothesis import strategies as st

from blockpost.layout.reader import load_layout
from blockpost.world.world import World
from campaign.parsers.mutations import AWKWARD, promptly, rig_named, seeded
from support import SCENARIOS

LAYOUT = SCENARIOS / "layouts" / "tyer_assorted.toml"  # A allows remote operation, and B does not
_PATIENCE_US = 120_000_000
_CTRL_C = b"\x03"


def started(rig):
    world = World(load_layout(LAYOUT))
    world.start(rig)
    return world


def ask(world, board, typed):
    """All that the board has to say, up to its answer to a `sync` that follows."""
    board.console.unread.clear()
    board.type(typed + b"\rping\rsync end_of_test\r")
    assert world.run(_PATIENCE_US, until=lambda: board.console.take_line_with("end_of_test"))
    return [json.loads(line) for line in board.console.unread]


@cache
def usages():
    world = started(rig_named("sim"))
    replies = ask(world, world.boards["A"], b"help")
    return [usage.split() for usage in next(r for r in replies if "commands" in r)["commands"]]


@st.composite
def commands(draw, instrument):
    ports = ("plunger", "commutator", "bell", "upper_needle", "lineman_key", "heard", "fault")
    fitting = {
        "INSTRUMENT": [instrument],
        "PORT": [f"{instrument}.{port}" for port in ports],
        "VALUE": ["on", "off", "line_clear", "between"],
        "WAY": ["positive", "negative", "reduced", "listen", "open"],
    }
    command, *arguments = draw(st.sampled_from(usages()))
    words = [command]
    for argument in arguments:
        fits = st.sampled_from(fitting.get(argument, ["0", "1", "20", "32768"]))
        words.append(draw(st.one_of(fits, fits, st.sampled_from(AWKWARD))))
    return " ".join(words).encode()


def typing(instrument):
    rubbish = st.binary(max_size=200).map(lambda typed: typed.replace(_CTRL_C, b""))
    return st.lists(st.one_of(commands(instrument), commands(instrument), rubbish), max_size=8)


def type_lines(rig, name, lines):
    """Returns what moved at the pins meanwhile."""
    try:
        world = started(rig)
        world.run(500_000)
        moved = []
        for device in world.devices.values():
            device.signal.watchers.append(lambda device=device: moved.append(device.signal.name))
        with promptly():
            replies = ask(world, world.boards[name], b"\r".join(lines))
        assert any(reply.get("command") == "ping" for reply in replies)
        assert not [e for e in world.timeline.history if e.kind in ("halted", "restart")]
        return moved
    finally:
        rig.release()


@seeded(20)
@given(typing("to_B"))
def test_with_remote_operation(lines):
    type_lines(rig_named("sim"), "A", lines)


@seeded(3)
@given(typing("to_B"), typing("to_B"))
def test_on_micropython(first, second):
    type_lines(rig_named("micropython"), "A", first + second)


@seeded(20)
@given(typing("to_A"))
def test_without_remote_operation_nothing_moves(lines):
    assert type_lines(rig_named("sim"), "B", lines) == []
