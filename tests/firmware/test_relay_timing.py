"""The firmware with a line interface that takes time to switch."""

import pytest

from blockpost.layout import boards
from blockpost.layout.profiles import built_in_profile
from blockpost.world import line
from support import ROOT, SCENARIOS, play

LAYOUTS = ROOT / "boards" / "layouts"
WITH_A_LINE = ["tyer", "firth_leake", "cardani", "webb_thompson", "martin"]
PHOTORELAY_MS = 3


@pytest.mark.parametrize("name", WITH_A_LINE)
def test_each_demonstration_works_through_relays(name, monkeypatch):
    monkeypatch.setattr(boards, "read_profile", lambda *_: built_in_profile("reference_relay"))
    world = play((LAYOUTS / f"{name}.scenario").read_text())
    assert world.lines["AB"].ends[0].instrument.switching_ms == 10


@pytest.mark.parametrize("name", WITH_A_LINE)
def test_photorelays_need_no_allowance(name, monkeypatch):
    follow = line.Switch._follow
    delayed = []

    def follow_late(switch):
        if switch._terminal.name.endswith(("line_send", "line_listen")):
            closing = switch._outputs.is_live(switch._terminal)
            switch._longest_us = 1000 * PHOTORELAY_MS if closing else 500
            delayed.append(closing)
        follow(switch)

    monkeypatch.setattr(line, "_QUICKEST_RELAY_SHARE", 1)
    monkeypatch.setattr(line.Switch, "_follow", follow_late)
    play((LAYOUTS / f"{name}.scenario").read_text())
    assert delayed


def test_a_beat_of_any_length_counts_at_both_ends_or_at_neither(monkeypatch):
    monkeypatch.setattr(line, "_QUICKEST_RELAY_SHARE", 1)
    counted = set()
    for press_ms in range(10, 45):
        world = play(f"""
            layout {SCENARIOS / "layouts" / "tyer_relays.toml"}
            set A.to_B.commutator line_clear
            set A.to_B.plunger on now
            wait {press_ms} ms
            set A.to_B.plunger off
            wait 300 ms
            expect A.to_B.fault off
        """)
        signals = world.timeline.signals
        near, far = signals["A.to_B.lower_needle"].value, signals["B.to_A.upper_needle"].value
        assert near == far, press_ms
        counted.add(near)
    assert counted == {"line_blocked", "line_clear"}
