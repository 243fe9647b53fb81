import pytest

from bridge.brokers import new_broker
from bridge.joined import Joined, write_layout


@pytest.fixture
def broker(tmp_path):
    broker = new_broker(tmp_path)
    broker.start()
    yield broker
    broker.stop()


@pytest.fixture
def join(tmp_path, broker):
    """Starts a built-in layout with some more tables, and its bridge."""
    started = []

    def start(built_in, tables="", retained=None, rig="sim"):
        joined = Joined(write_layout(tmp_path, built_in, tables), broker, rig)
        started.append(joined)
        for topic, payload in (retained or {}).items():
            joined.other.say(topic, payload, retain=True)
        joined.start_bridge()
        return joined

    yield start
    for joined in started:
        joined.close()
