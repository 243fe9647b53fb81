"""Layouts, wiring and stored records depend on what a type declares, so no change may slip in."""

import importlib
import itertools
from pathlib import Path

from instruments.rule_book import text_of, type_and_options

DECLARATIONS = Path(__file__).with_name("declarations.txt")


def declare():
    return importlib.import_module("blockpost_firmware.instruments.declare")


def describe(item, plain):
    """Its name, and whatever sets it apart from a plain one. `about` is prose."""
    words = [
        f"{name}={'/'.join(map(text_of, value)) if type(value) is tuple else text_of(value)}"
        for name, value in vars(item).items()
        if name not in ("name", "about") and repr(value) != repr(getattr(plain, name, ...))
    ]
    return " ".join([item.name, *words])


def declared_by(heading):
    type_name, *settings = heading.split()
    kind, options = type_and_options(type_name, [setting.split("=") for setting in settings])
    words = declare()
    yield f"title {kind.TITLE}"
    yield f"type book={kind.CODE_BOOK} mA={kind.CURRENTS_MA} long={kind.LONG_CURRENTS}"
    yield " ".join(["shares", *kind.SHARES])
    for label, items, plain in (
        ("input", kind.inputs_for(options), words.Input("", "")),
        ("output", kind.outputs_for(options), words.Output("", "")),
        ("reading", kind.READINGS, words.Port("", "")),
        ("option", kind.OPTIONS, words.Option("", "", "", ...)),
        ("stored", kind.STORED, words.Stored("")),
    ):
        yield from (f"{label} {describe(item, plain)}" for item in items)


def describe_all(headings):
    """A type's later variants list only the lines that they add (+) and lack (-)."""
    lines = []
    for _, variants in itertools.groupby(headings, key=lambda heading: heading.split()[0]):
        first, *others = variants
        usual = list(declared_by(first))
        lines += [f"== {first}", *usual]
        for heading in others:
            own = list(declared_by(heading))
            lines += [f"== {heading}", *[f"+ {line}" for line in own if line not in usual]]
            lines += [f"- {' '.join(line.split()[:2])}" for line in usual if line not in own]
    return lines


def test_each_type_declares_what_is_on_record():
    lines = [line for line in DECLARATIONS.read_text(encoding="utf-8").splitlines() if line]
    assert describe_all([line[3:] for line in lines if line.startswith("== ")]) == lines


def test_what_is_left_out_of_a_declaration():
    words = declare()
    plain = words.Input("a", "b"), words.Output("a", "b"), words.Option("a", "b", "c", 1)
    assert [describe(item, None) for item in (*plain, words.Stored("a"))] == [
        "a values=off/on optional=off rest=off open_value=off kind=contact unwired=None delay_ms=0",
        "a values=off/on optional=off rest=off essential=off max_on_ms=0 duty_percent=50 safe=off "
        "kind=steady drive=lamps",
        "a kind=c default=1 low=0 high=0 choices= from_route=off",
        "a values=off/on",
    ]
    assert [item.about for item in plain] == ["b"] * 3
    assert describe(words.Port("a", "b"), None) == "a values=off/on optional=off rest=off"


def test_values_as_users_write_them():
    assert [declare().word(value) for value in (True, False, 1, 0)] == ["on", "off", "1", "0"]


def test_staffs_must_fit_their_slots():
    def complaint(type_name, **settings):
        kind, options = type_and_options(type_name, [])
        return kind.check_options(options | settings)

    assert complaint("webb_thompson", slots=1, staffs=2) == "there are more staffs than slots"
    assert complaint("webb_thompson", slots=2, staffs=2) is None
    assert complaint("webb_thompson", slots=0, staffs=2) is None
    assert complaint("tyer") is None


def test_handles_without_contacts_are_placed_before_the_start():
    kind, options = type_and_options("tyer", [])
    instrument = kind(options, "B")
    instrument.place_handles = lambda state: setattr(instrument, "commutator", state["position"])
    instrument.start(kind.at_rest(options) | {"position": "train_on_line"})
    assert not instrument.fault


def test_a_new_type_starts_with_a_fault_lamp_and_the_linemans_key():
    kind = importlib.import_module("blockpost_firmware.instruments.base").Instrument
    instrument = kind({}, "B")
    instrument.start(kind.at_rest({}))
    assert [port.name for port in instrument.inputs + instrument.outputs] == [
        "lineman_key",
        "fault",
    ]
    assert (instrument.reasons(), instrument.state(), kind.TITLE) == ((), {}, "")
