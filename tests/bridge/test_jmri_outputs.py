import pytest

from blockpost import bundled
from blockpost.layout.bridge import output_sensors
from bridge.brokers import Other
from bridge.joined import FEW_WILLS, SENSOR

CLEAR = f"{SENSOR}A.to_B.upper_needle.line_clear"
GIVE_LINE_CLEAR = "set B.to_A.commutator line_clear\ntap B.to_A.plunger"


@pytest.mark.parametrize("name", bundled.names_in(bundled.LAYOUTS))
def test_a_latecomer_finds_every_output_retained(join, name):
    joined = join(name, FEW_WILLS)
    sensors = list(output_sensors(joined.world.layout))
    late = Other(joined.broker.port)
    joined.wait(lambda: len(late.retained) == len(sensors) + 1)
    late.leave()
    assert late.retained.pop(f"{SENSOR}blockpost.online") == "ACTIVE"
    for path, instrument in joined.world.layout.instruments().items():
        for port in instrument.outputs:
            value = joined.world.timeline.signals[f"{path}.{port}"].value
            topic = f"{SENSOR}{path}.{port}"
            active = {t for t, text in late.retained.items() if text == "ACTIVE"}
            active = {t for t in active if t == topic or t.startswith(f"{topic}.")}
            assert active == {"on": {topic}, "off": set()}.get(value, {f"{topic}.{value}"})


def test_needles_and_strokes_are_followed(join):
    joined = join("tyer")
    joined.do(f"{GIVE_LINE_CLEAR}\nring B.to_A 3-1")
    assert joined.heard(CLEAR) == ["INACTIVE", "ACTIVE"]
    assert joined.heard(f"{SENSOR}A.to_B.upper_needle.line_blocked") == ["ACTIVE", "INACTIVE"]
    assert joined.heard(f"{SENSOR}A.to_B.bell") == ["INACTIVE"] + ["ACTIVE", "INACTIVE"] * 5


def test_without_a_table_nothing_on_the_broker_moves_anything(join):
    joined = join("firth_leake", FEW_WILLS)
    changes = joined.record(*joined.world.timeline.signals.keys() - {"AB.current", "BC.current"})
    for port in (*joined.world.controls, *joined.world.devices):
        joined.other.say(SENSOR + port, "ACTIVE")
    joined.say(CLEAR, "ACTIVE")
    joined.do("wait 4 s")
    assert changes == []


def test_a_sensor_that_someone_overwrites_is_put_right(join):
    joined = join("tyer", FEW_WILLS)
    joined.say(CLEAR, "ACTIVE", retain=True)
    joined.wait(lambda: joined.other.heard[CLEAR] == ["INACTIVE", "ACTIVE", "INACTIVE"])


def test_the_boards_work_on_without_the_broker_and_are_shown_again(join):
    joined = join("tyer")
    joined.stop_broker()
    joined.do(f"{GIVE_LINE_CLEAR}\nexpect A.to_B.upper_needle line_clear")
    joined.start_broker()
    assert joined.heard(CLEAR)[-1] == "ACTIVE"
    assert "ACTIVE" not in joined.heard(f"{SENSOR}A.to_B.bell")


def test_topics_names_and_payloads_can_be_chosen(join):
    tables = """
        [bridge.jmri]
        channel = "/trains/"
        prefix = "s/{0}/state"
        active = "1"
        inactive = "0"
        last_wills = 0
        names = { "A.to_B.upper_needle.line_blocked" = 17, online = "garden" }
    """
    joined = join("tyer", tables)
    assert joined.heard("/trains/s/17/state") == joined.heard("/trains/s/garden/state") == ["1"]
    assert joined.heard("/trains/s/A.to_B.fault/state") == ["0"]


def test_a_sensor_without_a_will_is_warned_of_and_withdrawn_at_a_clean_end(join, caplog):
    joined = join("tyer", "[bridge.jmri]\nlast_wills = 1\n")
    assert "9 sensors have no last will" in caplog.text
    joined.do(GIVE_LINE_CLEAR)
    heard = joined.heard(f"{SENSOR}B.to_A.lower_needle.line_clear")
    joined.stop_bridge()
    joined.wait(lambda: heard == ["INACTIVE", "ACTIVE", "INACTIVE"])
