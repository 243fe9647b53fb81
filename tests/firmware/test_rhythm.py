import random

import pytest

from blockpost.layout.code_books import built_in_book, read_code
from blockpost_firmware import rhythm

RHYTHMS_MS = [(250, 600), (240, 620), (260, 1040), (1000, 1500)]
CODES = sorted(built_in_book("british_1960").meanings)


def intervals(code, beat_ms, gap_ms):
    return [ms for beats in read_code(code) for ms in [beat_ms] * (beats - 1) + [gap_ms]][:-1]


@pytest.mark.parametrize(("beat_ms", "gap_ms"), [*RHYTHMS_MS, (125, 300), (600, 1800)])
def test_every_code_is_read_and_none_is_cut_short(beat_ms, gap_ms):
    for code in CODES:
        sent = intervals(code, beat_ms, gap_ms)
        assert rhythm.read_code(sent) == code
        assert all(ms < rhythm.end_of_code_ms(sent[:index]) for index, ms in enumerate(sent))


@pytest.mark.parametrize(
    ("beat_ms", "gap_ms", "jitter"), [(250, 600, 0.15), (260, 1040, 0.15), (1000, 1500, 0.04)]
)
def test_an_unsteady_hand(beat_ms, gap_ms, jitter):
    hand = random.Random(1)
    for code in CODES * 30:
        sent = [
            round(ms * hand.uniform(1 - jitter, 1 + jitter))
            for ms in intervals(code, beat_ms, gap_ms)
        ]
        assert rhythm.read_code(sent) == code, sent


def test_one_hurried_beat_sets_no_tempo():
    assert rhythm.read_code([250, 120, 250, 700, 250]) == "4-2"
