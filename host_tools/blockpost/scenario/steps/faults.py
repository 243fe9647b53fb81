"""The steps that make things go wrong."""

from blockpost_firmware.storage import files

from ...build.board_files import data_files
from ...world.board import Board
from ..names import Names, find
from ..step import Step
from ..words import Words

_BOOT_MS = 2000


def power(words: Words, names: Names) -> Step:
    """power BOARD on|off"""
    board = names.board(words)
    if words.choice(("on", "off"), "state") == "off":
        return Step(board.power_off, telling=f"{board.plan.name} loses its power")
    telling = f"{board.plan.name} gets its power back"
    return Step(lambda: names.world.power_on([board]), _BOOT_MS, telling=telling)


def lamp(words: Words, names: Names) -> Step:
    """lamp POST white|green|red_1|red_2 failed|whole"""
    post = names.post(words)
    name = words.choice(post.lamps, "lamp")
    state = words.choice(("failed", "whole"), "state")
    telling = f"At {post.path}, the lamp {name}: {state}"
    return Step(lambda: post.set_lamp_failed(name, state == "failed"), telling=telling)


def relay(words: Words, names: Names) -> Step:
    """relay POST stuck|free"""
    post = names.post(words)
    names.control(f"{post.path}.relay_proof")
    state = words.choice(("stuck", "free"), "state")
    telling = f"The block relay of {post.path} is {state}"
    return Step(lambda: post.set_relay_stuck(state == "stuck"), telling=telling)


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
