"""The drivers, the servo and the supply."""

from ..sketch import Sketch


def driver_bank(s: Sketch) -> None:
    left = {f"i{n}": -0.8 * n for n in range(1, 9)} | {"gnd": -7.6}
    right = {"com": 0.4} | {f"o{n}": -0.8 * n for n in range(1, 9)}
    ends = s.chip("U1", (3, 1), (3, 9.2), left, right)
    for n in range(1, 9):
        s.tag(ends[f"i{n}"], "left")
        s.wire(ends[f"o{n}"], (9, -0.8 * n))
        s.tag((9, -0.8 * n), "right")
    s.tag(ends["gnd"], "bottom")
    s.wire(ends["com"], (9, 0.4))
    s.tag((9, 0.4), "right")
    s.tag((2, 2.5), "left")
    s.part("F1", (2, 2.5), (7.8, 2.5))
    s.wire((7.8, 2.5), (7.8, 0.4))
    s.note((11.5, -2.4), "Each lamp or coil goes between")
    s.note((11.5, -3), "LOAD_PLUS and its own LOAD.")
    s.note((11.5, -3.6), "The flyback diodes are in U1.")


def heavy_driver(s: Sketch) -> None:
    s.tag((0, 0), "left")
    s.part("R1", (0, 0), (3, 0))
    s.to_ground("R2", (3.5, 0), "left")
    s.wire((3, 0), (5.5, 0))
    collector, emitter = s.transistor("Q1", (5.5, 0))
    x = collector[0]
    s.wire(emitter, (x, -2.5))
    s.tag((x, -2.5), "bottom")
    s.wire(collector, (x, 2), (10, 2))
    s.part("D1", (x, 2), (x, 5))
    s.tag((0, 5), "left")
    s.part("F1", (0, 5), (3, 5))
    s.wire((3, 5), (10, 5))
    s.tag((10, 5), "right")
    s.tag((10, 2), "right")
    s.note((10, 3.5), "The coil goes between these.")


def relay_output(s: Sketch) -> None:
    s.tag((0, 5), "left")
    s.part("F1", (0, 5), (5, 5))
    s.tag((5, 5), "right")
    s.note((5, 4), "The relay's contact joins COM to NO.")
    s.wire((2, 3), (5, 3))
    s.part("D1", (2, 0), (2, 3), "left")
    s.wire((2, 0), (5, 0))
    s.tag((2, 0), "bottom")
    s.tag((5, 3), "right")
    s.tag((5, 0), "right")
    s.note((5, 1.5), "The coil goes between NO and GND.")


def circuit_sender(s: Sketch) -> None:
    s.tag((0, 0), "left")
    s.wire((0, 0), (1, 0))
    s.to_ground("R2", (1, 0))
    s.part("R1", (1, 0), (4.5, 0))
    s.section("K1", "led", "anode cathode", (4.5, 0), (4.5, -2.5))
    s.tag((4.5, -2.5), "bottom")
    s.tag((5, 2), "left")
    s.section("K1", "contact", "a b", (5, 2), (8, 2))
    s.wire((8, 2), (9.5, 2))
    s.part("D1", (9.5, 2), (9.5, -2.5))
    s.part("R3", (9.5, 2), (14, 2))
    s.tag((14, 2), "right")
    s.wire((9.5, -2.5), (14, -2.5))
    s.tag((9.5, -2.5), "bottom")
    s.tag((14, -2.5), "right")


def shift_outputs(s: Sketch) -> None:
    left = {
        "vcc": 0,
        "srclr": -0.8,
        "ser": -2,
        "srclk": -2.8,
        "rclk": -3.6,
        "oe": -5.6,
        "gnd": -6.8,
    }
    right = {f"q{letter}": -0.8 * n for n, letter in enumerate("abcdefgh")} | {"qs": -6.8}
    ends = s.chip("U1", (6, 0.6), (3.2, 8), left, right)
    s.wire(ends["srclr"], ends["vcc"], (-1, 0))
    s.tag((-1, 0), "left")
    s.to_ground("C1", (-0.3, 0), "left")
    s.part("R1", (1.8, 0), (1.8, -5.6), "left")
    s.wire(ends["oe"], (-1, -5.6))
    s.tag((-1, -5.6), "left")
    for pin in ("ser", "srclk", "rclk"):
        s.tag(ends[pin], "left")
    s.tag(ends["gnd"], "bottom")
    for pin in right:
        s.tag(ends[pin], "right")
    s.note((-2.5, -6.8), "Fit R1 at the first chip only.")


def servo(s: Sketch) -> None:
    for y, series, shunt in ((0, "F1", "C1"), (-4.5, "R1", "R2")):
        s.tag((0, y), "left")
        s.part(series, (0, y), (4, y))
        s.to_ground(shunt, (5, y))
        s.wire((4, y), (8, y))
        s.tag((8, y), "right")


def supply(s: Sketch) -> None:
    s.tag((0, 0), "left")
    s.part("F1", (0, 0), (3, 0))
    s.to_ground("D1", (3, 0))
    s.part("D2", (3, 0), (7, 0))
    s.to_ground("C1", (7, 0))
    ends = s.chip("U1", (11, 0.6), (3, 2.4), {"vin": 0, "gnd": -1.2}, {"vout": 0})
    s.wire((7, 0), ends["vin"])
    s.wire(ends["gnd"], (10.1, -2.5))
    s.tag((10.1, -2.5), "bottom")
    s.wire((0, -2.5), (3, -2.5))
    s.tag((0, -2.5), "left")
    s.part("D3", ends["vout"], (18.5, 0))
    s.tag((18.5, 0), "right")
    for x in (7, 14.9):
        s.wire((x, 0), (x, 1.5))
        s.tag((x, 1.5), "top")
