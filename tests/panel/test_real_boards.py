"""The panel on the serial rig, with emulated boards at the other end of loopback sockets."""

from contextlib import contextmanager

from blockpost.bench import Bench
from blockpost.commands.panel import make_stage
from blockpost.layout.reader import load_layout
from blockpost.panel.stage import Order, Seat
from panel.running import RunningPanel, wait_until
from support import GARDEN, write


@contextmanager
def watching(text):
    """Gives the bench, a seat's orders, and all that was sent to that seat."""
    path = write("garden.toml", text)
    frames = []
    seat = Seat(frames.append, may_operate=True, heard_s=float("inf"))
    with Bench(load_layout(path)) as bench:
        panel = RunningPanel(make_stage(str(path), "serial", bench.ports, None, None))
        panel.stage.join(seat)
        try:
            yield bench, panel, lambda *words: panel.stage.order(seat, Order(*words)), frames
        finally:
            panel.stop()


def test_it_mirrors_the_boards_and_operates_only_the_one_that_allows_it(in_folder):
    text = GARDEN.replace("[boards.B]\n", "[boards.B]\nremote = true\n")
    with watching(text) as (bench, panel, order, frames):
        ways = panel.stage._hands.ways
        assert (ways("A.to_B.commutator"), ways("B.to_A.commutator")) == ([], ["set"])
        order("set", "A.to_B.commutator", "line_clear")
        order("start_afresh")
        order("set", "B.to_A.commutator", "line_clear")
        order("ring", "B.to_A", "1")
        wait_until(lambda: bench.value("A.to_B.upper_needle") == "line_clear")
        wait_until(lambda: '"A.to_B.upper_needle","line_clear"' in "".join(frames))
        assert panel.value("A.to_B.commutator") == "line_blocked"

        bench.do("set A.to_B.commutator train_on_line")
        wait_until(lambda: "it turns one way, and Line clear comes next" in "".join(frames))
        order("why", "A.to_B")
        order("why", "B.to_A")
        wait_until(lambda: "nothing is held here" in "".join(frames))


def test_a_lost_board_makes_the_picture_stale_until_it_is_back(in_folder):
    with watching(GARDEN) as (bench, _, _, frames):
        bench.do("power A off")
        wait_until(lambda: frames and '"trouble"' in frames[-1])
        frames.clear()
        bench.do("power A on")
        wait_until(lambda: '"scene"' in "".join(frames))
