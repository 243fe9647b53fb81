"""Bell codes in synthetic rhythms: 120 to 600 ms a beat, gaps of 2 to 3 beats, ±15 % jitter."""

import os
import random

from blockpost import bundled
from blockpost.layout.code_books import built_in_book, read_code
from blockpost.rigs.choice import open_rig
from blockpost.scenario.steps.operating import press
from blockpost_firmware import rhythm
from support import world_of

CODES = sorted(
    {code for name in bundled.names_in(bundled.CODE_BOOKS) for code in built_in_book(name).meanings}
)
LEAST_SHARE = 0.995
ROUNDS = int(os.environ.get("ROUNDS", 2))


def intervals(hand, code, jitter=0.15):
    beat_ms, gap_in_beats = hand.uniform(120, 600), hand.uniform(2, 3)
    beats = [n for group in read_code(code) for n in [1] * (group - 1) + [gap_in_beats]][:-1]
    return [round(beat_ms * n * hand.uniform(1 - jitter, 1 + jitter)) for n in beats]


def _share(right, times):
    print(f"{right} of {len(CODES) * times} codes right")
    return right / (len(CODES) * times)


def share_decoded(jitter, times):
    hand = random.Random(1)
    right = 0
    for code in CODES * times:
        sent = intervals(hand, code, jitter)
        whole = all(ms < rhythm.end_of_code_ms(sent[:index]) for index, ms in enumerate(sent))
        right += whole and rhythm.read_code(sent) == code
    return _share(right, times)


def share_heard(layout, times):
    """From plunger to console. A Tyer's commutator turns between codes, so both boards store."""
    hand = random.Random(1)
    world = world_of(layout)
    world.start(open_rig("sim"))
    heard = []
    world.timeline.history_watchers.append(
        lambda event: event.kind == "code" and heard.append(event.text.split(": ")[1])
    )
    right = 0
    for number, code in enumerate(CODES * times):
        if commutator := world.controls.get("A.to_B.commutator"):
            commutator.set(commutator.signal.values[(number + 1) % 3])
            world.run(200_000)
        heard.clear()
        for interval_ms in [*intervals(hand, code), 2500]:
            down_ms = min(150, interval_ms / 2)
            press(world, world.controls["A.to_B.plunger"], down_ms, interval_ms - down_ms)
        right += heard == [code]
    return _share(right, times)


def test_the_decoder():
    assert share_decoded(jitter=0.15, times=250) >= LEAST_SHARE


def test_a_hand_that_is_far_less_steady_is_misread():
    assert share_decoded(jitter=0.4, times=10) < LEAST_SHARE


def test_through_pins_line_and_flash():
    assert share_heard("tyer", ROUNDS) >= LEAST_SHARE
