"""`blockpost bridge`, as a user runs it."""

import json
import signal
import sys

import pytest
import trustme

from blockpost.bench import Bench
from blockpost.commands import bridge as command
from blockpost.layout.reader import load_layout
from bridge.brokers import HOST, Other, free_port, new_broker, wait_until
from bridge.joined import (
    FEW_WILLS,
    OUR_BEAT,
    OUR_STATE,
    PEER,
    PEER_BEAT,
    PEER_STATE,
    SENSOR,
    from_peer,
    write_layout,
)
from bridge.running import run_bridge
from support import blockpost

CONNECTED = "connected to the broker"
CLEAR = f"{SENSOR}B.to_A.upper_needle.line_clear"
ONLINE = f"{SENSOR}blockpost.online"
PASSWORD = "BLOCKPOST_MQTT_PASSWORD"


@pytest.fixture
def other(broker):
    other = Other(broker.port)
    yield other
    other.leave()


def our_state(other):
    return json.loads(other.last(OUR_STATE) or "{}").get("sectionstate", "nothing")


@pytest.mark.parametrize("end", [signal.SIGKILL, signal.SIGTERM, signal.SIGINT])
def test_however_it_ends_what_it_showed_is_withdrawn(tmp_path, broker, other, end):
    with run_bridge(write_layout(tmp_path, "tyer", PEER), broker) as bridge:
        bridge.expect(CONNECTED)
        assert 'Did you mean "line_clear"' in bridge.ask("set A.to_B.commutator line_claer")
        assert "actual: off" in bridge.ask("expect A.to_B.fault on within 1 ms")
        bridge.do("set A.to_B.commutator line_clear", "set A.to_B.plunger on")
        wait_until(lambda: other.last(CLEAR) == "ACTIVE" and our_state(other) is True)
        bridge.process.send_signal(end)
        assert bridge.end() == (-end if end == signal.SIGKILL else 0)
        assert "Traceback" not in bridge.output
    wait_until(lambda: other.last(CLEAR) == other.last(ONLINE) == "INACTIVE")
    wait_until(lambda: our_state(other) is False)
    late = Other(broker.port)
    wait_until(lambda: {CLEAR, ONLINE, OUR_STATE} <= late.retained.keys())
    late.leave()
    assert (late.last(CLEAR), late.last(ONLINE), our_state(late)) == ("INACTIVE", "INACTIVE", False)


def test_on_real_boards_a_train_is_signalled_and_a_killed_bridge_frees_nothing(
    tmp_path, broker, other
):
    path = write_layout(tmp_path, "tyer", FEW_WILLS + PEER + 'timeout = "2 min"')
    with Bench(load_layout(path)) as bench:
        ports = [f"--port={port}" for port in bench.ports]
        with run_bridge(path, broker, "--rig", "serial", *ports) as bridge:
            bridge.expect(CONNECTED)
            bench.do("set A.to_B.commutator line_clear\ntap A.to_B.plunger\ntap A.to_B.plunger")
            wait_until(lambda: our_state(other) is True and len(other.heard[OUR_BEAT]) == 2)
            other.say(PEER_STATE, from_peer(sectionstate=True), retain=True)
            for _ in range(3):
                other.say(PEER_BEAT, from_peer())
            wait_until(lambda: bench.value("A.to_B.heard") == "3")
            assert bench.value("A.to_B.upper_needle") == "line_clear"
        bench.do("expect A.to_B.upper_needle train_on_line within 2 s\nwait 1 s")
        bench.do("tap A.to_B.plunger\nexpect B.to_A.bell strokes 3")


def test_on_real_boards_a_sensor_works_a_rail_and_a_lost_board_ends_the_bridge(
    tmp_path, broker, other
):
    inputs = '[bridge.jmri.inputs]\n"IV.entry.shunt_rail" = 7\n'
    path = write_layout(tmp_path, "nord_sud", inputs)
    white = f"{SENSOR}IV.entry.shunt_aspect.white"
    other.say(f"{SENSOR}7", "INACTIVE", retain=True)
    with Bench(load_layout(path)) as bench:
        ports = [f"--port={port}" for port in bench.ports]
        with run_bridge(path, broker, "--rig", "serial", *ports) as bridge:
            bench.do("set IV.entry.terminus_key on")
            wait_until(lambda: other.last(white) == "ACTIVE")
            bench.do("power I off")
            assert bridge.end() == 2
            assert "Traceback" not in bridge.output
        wait_until(lambda: other.last(white) == "INACTIVE")
        bench.do("expect IV.entry.shunt_aspect red within 2 s")


def test_a_login_over_tls(tmp_path, monkeypatch):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(trusted := tmp_path / "ca.pem")
    authority.issue_cert(HOST).private_key_and_cert_chain_pem.write_to_path(tmp_path / "own.pem")
    broker = new_broker(tmp_path, login=("box", "secret"), certificate=tmp_path / "own.pem")
    layout = write_layout(tmp_path, "tyer", FEW_WILLS)
    broker.start()
    try:
        login = ("--user", "box", "--ca-file", trusted)
        with run_bridge(layout, broker, *login, environment={PASSWORD: "secret"}) as bridge:
            bridge.expect(CONNECTED)
            assert "secret" not in bridge.output
        address = ("bridge", layout, "--broker", f"{HOST}:{broker.port}")
        stranger = blockpost(*address, "--tls")
        assert (stranger.status, "certificate is not trusted" in stranger.err) == (2, True)
        monkeypatch.setenv(PASSWORD, "guess")
        refused = blockpost(*address, *login)
        assert (refused.status, "login" in refused.err, "guess" in refused.err) == (2, True, False)
    finally:
        broker.stop()


def test_a_missing_broker_is_an_error(tmp_path, monkeypatch):
    monkeypatch.setattr(command, "_FIRST_CONNECTION_S", 0)
    layout = write_layout(tmp_path, "tyer", FEW_WILLS)
    outcome = blockpost("bridge", layout, "--broker", f"{HOST}:{free_port()}")
    assert outcome.status == 2
    assert "--wait" in outcome.err


def test_it_can_wait_for_the_broker(broker):
    broker.stop()
    with run_bridge("tyer", broker, "--wait") as bridge:
        bridge.expect("trying again")
        broker.start()
        bridge.expect(CONNECTED)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--broker", ""], "not a broker's address"),
        (["--broker", f"mqtt://{HOST}"], "not a broker's address"),
        (["--broker", "..:1"], "not a broker's address"),
        (["--broker", f"{HOST}:"], "from 1 to 65535"),
        (["--broker", f"{HOST}:70000"], "from 1 to 65535"),
        (["--broker", f"me:secret@{HOST}"], "Use --user"),
        (["--ca-file", "nowhere.pem"], "nowhere.pem: No such file"),
        (["--ca-file", __file__], "not a certificate"),
        (["--user", "\udcff"], "cannot be sent"),
        (["--rig", "pico"], "unknown rig"),
    ],
)
def test_bad_options_are_refused_before_anything_connects(options, complaint):
    outcome = blockpost("bridge", "tyer", "--broker", f"{HOST}:{free_port()}", *options)
    assert outcome.status == 2
    assert complaint in outcome.err
    assert "secret" not in outcome.err


def test_a_password_needs_a_user(monkeypatch):
    monkeypatch.setenv(PASSWORD, "secret")
    outcome = blockpost("bridge", "tyer", "--broker", f"{HOST}:{free_port()}")
    assert (outcome.status, "Add --user" in outcome.err) == (2, True)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "paho", None)
    outcome = blockpost("bridge", "tyer", "--broker", f"{HOST}:{free_port()}")
    assert (outcome.status, ".[bridge]" in outcome.err) == (2, True)
