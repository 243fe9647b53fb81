"""The two forms of the line interface."""

from ..sketch import Sketch

_WATTS = "* Wirewound, 1 %. Their watts depend on the battery: see the parts list."


def line_electronic(s: Sketch) -> None:
    _battery(s, 7, 20.5)
    s.part("R1", (4, 10), (4, 5), "left")
    s.part("R2", (7, 10), (7, 7.5))
    s.section("K1", "contact", "a b", (7, 7.5), (7, 5))
    s.wire((7, 7.5), (9.5, 7.5))
    s.part("D2", (9.5, 7.5), (9.5, 5))
    s.wire((4, 5), (20.5, 5))
    s.section("K2", "contact", "a b", (7, 5), (7, 2.5))
    s.part("R3", (7, 2.5), (7, 0))
    for ref, x, y in (("K5", 12.5, 5), ("K4", 12.5, 2.5), ("K3", 20.5, 5), ("K6", 20.5, 2.5)):
        s.section(ref, "contact", "a b", (x, y), (x, y - 2.5))
    s.wire((20.5, 2.5), (20, 2.5))
    s.section("K7", "contact", "a b", (20, 2.5), (17.5, 2.5), "top")
    s.part("R4", (17.5, 2.5), (14.7, 2.5))
    s.wire((12.5, 2.5), (14.7, 2.5))
    s.wire((14.7, 2.5), (14.7, -1.5), (3, -1.5), (3, -4.5))
    _line_terminal(s, 20.5, 2.5)
    _meter(s)
    _decoder(s)
    _pull_downs(s, 20.5, -11)
    s.bypass("C3", 20.5, -18.5)
    s.note((12.5, 10), "K1 full, K2 reduced, K7 listen")
    s.note((12.5, 9.4), "K3 and K4: + to line. K5 and K6: − to line")
    s.note((12.5, 8.8), "Each contact closes while its LED, below, is lit.")
    s.note((-1.5, -23.3), _WATTS)


def line_relay(s: Sketch) -> None:
    _battery(s, 8, 12)
    s.part("R2", (4, 10), (4, 5.6), "left")
    s.part("R3", (4, 4.4), (4, 0), "left")
    s.changeover("K3", 1, (6.5, 5), (4, 5.6), (4, 4.4))
    s.part("R1", (8, 10), (8, 5))
    s.wire((6.5, 5), (11, 5))
    s.wire((13, 9.6), (11, 9.6), (11, 1.9), (13, 1.9))
    s.wire((12, 0), (12, 8.4), (13, 8.4))
    s.wire((12, 3.1), (13, 3.1))
    s.changeover("K2", 1, (15.5, 9), (13, 9.6), (13, 8.4))
    s.changeover("K2", 2, (15.5, 2.5), (13, 3.1), (13, 1.9))
    s.wire((15.5, 9), (18, 9))
    s.changeover("K1", 1, (20.5, 8.4), (18, 7.8), (18, 9))
    s.wire((18, 7.8), (17, 7.8), (17, 7.5))
    s.section("K4", "contact", "common1 made1", (17, 7.5), (17, 5))
    s.part("R4", (17, 5), (17, 2.5))
    s.wire((15.5, 2.5), (17, 2.5))
    s.wire((17, 2.5), (17, -1.5), (3, -1.5), (3, -4.5))
    _line_terminal(s, 20.5, 8.4)
    _meter(s)
    rows = [-11.5 - 1.8 * n for n in range(4)]
    left = {f"i{n + 1}": y for n, y in enumerate(rows)} | {"gnd": -18.5}
    right = {f"o{n + 1}": y for n, y in enumerate(rows)} | {"com": -18.5}
    ends = s.chip("U2", (3, -10.8), (3, 8.4), left, right)
    for n, y in enumerate(rows, 1):
        s.tag(ends[f"i{n}"], "left")
        s.wire(ends[f"o{n}"], (8.5, y))
        s.section(f"K{n}", "coil", "plus minus", (12, y), (8.5, y))
    s.tag(ends["gnd"], "bottom")
    s.wire(ends["com"], (12, -18.5), (12, -10.5))
    s.tag((12, -10.5), "top")
    _pull_downs(s, 18.5, -11.5)
    s.note((19.5, 2.5), "Contacts are drawn at rest.")
    s.note((19.5, 1.9), "K1 send, K2 negative,")
    s.note((19.5, 1.3), "K3 reduced, K4 listen")
    s.note((-1.5, -20.3), _WATTS)


def _battery(s: Sketch, plus_until: float, minus_until: float) -> None:
    s.tag((0.5, 10), "left")
    s.part("F1", (0.5, 10), (3, 10))
    s.wire((3, 10), (plus_until, 10))
    s.tag((0.5, 0), "left")
    s.wire((0.5, 0), (minus_until, 0))


def _line_terminal(s: Sketch, x: float, y: float) -> None:
    s.wire((x, y), (x + 2.5, y))
    s.part("D1", (x + 2.5, y), (x + 2.5, y - 2.5))
    s.tag((x + 2.5, y - 2.5), "bottom")
    s.part("R6", (x + 2.5, y), (x + 6, y))
    s.tag((x + 6, y), "right")


def _meter(s: Sketch) -> None:
    s.part("R5", (3, -4.5), (3, -7.5))
    s.wire((0.5, -7.5), (3, -7.5))
    s.tag((0.5, -7.5), "left")
    s.tag((3, -7.5), "bottom")
    s.note((-1.5, -8.1), "and the return")
    s.part("R7", (8, -4.5), (3, -4.5))
    s.wire((8, -4.5), (8, -3))
    s.part("R8", (12, -3), (8, -3))
    s.tag((12, -3), "right")
    s.part("C1", (8, -4.5), (8, -7.5))
    s.tag((8, -7.5), "bottom")
    left = {"vdd": -3.7, "plus1": -4.5, "plus2": -6.5, "vss": -7.3}
    right = {"out1": -3.7, "minus1": -4.5, "out2": -6.5, "minus2": -7.3}
    ends = s.chip("U1", (16, -3.1), (3.6, 4.8), left, right)
    s.wire((8, -4.5), ends["plus1"])
    s.tag(ends["vdd"], "left")
    s.wire(ends["plus2"], ends["vss"], (15.1, -7.5))
    s.tag((15.1, -7.5), "bottom")
    s.wire(ends["minus1"], ends["out1"], (21.5, -3.7))
    s.tag((21.5, -3.7), "right")
    s.wire(ends["out2"], ends["minus2"])
    s.bypass("C2", 24.5, -5)


def _decoder(s: Sketch) -> None:
    rows = [-11 - 1.8 * n for n in range(7)]
    right = {"2y2": rows[0], "2y3": rows[1], "1y2": rows[2], "1y3": rows[4], "1y0": rows[6]}
    inputs = {"vcc": -11, "2a": -13, "2b": -14.5, "1b": -15.5, "1a": -17}
    ends = s.chip("U2", (3, -10.4), (3, 12), inputs | {"1e": -19, "2e": -20, "gnd": -21}, right)
    s.wire(ends["2b"], ends["1b"])
    s.wire(ends["2b"], (1.4, -14.5))
    s.tag((1.4, -14.5), "left")
    for pin in ("vcc", "2a", "1a"):
        s.tag(ends[pin], "left")
    s.wire(ends["1e"], (2.1, -21.3))
    s.tag((2.1, -21.3), "bottom")
    for pin in right:
        s.wire(ends[pin], (8, right[pin]))
    for upper in (2, 4):
        s.wire((7.5, rows[upper]), (7.5, rows[upper + 1]), (8, rows[upper + 1]))
    for n, y in enumerate(rows):
        s.section(f"K{n + 1}", "led", "anode cathode", (11, y), (8, y))
        s.part(f"R{n + 13}", (14.5, y), (11, y))
    s.wire((14.5, rows[5]), (14.5, -10.2))
    s.tag((14.5, -10.2), "top")
    s.tag((14.5, rows[6]), "right")


def _pull_downs(s: Sketch, x: float, top: float) -> None:
    rows = [top - 1.5 * n for n in range(4)]
    for n, y in enumerate(rows):
        s.tag((x, y), "left")
        s.part(f"R{n + 9}", (x, y), (x + 3.5, y))
    s.wire((x + 3.5, top), (x + 3.5, rows[-1] - 0.4))
    s.tag((x + 3.5, rows[-1] - 0.4), "bottom")
