"""The steps that make things go wrong."""

from blockpost_firmware.storage import files

from ...build.board_files import data_files
from ...layout.lines import HIGHEST_RESISTANCE_OHM
from ...quantities import CURRENT, RESISTANCE, SHARE
from ...world.board import Board
from ...world.line import Line
from ..names import Names, find
from ..step import Step
from ..words import Words

_LARGEST_SURGE_MA = 100_000
_BOOT_MS = 2000


def power(words: Words, names: Names) -> Step:
    """power BOARD on|off"""
    board = names.board(words)
    if words.choice(("on", "off"), "state") == "off":
        return Step(board.power_off, telling=f"{board.plan.name} loses its power")
    telling = f"{board.plan.name} gets its power back"
    return Step(lambda: names.world.power_on([board]), _BOOT_MS, telling=telling)


def line(words: Words, names: Names) -> Step:
    """line LINE cut|short|reversed|whole, or resistance R, leakage R, battery P %,
    or surge CURRENT for TIME [at BOARD]"""
    wire = names.line(words)
    kinds = ("cut", "short", "reversed", "whole", "resistance", "leakage", "battery", "surge")
    kind = words.choice(kinds, "condition")
    if kind == "surge":
        return _surge(words, names, wire)
    if kind == "whole":
        return Step(wire.mend, telling=f"The line {wire.plan.name} is mended")
    attribute = kind
    value: float = True
    if kind == "battery":
        attribute, value = "battery_share", words.quantity(SHARE, 0, 300) / 100
    elif kind in ("resistance", "leakage"):
        lowest_ohm = 1 if kind == "leakage" else 0
        attribute = f"{kind}_ohm"
        value = words.quantity(RESISTANCE, lowest_ohm, HIGHEST_RESISTANCE_OHM)

    def run() -> None:
        setattr(wire.condition, attribute, value)
        wire.solve()

    return Step(run, telling=f"A fault on the line {wire.plan.name}: {kind}")


def _surge(words: Words, names: Names, wire: Line) -> Step:
    current_ma = words.quantity(CURRENT, -_LARGEST_SURGE_MA, _LARGEST_SURGE_MA)
    words.choice(["for"], "word")
    time_ms = words.time_ms(0.001)
    ends = wire.ends
    if words.has("at"):
        by_board = {end.board.plan.name: end for end in ends}
        ends = [find(words.take("the board"), by_board, "end of this line")]

    def run() -> None:
        wire.surge(ends, current_ma)
        names.world.run(time_ms * 1000)
        wire.surge(ends, 0)

    return Step(run, time_ms, telling=f"A foreign current strikes the line {wire.plan.name}")


def spike(words: Words, names: Names) -> Step:
    """spike PORT for TIME"""
    control = names.control(words.take("the port"))
    words.choice(["for"], "word")
    length_us = round(words.time_ms(0.001) * 1000)

    def run() -> None:
        control.spike(length_us)
        names.world.run(length_us)

    return Step(run, length_us / 1000)


def flash(words: Words, names: Names) -> Step:
    """flash BOARD stall TIME, or damage|erase config|spare_config|INSTRUMENT, or rebuild"""
    board = names.board(words)
    kind = words.choice(("stall", "damage", "erase", "rebuild"), "action")
    if kind == "stall":
        stall_ms = round(words.time_ms(0, 10_000))
        return Step(lambda: board.processor.set_flash_stall(stall_ms))
    if kind == "rebuild":
        return Step(lambda: _copy_build(names, board))
    paths = {name: files.record_path(files.RECORDS, name) for name in board.plan.instruments}
    paths |= {"config": files.CONFIG, "spare_config": files.SPARE_CONFIG}
    path = find(words.take("the file"), paths, "file")
    return Step(lambda: _spoil(board, path, erase=kind == "erase"))


def _copy_build(names: Names, board: Board) -> None:
    board.power_off()
    built = data_files(names.world.layout, board.plan)
    board.processor.write_files(board.processor.read_files() | built)


def _spoil(board: Board, path: str, erase: bool) -> None:
    board.power_off()
    stored = board.processor.read_files()
    content = bytearray(stored.pop(path, b""))
    if content and not erase:
        content[len(content) // 2] ^= 1
        stored[path] = bytes(content)
    board.processor.write_files(stored)
