"""What a browser must know of a layout in order to draw it."""

from collections.abc import Callable
from typing import Any

from blockpost_firmware.instruments.declare import BETWEEN, SEALED, Input, word

from ..layout.model import InstrumentPlan, LinePlan, RoutePlan, Wiring
from ..world.world import World

#: How a port or an instrument can be worked from the panel: the names of the orders it takes.
Ways = Callable[[str], list[str]]


def describe(world: World, ways: Ways) -> dict[str, Any]:
    layout = world.layout
    instruments = layout.instruments()
    tracks = [_section(world, line) for line in layout.lines.values()]
    tracks += [_route(world, route, ways) for route in layout.routes.values()]
    placed = {path for track in tracks for path in track["instruments"]}
    tracks += [
        {"name": path, "kind": "alone", "instruments": [path], "traces": []}
        for path in instruments
        if path not in placed
    ]
    return {
        "name": layout.name,
        "instruments": {path: _instrument(world, plan, ways) for path, plan in instruments.items()},
        "tracks": tracks,
    }


def is_unattended(plan: InstrumentPlan) -> bool:
    return bool(plan.options.get("unattended"))


def _instrument(world: World, plan: InstrumentPlan, ways: Ways) -> dict[str, Any]:
    fitted = {
        name: wiring
        for name, wiring in plan.inputs.items()
        if wiring.terminals or not wiring.port.optional
    }
    shown = [w.port for w in plan.outputs.values() if w.terminals or not w.port.optional]
    return {
        "path": plan.path,
        "board": plan.board,
        "box": plan.box,
        "name": plan.name,
        "farBox": plan.far_box,
        "farEnd": plan.far_end and plan.far_end.path,
        "line": plan.line,
        "type": plan.type_name,
        "title": plan.type.TITLE,
        "unattended": is_unattended(plan),
        "codes": list(plan.code_book.items()),
        "ways": ways(plan.path),
        "inputs": {n: _input(wiring, ways(f"{plan.path}.{n}")) for n, wiring in fitted.items()},
        "outputs": [port.name for port in (*shown, *plan.readings)],
    }


def _input(wiring: Wiring, ways: list[str]) -> dict[str, Any]:
    port = wiring.port
    assert isinstance(port, Input)
    return {
        "about": port.about,
        "values": [word(value) for value in port.values if value != BETWEEN],
        "sealed": port.kind == SEALED,
        "ways": ways,
    }


def _section(world: World, line: LinePlan) -> dict[str, Any]:
    """Where the current is not known, on real wire or inside a board, the bells are traced."""
    first = line.ends[0]
    current = f"{line.name}.current"
    full_ma = max(map(abs, first.type.CURRENTS_MA))
    trace = {"signal": current, "label": f"Current in the line {line.name}", "fullMa": full_ma}
    bells = [
        {"signal": f"{end.path}.bell", "label": f"Beats from {end.far_box}"}
        for end in reversed(line.ends)
        if "bell" in end.outputs
    ]
    return {
        "name": line.name,
        "kind": "section",
        "instruments": [end.path for end in line.ends],
        "single": "staffs" in first.options or bool(first.options.get("single_line")),
        "traces": [trace] if current in world.timeline.signals else bells,
    }


def _route(world: World, route: RoutePlan, ways: Ways) -> dict[str, Any]:
    """Of the many circuits of a cable, the one that announces a train is traced."""
    exits = route.posts[::2]
    traces = [
        {"signal": f"{post.path}.approach", "label": f"Approach wire from {post.board}"}
        for post in exits
    ]
    return {
        "name": route.name,
        "kind": "route",
        "instruments": [post.path for post in route.posts],
        "ways": ways(route.name),
        "traces": [trace for trace in traces if trace["signal"] in world.timeline.signals],
    }
