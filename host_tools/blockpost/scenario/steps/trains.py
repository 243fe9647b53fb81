"""The steps that move trains."""

from blockpost_firmware.feeds.protocol import OFF, ON, UNKNOWN
from blockpost_firmware.instruments.declare import TRACK, Input

from ...layout.toml_table import read_name
from ...problems import BadValueError, suggest
from ...quantities import LENGTH, SPEED
from ...world.feeding import keep_feeding
from ...world.mechanisms.posts import SignalPost
from ...world.mechanisms.trains import LONGEST_TRAIN_M, SHORTEST_TRAIN_M, Train
from ...world.world import World
from ..names import Names, find
from ..step import Step
from ..words import Words
from .operating import press

_AXLES_MS = ((60, 90), (60, 340), (60, 90), (60, 0))  # two bogies: on the treadle, and off it
_RAIL_MS = 300
_AFTER_MS = 2000
_PASS_MS = 3000
_FEED_MS = 100
_LENGTH_M = 60.0
_SPEED_M_S = 10.0


def feed_track(words: Words, names: Names) -> Step:
    """feed PORT on|off|unknown"""
    path = names.control(words.take("the port")).signal.name
    if path not in names.world.layout.bridge.jmri.inputs:
        raise BadValueError(
            f"{path} is not fed by the bridge", "Use `set`, or list it in [bridge.jmri.inputs]."
        )
    value = words.choice((ON, OFF, UNKNOWN), "value")

    def run() -> None:
        keep_feeding(names.world, path, value)
        names.world.run(_FEED_MS * 1000)

    return Step(run, _FEED_MS)


def pass_train(words: Words, names: Names) -> Step:
    """pass PORT, or pass POST"""
    name = words.take("the treadle or the post")
    world = names.world
    if name.count(".") < 2 and world.mechanisms.posts:
        post = find(name, world.mechanisms.posts, "post")
        return Step(
            lambda: _over_rails(world, post), _PASS_MS, telling=f"A train passes {post.path}"
        )
    if name.count(".") < 2:
        raise BadValueError(f"{name} is not a treadle", suggest(name, _treadles(world)))
    treadle = names.switch(name)

    def run() -> None:
        for on_ms, off_ms in _AXLES_MS:
            press(world, treadle, on_ms, off_ms)
        world.run(_AFTER_MS * 1000)

    board, _, port = treadle.signal.name.split(".")
    return Step(run, _PASS_MS, telling=f"A train runs over the {port.replace('_', ' ')} at {board}")


def _treadles(world: World) -> list[str]:
    return [
        f"{path}.{name}"
        for path, instrument in world.layout.instruments().items()
        for name, wiring in instrument.inputs.items()
        if isinstance(wiring.port, Input) and wiring.port.kind == TRACK
    ]


def _over_rails(world: World, post: SignalPost) -> None:
    first, second = post.rails
    for rail, value in ((first, "on"), (second, "on"), (first, "off")):
        rail.set(value)
        world.run(_RAIL_MS * 1000)
    second.set("off")
    world.run(_AFTER_MS * 1000)


def train(words: Words, names: Names) -> Step:
    """train NAME enter [ROUTE] [length L] [speed V], or train NAME halt|go|overrun|lift"""
    tracks = names.world.mechanisms.tracks
    if not tracks:
        raise BadValueError("this layout has no route for a train to run on", "Use `pass`.")
    name = read_name(words.take("the train's name"))
    action = words.choice(("enter", "halt", "go", "overrun", "lift"), "action")
    known = {each: found for track in tracks.values() for each, found in track.trains.items()}
    if action == "enter":
        return _enter(words, names, name, known)
    found = find(name, known, "train")
    run, telling = {
        "halt": (found.halt, "stops"),
        "go": (found.go, "goes on"),
        "overrun": (lambda: found.go(overrun=True), "ignores the next signal"),
        "lift": (found.lift, "is lifted off the track"),
    }[action]
    return Step(run, telling=f"Train {name} {telling}")


def _enter(words: Words, names: Names, name: str, known: dict[str, Train]) -> Step:
    tracks = names.world.mechanisms.tracks
    track = next(iter(tracks.values()))
    if len(tracks) > 1 or (words and words.peek().casefold() not in ("length", "speed")):
        track = find(words.take("the route"), tracks, "route")
    name = next((each for each in known if each.casefold() == name.casefold()), name)
    if name in known and name not in track.trains:
        raise BadValueError(f"train {name} belongs to another route", "Give this one its own name.")
    length_m, speed_m_s = _LENGTH_M, _SPEED_M_S
    if words.has("length"):
        length_m = words.quantity(LENGTH, SHORTEST_TRAIN_M, LONGEST_TRAIN_M)
    if words.has("speed"):
        speed_m_s = words.quantity(SPEED, 0.5, 40)
    found = track.train(name)
    telling = f"Train {name} comes up to the first signal"
    return Step(lambda: found.enter(length_m, speed_m_s), telling=telling)
