"""The search notices a broken instrument, and its short cuts lose nothing."""

import random
from dataclasses import replace

import pytest

from blockpost.layout.reader import find_layout, load_layout
from blockpost.prove.effort import Effort
from blockpost.prove.prover import Prover, sections_of
from blockpost.prove.section import ENDS
from blockpost.prove.specimen import HEAR, POWER, SET, Specimen
from blockpost_firmware.instruments import tyer
from blockpost_firmware.instruments.base import Instrument
from blockpost_firmware.instruments.cardani import Cardani
from blockpost_firmware.instruments.firth_leake import FirthLeake
from blockpost_firmware.instruments.webb_thompson import WebbThompson

WALK = 6000
ALARM_TIMERS = ("overrun_told", "watch_is_broken", "watch_is_cut", "rear_is_dead", "lamp_is_dark")


def sections(name):
    return sections_of(load_layout(find_layout(name)), frozenset())


def broken_in(section):
    return {each.name for each in Prover(Effort()).search(section).violations}


def after(monkeypatch, kind, method, **attributes):
    """Spoil a method, so that it also sets these."""
    original = getattr(kind, method)

    def spoilt(self, *arguments):
        original(self, *arguments)
        vars(self).update(attributes)

    monkeypatch.setattr(kind, method, spoilt)


def test_it_notices_a_needle_that_takes_one_current_for_another(monkeypatch):
    moved = tyer._moved
    monkeypatch.setattr(tyer, "_moved", lambda needle, ma: moved(needle, min(ma, 50)))
    assert broken_in(sections("tyer")[0]) == {"true-needles"}


def test_it_notices_that_there_is_no_way_back(monkeypatch):
    monkeypatch.setattr(Instrument, "_break_seal", lambda self, name: None)
    (violation,) = Prover(Effort()).search(sections("tyer")[0]).violations.values()
    assert [step.split()[0] for step in violation.steps] == ["flash"]


def test_it_notices_a_phase_that_a_restart_forgets(monkeypatch):
    after(monkeypatch, WebbThompson, "restarted", reversed=False)
    assert broken_in(sections("webb_thompson")[0]) == {"one-staff"}


def test_it_notices_a_release_that_a_restart_renews(monkeypatch):
    after(monkeypatch, FirthLeake, "restarted", may_release=True)
    assert broken_in(sections("firth_leake")[1]) == {"one-release"}


def test_it_notices_both_ends_of_a_single_line(monkeypatch):
    # With no trains and no home signals, the search is quick.
    (section,) = sections("cardani_single")
    monkeypatch.setattr(section, "traffic_moves", lambda views, traffic: [])
    for role in section.roles:
        role.aside = ("home_lever", "sent_needle")
    monkeypatch.setattr(
        Cardani, "_why_signal_at_stop", lambda self: self.needle != "clear" and "no"
    )
    assert "one-end" in broken_in(section)


@pytest.mark.parametrize(
    ("name", "place"),
    [
        *[("firth_leake", 0), ("firth_leake", 1), ("webb_thompson", 0), ("martin", 0)],
        *[("nord_sud", place) for place in range(5)],
    ],
)
def test_what_is_set_aside_changes_nothing_that_the_section_sees(name, place):
    """Two instruments meet the same events, and one also those that the search leaves out."""
    section = sections(name)[place]
    choose = random.Random(place)
    for end in ENDS:
        role = section.roles[end]
        whole_role = replace(role, timers=(*role.timers, *ALARM_TIMERS * (name == "nord_sud")))
        whole, part = Specimen(whole_role), Specimen(role)
        events, searched = list(whole_role.all_events()), set(role.events())
        weights = [_weight(event) for event in events]
        seen = set()
        for event in choose.choices(events, weights, k=WALK):
            whole.apply(event)
            if event in searched:
                part.apply(event)
            seen.add(part.view(role.shown))
            assert whole.view(role.shown) == part.view(role.shown)
        assert len(seen) > 8


def _weight(event):
    """A board that is mostly alive gets further."""
    if event.kind == POWER:
        return 10 if event.value else 0.5
    return 3 if event.kind in (SET, HEAR) else 0.1 if event.kind == "damage" else 1
