"""Treadles and rails fed from JMRI. No loss of anything may look like a train."""

import pytest

from blockpost.bridge import exchange
from bridge.joined import FEW_WILLS, SENSOR
from support import ALL_RIGS

JMRI_WILL = "track/$state"
POSTS = ("I.exit", "II.entry", "II.exit", "III.entry", "III.exit", "IV.entry")
LEVER_IS_LOCKED = "expect A.to_B.indicator lock_on for 3 s"


def join_with(join, built_in, ports, rig="sim"):
    """Each port has a sensor of its own name with a ? before it, and all are inactive."""
    inputs = "".join(f'"{port}" = "?{port}"\n' for port in ports)
    retained = {sensor(port): "INACTIVE" for port in ports}
    joined = join(built_in, f"{FEW_WILLS}[bridge.jmri.inputs]\n{inputs}", retained, rig)
    joined.do("wait 500 ms")
    return joined


def sensor(port):
    return f"{SENSOR}?{port}"


def detect(joined, port, active):
    joined.say(sensor(port), "ACTIVE" if active else "INACTIVE", retain=True)
    joined.do("wait 100 ms" if active else "wait 1200 ms")


def lose_broker(joined):
    joined.stop_broker()
    return joined.start_broker


def lose_bridge(joined):
    joined.stop_bridge()

    def mend(retained):
        for topic, payload in retained.items():
            joined.other.say(topic, payload, retain=True)
        joined.start_bridge()

    return mend


LOSSES = [lose_broker, lose_bridge]

# Firth and Leake: the treadle frees the lever

TREADLE = "A.to_B.treadle"


def pull_starter(join, rig="sim"):
    joined = join_with(join, "firth_leake", [TREADLE], rig)
    joined.do(
        """
        expect A.to_B.fault off
        set B.to_A.commutator line_clear
        tap B.to_A.plunger
        set A.to_B.catch on
        set A.to_B.lever reverse
        expect A.to_B.signal clear
        expect A.to_B.indicator lock_on
        """
    )
    return joined


@pytest.mark.parametrize("rig", ALL_RIGS)
def test_the_shortest_pulse_of_a_sensor_works_the_treadle(join, rig):
    joined = pull_starter(join, rig)
    joined.say(sensor(TREADLE), "ACTIVE")
    joined.say(sensor(TREADLE), "INACTIVE")
    joined.do("expect A.to_B.lever_lock free")


@pytest.mark.parametrize("lose", LOSSES)
@pytest.mark.parametrize("found", ["ACTIVE", "INACTIVE"])
def test_neither_a_loss_nor_what_is_retained_frees_the_lever(join, lose, found):
    joined = pull_starter(join)
    mend = lose(joined)
    joined.do(f"{LEVER_IS_LOCKED}\nexpect A.to_B.fault on")
    joined.do("ring A.to_B 2\nexpect B.to_A.heard 2")
    mend({sensor(TREADLE): found})
    joined.say(sensor(TREADLE), found)  # an echo
    joined.do(LEVER_IS_LOCKED)
    detect(joined, TREADLE, False)
    joined.do(f"{LEVER_IS_LOCKED}\nexpect A.to_B.fault off")
    detect(joined, TREADLE, True)
    joined.do("expect A.to_B.lever_lock free")


def test_a_train_that_stands_on_the_treadle_is_no_new_one_to_a_restarted_board(join):
    joined = join_with(join, "firth_leake", [TREADLE])
    detect(joined, TREADLE, True)
    joined.do(
        f"""
        set B.to_A.commutator line_clear
        tap B.to_A.plunger
        set A.to_B.catch on
        set A.to_B.lever reverse
        {LEVER_IS_LOCKED}
        expect A.to_B.fault off
        power A off
        power A on
        {LEVER_IS_LOCKED}
        """
    )


def test_bad_payloads_and_ports_that_are_not_listed_do_nothing(join, caplog):
    joined = pull_starter(join)
    bad = ["active?", "ACTIVE" + " " * 2000, b"\x80", "\x1b[2J"]
    for payload in bad:
        joined.say(sensor(TREADLE), payload)
    for port in ("A.to_B.treadle", "A.to_B.sealed_lever_key", "A.to_B.lineman_key"):
        joined.say(SENSOR + port, "ACTIVE")
    joined.do(f"{LEVER_IS_LOCKED}\nexpect A.to_B.fault off")
    assert caplog.text.count("dropped a message") == len(bad)
    assert all(message.isprintable() for message in caplog.messages)


@pytest.mark.parametrize(
    ("board", "command", "answer"),
    [
        ("A", "feed to_B.sealed_lever_key on", "does not list this"),
        ("A", "feed to_B.lineman_key on", "does not list this"),
        ("A", "feed to_B.arrival_treadle on", "does not list this"),
        ("A", "feed to_B line_clear", "does not list this"),
        ("A", "feed to_B.treadle maybe", "the values are on, off"),
        ("A", "reset to_B", "does not allow remote operation"),
        ("B", "feed to_A.treadle on", "lists nothing on this board"),
    ],
)
def test_the_board_itself_takes_only_what_is_listed(join, board, command, answer):
    joined = join_with(join, "firth_leake", [TREADLE])
    joined.world.boards[board].type(f"{command}\r".encode())
    joined.do("wait 100 ms")
    assert joined.world.boards[board].console.take_line_with(answer)


@pytest.mark.parametrize(
    ("topic", "payload"), [(JMRI_WILL, "lost"), (sensor(TREADLE), ""), (sensor(TREADLE), "UNKNOWN")]
)
def test_a_sensor_is_unknown_when_jmri_or_its_state_goes(join, topic, payload):
    joined = pull_starter(join)
    joined.say(topic, payload)
    joined.do(f"expect A.to_B.fault on\n{LEVER_IS_LOCKED}")
    joined.say(sensor(TREADLE), "INACTIVE")
    joined.do("expect A.to_B.fault off")


def test_what_a_lost_jmri_left_on_the_broker_is_not_believed(join):
    joined = pull_starter(join)
    joined.say(JMRI_WILL, "lost")
    joined.stop_broker()
    joined.start_broker({sensor(TREADLE): "INACTIVE"})
    joined.do("wait 100 ms\nexpect A.to_B.fault on for 1 s")


def test_an_old_will_of_jmri_is_not_heeded(join):
    joined = pull_starter(join)
    lose_bridge(joined)({JMRI_WILL: "lost"})
    joined.do("wait 100 ms\nexpect A.to_B.fault off for 2 s")


def test_a_chattering_sensor_does_not_choke_the_board(join, caplog):
    joined = join_with(join, "firth_leake", [TREADLE])
    for payload in ["ACTIVE", "INACTIVE"] * 15:
        joined.say(sensor(TREADLE), payload)
    joined.do("expect A.to_B.fault on\nexpect A.to_B.fault off within 2 s")
    assert "changes too fast" in caplog.text


def test_messages_that_were_lost_in_a_flood_count_as_a_loss(join, caplog, monkeypatch):
    joined = pull_starter(join)
    monkeypatch.setattr(exchange, "_MOST_WAITING", 0)
    joined.other.say(sensor(TREADLE), "ACTIVE", retain=True)
    joined.wait(lambda: "some are lost" in caplog.text)
    monkeypatch.undo()
    joined.do(f"expect A.to_B.fault on\n{LEVER_IS_LOCKED}")


# Cardani: one treadle puts the signal to stop, and frees the crank for the section in rear

EXIT_TREADLE = "B.to_C.treadle"


@pytest.mark.parametrize("lose", LOSSES)
def test_an_unknown_treadle_puts_the_signal_to_stop_and_frees_no_crank(join, lose):
    joined = join_with(join, "cardani", [EXIT_TREADLE])
    joined.do(
        """
        set B.to_A.crank consent
        set B.to_A.crank blocked
        set C.to_B.crank consent
        tap C.to_B.plunger
        set B.to_C.lever reverse
        expect B.to_C.signal clear
        """
    )
    disc = joined.record("B.to_A.disc")
    mend = lose(joined)
    joined.do("expect B.to_C.signal stop within 2 s\nexpect B.to_C.needle middle")
    mend({sensor(EXIT_TREADLE): "ACTIVE"})
    detect(joined, EXIT_TREADLE, False)
    joined.do("expect B.to_C.signal stop for 1 s")
    assert disc == []
    detect(joined, EXIT_TREADLE, True)
    joined.do("expect B.to_A.disc green")


# Nord-Sud: a train releases the section in rear by leaving the first rail while on the second

RAILS = [f"{post}.{rail}" for post in POSTS for rail in ("rail_1", "rail_2")]
SHUNT_RAIL = "IV.entry.shunt_rail"
ALL_CLEAR = {sensor(rail): "INACTIVE" for rail in RAILS}


def run_past(joined, post):
    for rail, active in (("rail_1", 1), ("rail_2", 1), ("rail_1", 0), ("rail_2", 0)):
        detect(joined, f"{post}.{rail}", active)


def start_train(join):
    joined = join_with(join, "nord_sud", RAILS)
    joined.do("tap I.exit.departure_key\nexpect I.exit.aspect white")
    run_past(joined, "I.exit")
    joined.do("expect I.exit.R2 off\nexpect II.entry.aspect white")
    return joined


def test_the_broker_restarts_with_a_train_in_the_section(join):
    joined = start_train(join)
    relays = joined.record(*(f"{post}.{p}" for post in POSTS for p in ("R2", "overrun_alarm")))
    joined.stop_broker()
    joined.do("expect II.entry.aspect red\nwait 5 s")
    joined.start_broker(ALL_CLEAR)
    joined.do("expect II.entry.aspect white\nwait 2 s")
    assert relays == []
    run_past(joined, "II.entry")
    joined.do("expect I.exit.R2 on\nexpect II.exit.aspect white")


@pytest.mark.parametrize("lose", LOSSES)
def test_a_loss_under_a_train_releases_nothing_in_rear(join, lose):
    joined = start_train(join)
    detect(joined, "II.entry.rail_1", True)
    detect(joined, "II.entry.rail_2", True)
    mend = lose(joined)
    joined.do("expect I.exit.R2 off for 4 s")
    mend(ALL_CLEAR | {sensor("II.entry.rail_2"): "ACTIVE"})
    joined.do("expect I.exit.R2 off for 4 s\nexpect II.entry.fault off")


def test_a_train_that_is_still_on_both_rails_after_a_loss_goes_on_as_usual(join):
    joined = start_train(join)
    detect(joined, "II.entry.rail_1", True)
    detect(joined, "II.entry.rail_2", True)
    mend = lose_bridge(joined)
    joined.do("wait 3 s")
    mend({})
    joined.do("expect I.exit.R2 off for 2 s")
    detect(joined, "II.entry.rail_1", False)
    joined.do("expect I.exit.R2 on")


def test_a_train_found_on_the_second_rail_blocks_its_section(join):
    joined = start_train(join)
    lose_bridge(joined)({sensor("II.entry.rail_2"): "ACTIVE"})
    joined.do("expect II.entry.R2 off\nexpect I.exit.R2 off for 2 s")


def test_a_first_post_at_white_takes_it_that_the_train_has_left(join):
    joined = join_with(join, "nord_sud", RAILS[:2])
    joined.do("tap I.exit.departure_key\nexpect I.exit.aspect white")
    mend = lose_bridge(joined)
    joined.do("expect I.exit.aspect double_red within 2 s")
    mend({})
    joined.do("tap I.exit.departure_key\nexpect I.exit.aspect double_red for 2 s")


def test_no_white_leads_up_to_a_post_whose_rails_are_unknown(join):
    joined = join_with(join, "nord_sud", RAILS[2:4])
    joined.say(sensor("II.entry.rail_2"), "UNKNOWN")
    joined.do("tap I.exit.departure_key\nexpect I.exit.aspect red for 1 s")
    detect(joined, "II.entry.rail_2", False)
    joined.do("expect I.exit.aspect white")


def test_an_unknown_shunt_rail_counts_as_occupied(join):
    joined = join_with(join, "nord_sud", [SHUNT_RAIL])
    joined.do("set IV.entry.terminus_key on\nexpect IV.entry.shunt_aspect white")
    joined.stop_bridge()
    joined.do("expect IV.entry.shunt_aspect red within 2 s")
