"""What the block instruments share that wait for a train to leave their station."""

from .declare import CLEAR, INDICATOR, STOP, TRACK, Input, Output

TREADLE = Input("treadle", "worked by a train that has passed the signal", kind=TRACK)
ARRIVAL_TREADLE = Input("arrival_treadle", "worked by a train that has arrived", kind=TRACK)


def signal(name: str, about: str) -> Output:
    return Output(name, about, (STOP, CLEAR), STOP, INDICATOR, drive="coils")
