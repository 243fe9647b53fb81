"""The inputs."""

from ..sketch import Sketch


def isolated_input(s: Sketch) -> None:
    s.tag((0, 1.25), "left")
    s.part("R1", (0, 1.25), (4, 1.25))
    s.wire((4, 1.25), (6, 1.25))
    s.part("D1", (4, -1.25), (4, 1.25), "left")
    s.section("U1", "led", "anode cathode", (6, 1.25), (6, -1.25))
    s.wire((6, -1.25), (0, -1.25))
    s.tag((0, -1.25), "left")
    collector, emitter = s.transistor("U1", (10, 0))
    s.tag(emitter, "bottom")
    s.part("R3", collector, (15, 1.25))
    s.part("R2", (15, 3.75), (15, 1.25))
    s.tag((15, 3.75), "top")
    s.to_ground("C1", (15, 1.25))
    s.wire((15, 1.25), (18, 1.25))
    s.tag((18, 1.25), "right")


def shift_inputs(s: Sketch) -> None:
    left = {f"d{n}": -0.8 * n for n in range(8)}
    right = {"vcc": 0, "q7": -1.2, "cp": -2, "pl": -2.8, "ds": -3.6, "ce": -4.8, "gnd": -5.6}
    ends = s.chip("U1", (19, 0.6), (3, 6.8), left, right)
    for n, (pin, y) in enumerate(left.items()):
        x = 1 + 2.15 * n
        s.wire((0, y), ends[pin])
        s.tag((0, y), "left")
        s.part(f"R{n + 1}", (x, 3), (x, 0.5))
        s.wire((x, 0.5), (x, y))
    s.tag((0, 3), "left")
    s.wire((0, 3), (25.5, 3))
    s.wire((22.9, 3), ends["vcc"])
    s.to_ground("C1", (25.5, 3))
    for pin in ("q7", "cp", "pl", "ds"):
        s.tag(ends[pin], "right")
    s.wire(ends["ce"], (22.9, -6))
    s.tag((22.9, -6), "bottom")
