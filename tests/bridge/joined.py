"""A layout joined to a real broker. Its time passes only when a test says so."""

import itertools
import json
import re
from pathlib import Path

from blockpost import bundled
from blockpost.bridge.bridge import Bridge, exchange_for
from blockpost.bridge.broker import Broker
from blockpost.layout.reader import load_layout
from blockpost.rigs.choice import open_rig
from blockpost.scenario.names import Names
from blockpost.scenario.steps import STEPS
from blockpost.scenario.words import Words
from blockpost.world.world import World
from bridge.brokers import HOST, Other, wait_until

SENSOR = "track/sensor/"
FEW_WILLS = "[bridge.jmri]\nlast_wills = 0\n"
PEER = """
[bridge.model_railway_signals."B.to_A"]
network = "Net"
id = "Pico-2"
peer = "Screen-1"
"""
PEER_STATE = "instrument_updated_event/Net/Screen-1"
PEER_BEAT = "instrument_telegraph_event/Net/Screen-1"
OUR_STATE = "instrument_updated_event/Net/Pico-2"
OUR_BEAT = "instrument_telegraph_event/Net/Pico-2"
_MARK = "test/mark"
_TICK_US = 20_000


def from_peer(**fields):
    return json.dumps({"sourceidentifier": "Screen-1", "instrumentid": "Pico-2"} | fields)


def manual_examples():
    manual = (Path(__file__).parents[2] / "docs" / "bridge.md").read_text("utf-8")
    return re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)


def write_layout(folder, built_in, more):
    start = (bundled.LAYOUTS / f"{built_in}.toml").read_text("utf-8") if built_in else ""
    path = folder / "joined.toml"
    path.write_text(start + more, "utf-8")
    return path


class Joined:
    def __init__(self, path, broker, rig="sim"):
        self.broker = broker
        self.world = World(load_layout(path))
        self._rig = open_rig(rig)
        self.world.start(self._rig)
        self.other = Other(broker.port)
        self._marks = itertools.count()
        self._bridge = self.exchange = None
        self._tick()

    def start_bridge(self):
        self._watchers = {s: list(s.watchers) for s in self.world.timeline.signals.values()}
        self.exchange = exchange_for(self.world.layout, Broker(HOST, self.broker.port))
        self._bridge = Bridge(self.world, self.exchange)
        self._marks_seen = []
        self.exchange.listen(_MARK, lambda text, _: self._marks_seen.append(text))
        self.exchange.start()
        self._wait_for_bridge()

    def stop_bridge(self):
        """It says nothing more to the boards, as if it had been killed."""
        self._bridge = None
        self.exchange.close()
        for signal, watchers in self._watchers.items():
            signal.watchers[:] = watchers

    def stop_broker(self):
        self.other.leave()
        lost = []
        self.exchange.loss_watchers.append(lambda: lost.append(True))
        self.broker.stop()
        self.wait(lambda: lost)

    def start_broker(self, retained=None):
        """`retained` is on it before the bridge is heard again."""
        self.broker.start()
        self.other = Other(self.broker.port)
        for topic, payload in (retained or {}).items():
            self.other.say(topic, payload, retain=True)
        self._wait_for_bridge()

    def say(self, topic, payload, retain=False):
        """Returns when the bridge has had it."""
        self.other.say(topic, payload, retain)
        self._mark(lambda mark: self.other.say(_MARK, mark))

    def heard(self, topic):
        """All that has come so far by the bridge's connection for that topic."""
        mark = str(next(self._marks))
        self.exchange.send(_MARK, mark, topic.replace("_telegraph_", "_updated_"))
        self.wait(lambda: mark in self.other.heard[_MARK])
        return self.other.heard[topic]

    def wait(self, holds):
        wait_until(holds, self._bridge.tick if self._bridge else lambda: None)

    def do(self, steps):
        for line in filter(str.strip, steps.splitlines()):
            words = Words(line)
            STEPS[words.take("the step")](words, Names(self.world)).run()

    def record(self, *ports):
        """A list to which each change of these ports is added."""
        changes = []

        def note(signal):
            if signal.name in ports:
                changes.append(signal.value if len(ports) == 1 else (signal.name, signal.value))

        self.world.timeline.signal_watchers.append(note)
        return changes

    def close(self):
        if self._bridge:
            self.stop_bridge()
        self.other.leave()
        self._rig.release()

    def _wait_for_bridge(self):
        self.wait(lambda: self.exchange.is_whole)
        # These come after all that the bridge has shown, and after all that is retained.
        self._mark(lambda mark: self.exchange.send(_MARK, mark))
        self._mark(lambda mark: self.other.say(_MARK, mark))

    def _mark(self, send):
        mark = str(next(self._marks))
        send(mark)
        self.wait(lambda: mark in self._marks_seen)

    def _tick(self):
        if self._bridge:
            self._bridge.tick()
        self.world.timeline.after(_TICK_US, self._tick)
