"""Works trains between `blockpost bridge` and the real model-railway-signals: `make interop`.

work_trains.py PYTHON, where PYTHON has that program. All of it stays on loopback.
"""

import shutil
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2]))

from bridge.brokers import new_broker
from bridge.joined import write_layout
from bridge.running import Running, run_bridge

TABLE = """
[bridge.model_railway_signals."B.to_A"]
network = "Network1"
id = "Node2-2"
peer = "Node1-1"
"""


class Boxes:
    """Box A has the Tyer instrument, and the far box is on the screen."""

    def __init__(self, box, screen):
        self.box, self.screen = box, screen

    def box_rings(self, code, turning_to=None):
        if turning_to:
            self.box.do(f"set A.to_B.commutator {turning_to}")
        self.box.do(f"ring A.to_B {code}")
        self.screen.do(f"strokes {beats_in(code)}")
        if turning_to:
            self.screen.do(f"shows {turning_to}")

    def screen_rings(self, code, pressing=None):
        if pressing:
            self.screen.do(f"press {pressing}")
        self.screen.do(f"ring {code}")
        self.box.do("wait 2 s", f"expect A.to_B.bell strokes {beats_in(code)}")
        if pressing:
            self.needle_shows(pressing)

    def needle_shows(self, indication):
        self.box.do(f"expect A.to_B.upper_needle {indication} within 20 s", "wait 1 s")


def beats_in(code):
    return sum(map(int, code.split("-")))


def work_train(sender_rings, receiver_rings):
    sender_rings("3-1")
    receiver_rings("3-1", "line_clear")
    sender_rings("2")
    receiver_rings("2", "train_on_line")
    receiver_rings("2-1", "line_blocked")


def check_all(boxes, broker):
    box, screen = boxes.box, boxes.screen
    box.expect("Node1-1 is there")
    screen.do("sees Node2")
    yield "Each program sees the other's heartbeat."
    work_train(boxes.box_rings, boxes.screen_rings)
    yield "A train went from the Tyer instrument to the screen."
    work_train(boxes.screen_rings, boxes.box_rings)
    yield "A train went from the screen to the Tyer instrument."
    boxes.box_rings("16")
    yield "16 beats of 16 reached the screen."
    boxes.screen_rings("16")
    yield "16 beats of 16 reached the Tyer instrument."

    for indication in ("line_clear", "train_on_line"):
        screen.do(f"press {indication}")
        boxes.needle_shows(indication)
    box.do("expect A.to_B.bell strokes 2")
    yield "A button alone moves the needle, with one stroke."
    since = len(box.lines)
    broker.stop()
    broker.start()
    box.expect("Node1-1 is there", since=since)
    box.do("expect A.to_B.upper_needle train_on_line for 5 s", "expect A.to_B.bell strokes 0")
    screen.do("strokes 0")
    yield "The broker restarted with a train in the section, and nothing moved."
    screen.do("press line_clear")
    boxes.needle_shows("line_clear")
    yield "A jump from Train on line to Line clear was made."

    boxes.box_rings("1", "line_clear")
    box.process.kill()
    screen.do("shows train_on_line")
    yield "The bridge was killed, and its last will withdrew its Line clear from the screen."


def main(peer_python):
    if not shutil.which("Xvfb"):
        sys.exit("This needs Xvfb: on Debian, the package xvfb.")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        broker = new_broker(folder)
        broker.start()
        stack.callback(broker.stop)
        xvfb = stack.enter_context(Running(["Xvfb", "-displayfd", "1", "-nolisten", "tcp"]))
        stack.callback(lambda: (xvfb.process.terminate(), xvfb.end()))  # so that it tidies up
        display = xvfb.expect("\n").strip()
        box = stack.enter_context(run_bridge(write_layout(folder, "tyer", TABLE), broker))
        box.expect("connected to the broker")
        script = Path(__file__).absolute().with_name("screen.py")
        command = [Path(peer_python).absolute(), "-u", script, broker.port]
        environment = {"DISPLAY": f":{display}", "SDL_AUDIODRIVER": "dummy", "HOME": str(folder)}
        screen = stack.enter_context(Running(command, environment, folder))
        try:
            for result in check_all(Boxes(box, screen), broker):
                print(result, flush=True)
        except AssertionError:
            print(f"The bridge said:\n{box.output}\nThe peer said:\n{screen.output}")
            raise


if __name__ == "__main__":
    main(sys.argv[1])
