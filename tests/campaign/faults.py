"""What goes wrong. Each kind is an actor that strikes once, and mends what it broke."""

from blockpost_firmware.instruments.declare import SEALED, TRACK

_SLOWEST_ERASE_MS = 400
_LONGEST_SURGE_MS = 25  # from the 30 ms of qualify_time, no line code can tell one from a beat


def _inputs(stage):
    return {
        f"{plan.path}.{name}": wiring.port.kind
        for plan in stage.world.layout.instruments().values()
        for name, wiring in plan.inputs.items()
        if f"{plan.path}.{name}" in stage.world.controls
    }


def _line_end(stage):
    line = stage.pick(stage.world.lines.values())
    return line.plan.name, stage.pick(line.plan.ends)


def _sign(stage):
    return stage.pick("+-")


def spikes(stage):
    """On any input, treadles and sealed keys included."""
    for _ in range(stage.pick((1, 3, 10))):
        stage.do(f"spike {stage.pick(_inputs(stage))} for {stage.pick((0.2, 0.5, 1))} ms")
        yield stage.between(5, 50)


def chatter(stage):
    """A closed contact that keeps opening: dirty wheels, or a worn button."""
    closed = [
        (port, kind)
        for port, kind in _inputs(stage).items()
        if stage[port] == "on" and kind != SEALED and not port.endswith("_proof")
    ]
    if not closed:
        return False
    port, kind = stage.pick(closed)
    longest_ms = 40 if kind == TRACK or port.endswith("plunger") else 5
    for _ in range(stage.pick((3, 10, 30))):
        if stage[port] == "on":
            stage.do(f"spike {port} for {stage.between(1, longest_ms):.1f} ms")
        yield stage.between(5, 40)


def surge(stage):
    line, end = _line_end(stage)
    size_ma = stage.pick((40, 50, 70, 100, 125, 300, 5000))
    where = stage.pick(("", f" at {end.board}"))
    time_ms = stage.between(1, _LONGEST_SURGE_MS)
    stage.do(f"line {line} surge {_sign(stage)}{size_ma} mA for {time_ms:.1f} ms{where}")
    yield 50


def adc_noise(stage):
    """Wild single readings and mains hum, on top of the noise that the ADC always has."""
    line, end = _line_end(stage)
    if stage.chance(0.3):
        size_ma, hz = stage.between(2, 15), stage.pick((50, 60))
        stage.do(f"line {line} surge {size_ma:.0f} mA for 200 ms alternating {hz} Hz")
        return
    for _ in range(10):
        size = f"{_sign(stage)}{stage.between(5, 300):.0f} mA"
        stage.do(f"line {line} surge {size} for 0.9 ms at {end.board}")
        yield stage.between(10, 60)


def bad_line(stage):
    """One fault at a time: a leak can hide a weak battery from the end that sends."""
    world = stage.world
    if world.lines:
        line, _ = _line_end(stage)
        ohm = 10 ** stage.between(1, 3.7)
        faults = ("cut", "short", f"leakage {ohm:.0f} ohm", f"resistance {ohm:.0f} ohm")
        fault = stage.pick((*faults, f"battery {stage.between(10, 160):.0f} %"))
    else:
        line, cable = stage.pick(world.mechanisms.cables.items())
        fault = f"cut {stage.pick(['', *cable.wires])}".strip()
    stage.do(f"line {line} {fault}")
    yield stage.pick((10, 100, 1000, 5000)) * stage.between(0.5, 1.5)
    stage.do(f"line {line} whole")


def slow_flash(stage):
    board = stage.pick(stage.world.boards)
    stall_ms = stage.pick((_SLOWEST_ERASE_MS, stage.between(10, _SLOWEST_ERASE_MS)))
    stage.do(f"flash {board} stall {stall_ms:.0f} ms")
    yield stage.between(1000, 15_000)
    stage.do(f"flash {board} stall 0 ms")


def both_key(stage):
    _, end = _line_end(stage)
    plungers = [f"{end.path}.plunger", f"{end.far_end.path}.plunger"]
    for value in ("on", "off"):
        stage.random.shuffle(plungers)
        for plunger in plungers:
            stage.set(plunger, value)
            yield stage.pick((0, 3, 30, 100)) * stage.between(0, 1.5)


def hammering(stage):
    """A plunger worked as fast as a contact can go, or taped down."""
    _, end = _line_end(stage)
    plunger = f"{end.path}.plunger"
    if stage.chance(0.2):
        yield from stage.press(plunger, stage.between(2000, 35_000))
        return
    period_ms = stage.between(30, 100)
    for _ in range(40):
        yield from stage.press(plunger, period_ms / 2)
        yield period_ms / 2


def power_cut(stage):
    """Half are aimed at a flash write. The ticks wrap 3 s after each start, so in mid-work."""
    board = stage.pick(stage.world.boards)
    if stage.chance(0.5):
        yield from stage.until(lambda: stage[f"{board}.flash"] == "writing", 3000)
    # Like those of the original, the rails of a dead post cannot tell that a train has gone by.
    trains = [name for track in stage.world.mechanisms.tracks.values() for name in track.trains]
    for train in trains:
        stage.do(f"train {train} halt")
    stage.do(f"power {board} off")
    off_ms = stage.pick((10, 300, 3000)) * stage.between(0.5, 1.5)
    if trains:
        stage.do(f"wait {off_ms:.0f} ms")
    else:
        yield off_ms
    stage.do(f"power {board} on")
    for train in trains:
        stage.do(f"train {train} go")


def kinds_for(world):
    anywhere = [spikes, chatter, bad_line, slow_flash, power_cut]
    return anywhere + ([surge, adc_noise, both_key, hammering] if world.lines else [])


def keep_striking(stage, kind, every_ms):
    while True:
        yield stage.random.expovariate(1 / every_ms)
        struck = yield from kind(stage)
        stage.tally[kind.__name__] += struck is not False


def mend_all(stage):
    world = stage.world
    for line in [*world.lines, *world.mechanisms.cables]:
        stage.do(f"line {line} whole")
    for board in world.boards:
        stage.do(f"flash {board} stall 0 ms")
        stage.do(f"power {board} on")
