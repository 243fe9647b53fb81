"""Which measured currents count as which signal, in per cent of the nominal current.

The sender's band lies inside the receiver's, so what passes one end's check is read rightly
at the other. With equal ends, a leak that adds 28 % at the sender takes 28 % from the receiver.
"""

SEND_LOW = 76
SEND_HIGH = 128
RECEIVE_LOW = 64
REDUCED_HIGH = 140  # only a reduced current has a ceiling at the receiver
BELL_ON = 40  # of the weakest current
BELL_OFF = 24

# Whatever qualify_time says, a reduced current must last this long: a full one passes through
# its band on the way up and down.
SHORTEST_STEADY_MS = 20
# Scans further apart than this prove nothing about the time between them.
LONGEST_GAP_MS = 12
_SHORTEST_SETTLE_MS = 15


def settle_ms(far_qualify_ms: int) -> int:
    """How long a sender lets its current be out of band."""
    return max(far_qualify_ms // 2, _SHORTEST_SETTLE_MS)


def is_reduced(current_ma: int, currents_ma: "tuple[int, ...]") -> bool:
    return any(other * current_ma > current_ma * current_ma for other in currents_ma)
