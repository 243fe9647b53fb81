"""Runs a deck from wiring/decks/ with other parameters, and holds each part to its ratings."""

import random
import re
import shutil
import subprocess
import tempfile
from array import array
from functools import cache
from itertools import pairwise
from pathlib import Path

import pytest

from blockpost import bundled
from blockpost.circuits.library import circuit, circuit_names
from blockpost.circuits.spice import library_text, skews

DECKS = bundled.WIRING / "decks"
OPERATING_POINT = ".op"
SURGE_V = 500
SURGE_RUN = ".tran 2u 400u"
# A surge may leave as much heat in a part as its rated power does in this time.
_PULSE_S = 0.05

needs_ngspice = pytest.mark.skipif(
    not shutil.which("ngspice"), reason="ngspice is not installed (Debian: apt install ngspice)"
)
_library_text = cache(library_text)


def at_random(seed):
    """Every figure of every part at one end of its tolerance."""
    chance = random.Random(seed)
    return lambda instance, skew: chance.choice((-1, 1))


def simulate(deck, analysis=None, skew=None, **parameters):
    """`skew` is called with an instance and a figure, such as "xa" and "R1_ohm"."""
    text = re.sub(r"^\.include (\S+)$", _included, (DECKS / f"{deck}.cir").read_text(), flags=re.M)
    text = re.sub(r"^\.meas.*\n", "", text, flags=re.M)
    if analysis:
        text = re.sub(r"^\.(tran|op)\b.*$", analysis, text, flags=re.M)
    for name, value in parameters.items():
        pattern = rf"^(\.param(?: .*)? {name})=\S+"
        text, count = re.subn(pattern, rf"\g<1>={float(value)}", text, flags=re.M)
        assert count == 1, f"{deck} has no parameter {name}"
    instances = {}

    def skewed(match):
        instance = match[1].lower()
        instances[instance] = circuit(match[2])
        settings = [f"{s}={skew(instance, s)}" for s in skews(instances[instance])] if skew else []
        return " ".join([match[0], *settings])

    text = re.sub(rf"^(X[a-c]\d?) .* ({'|'.join(circuit_names())})$", skewed, text, flags=re.M)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "deck.cir").write_text(text)
        command = ["ngspice", "-n", "-b", "-r", "out.raw", "deck.cir"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
        said = done.stdout + done.stderr
        assert done.returncode == 0 and not re.search("error|aborted", said, re.I), done.stderr[
            -300:
        ]
        return Result(Path(folder, "out.raw").read_bytes(), instances)


def _included(match):
    return _library_text() if "circuits" in match[1] else (DECKS / match[1]).read_text()


class Result:
    def __init__(self, raw, instances):
        head, data = raw.split(b"Binary:\n")
        names = re.findall(r"^\t\d+\t(\S+)", head.decode(), flags=re.M)
        numbers = array("d", data)
        self._vectors = {name: numbers[n :: len(names)] for n, name in enumerate(names)}
        self.times = self._vectors.get("time", [0.0])
        self._instances = instances

    def volts(self, node, against=None):
        volts = self._vectors[f"v({node})".lower()]
        return (
            [a - b for a, b in zip(volts, self.volts(against), strict=True)] if against else volts
        )

    def amps(self, source):
        return self._vectors[f"i({source})".lower()]

    def pin_amps(self, instance, ref, pin):
        return self.amps(f"v.{instance}.v{ref}_{pin}")

    def crossing(self, values, level):
        """The time at which they first pass that level."""
        for (t0, a), (t1, b) in pairwise(zip(self.times, values, strict=True)):
            if (a - level) * (b - level) <= 0 and a != b:
                return t0 + (t1 - t0) * (level - a) / (b - a)
        raise AssertionError(f"{level} is never reached")

    def overloads(self, battery_v=None, pulse=False):
        found = []
        for instance, plan in self._instances.items():
            for part in (plan.for_battery(battery_v) if battery_v else plan).parts.values():
                for what, value, low, high in self._stresses(instance, part, pulse):
                    if not low <= value <= high:
                        found.append(f"{instance} {part.ref} {what}: {value:.4g}, rated {high:g}")
        return found

    def _stresses(self, instance, part, pulse):
        def node(pin):
            return f"{instance}.{part.ref}_{pin}"

        for pins, rating in part.facts.get("volts", {}).items():
            volts = self.volts(*map(node, pins.split()))
            low, high = rating if isinstance(rating, list) else (-rating, rating)
            yield f"volts {pins}", min(volts), low, high
            yield f"volts {pins}", max(volts), low, high
        for pin, rating in ((pulse and part.facts.get("surge_amps")) or part.amps).items():
            if pin in part.nets:
                amps = self.pin_amps(instance, part.ref, pin)
                yield f"amps {pin}", max(map(abs, amps)), 0, rating
        if "watts" in part.facts:
            pins = [(self.volts(node(p)), self.pin_amps(instance, part.ref, p)) for p in part.nets]
            watts = [sum(v[n] * i[n] for v, i in pins) for n in range(len(self.times))]
            if pulse:
                steps = zip(pairwise(self.times), watts, strict=False)
                watts = [sum((t1 - t0) * w for (t0, t1), w in steps) / _PULSE_S]
            yield "watts", abs(max(watts)), 0, part.facts["watts"]
