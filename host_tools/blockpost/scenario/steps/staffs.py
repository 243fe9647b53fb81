"""The steps that move train staffs."""

from ...problems import BadValueError
from ...quantities import FREQUENCY, read_count
from ...world.mechanisms.staffs import LONGEST_MOVE_MS, WebbThompsonColumn
from ..names import Names, find
from ..step import Step
from ..words import Words
from .operating import press

_MOST_TRANSFERRED = 36


def withdraw(words: Words, names: Names) -> Step:
    """withdraw INSTRUMENT"""
    column = names.column(words)
    telling = f"{column.plan.board} tries to draw a staff of {column.plan.line}"
    return Step(column.withdraw, LONGEST_MOVE_MS, telling=telling)


def insert(words: Words, names: Names) -> Step:
    """insert INSTRUMENT [from LINE|forged]"""
    column = names.column(words)
    tries = f"{column.plan.board} tries to put in a"
    if words.has("forged"):
        if isinstance(column, WebbThompsonColumn):
            names.control(f"{column.plan.path}.gauge")
        return Step(column.insert_forged, LONGEST_MOVE_MS, telling=f"{tries} forged staff")
    section = column.plan.line
    if words.has("from"):
        sections = {
            each.plan.line: each.plan.line for each in names.world.mechanisms.columns.values()
        }
        section = find(words.take("the line"), sections, "section with staffs")
    telling = f"{tries} staff of {section}"
    return Step(lambda: column.insert(section), LONGEST_MOVE_MS, telling=telling)


def transfer(words: Words, names: Names) -> Step:
    """transfer INSTRUMENT N"""
    source = names.column(words)
    assert source.plan.far_end
    target = names.world.mechanisms.columns[source.plan.far_end.path]
    if not (isinstance(source, WebbThompsonColumn) and isinstance(target, WebbThompsonColumn)):
        raise BadValueError(f"{source.plan.path} has no transfer key", "Name a webb_thompson.")
    for column in (source, target):
        names.control(f"{column.plan.path}.transfer_key")
    count = read_count(words.take("the number of staffs"), 1, _MOST_TRANSFERRED)
    telling = f"The lineman carries {count} staffs from {source.plan.board} to {target.plan.board}"
    return Step(
        lambda: source.transfer(target, count), 2 * count * LONGEST_MOVE_MS, telling=telling
    )


def generate(words: Words, names: Names) -> Step:
    """generate INSTRUMENT FREQUENCY for TIME"""
    instrument = names.instrument(words)
    if "generator" not in instrument.inputs:
        raise BadValueError(
            f"{instrument.path} has no hand generator", 'A martin has one with crank = "generator".'
        )
    contact = names.control(f"{instrument.path}.generator")
    half_wave_ms = 500 / words.quantity(FREQUENCY, 0.1, 200)
    words.choice(["for"], "word")
    time_ms = words.time_ms()

    def run() -> None:
        for _ in range(round(time_ms / half_wave_ms / 2)):
            press(names.world, contact, half_wave_ms, half_wave_ms)

    return Step(run, time_ms, telling=f"{instrument.board} turns the generator")
