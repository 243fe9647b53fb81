"""Turns the times between beats into a bell code, by the sender's own tempo."""

HELD_MS = 790  # a beat of 800 ms, less what the filters may take off it
MOST_BEATS = 64  # further beats of one code are not counted
LONGEST_PAUSE_MS = 2200  # three slow beats of 600 ms, and jitter
_SHORTEST_END_MS = 1200

# Beats with 15 % of jitter differ by up to 1.35 times; the tightest known pause is 1.5 beats.
_PAUSE_PERCENT = 138


def end_of_code_ms(intervals_ms: list[int]) -> int:
    """How long after the last beat the code is taken to be over."""
    if not intervals_ms:
        return LONGEST_PAUSE_MS
    typical_ms = sorted(intervals_ms)[(len(intervals_ms) - 1) // 2]
    return max(_SHORTEST_END_MS, min(LONGEST_PAUSE_MS, 6 * typical_ms))


def read_code(intervals_ms: list[int]) -> str:
    pause_ms = _shortest_pause_ms(sorted(intervals_ms))
    groups = [1]
    for interval_ms in intervals_ms:
        if pause_ms and interval_ms >= pause_ms:
            groups.append(1)
        else:
            groups[-1] += 1
    return "-".join([str(beats) for beats in groups])


def _shortest_pause_ms(ascending_ms: list[int]) -> int:
    """The first interval that stands out from all the shorter ones, or 0 if none does."""
    fallback_ms = 0
    total_ms = 0
    for shorter, interval_ms in enumerate(ascending_ms):
        if shorter and interval_ms * shorter * 100 >= total_ms * _PAUSE_PERCENT:
            # Codes seldom have more pauses than beats, so one hurried beat sets no tempo.
            if 2 * shorter >= len(ascending_ms):
                return interval_ms
            fallback_ms = fallback_ms or interval_ms
        total_ms += interval_ms
    return fallback_ms
