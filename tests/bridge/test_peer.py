"""A Tyer instrument at A, whose far box is on the screen of model-railway-signals."""

import json

import pytest

from bridge.joined import (
    FEW_WILLS,
    OUR_BEAT,
    OUR_STATE,
    PEER,
    PEER_BEAT,
    PEER_STATE,
    from_peer,
    manual_examples,
    write_layout,
)
from support import ALL_RIGS, blockpost

CLEAR, ON_LINE, BLOCKED = True, False, None
NEEDLE = "A.to_B.upper_needle"
NO_BELL = "expect A.to_B.bell strokes 0"


@pytest.fixture
def joined(join):
    return join("tyer", FEW_WILLS + PEER + 'timeout = "2 min"')


def show(joined, state):
    joined.say(PEER_STATE, from_peer(sectionstate=state), retain=True)


def beat(joined, count=1):
    for _ in range(count):
        joined.say(PEER_BEAT, from_peer())
        joined.do("wait 250 ms")


def give_line_clear(joined):
    show(joined, CLEAR)
    joined.do(f"expect {NEEDLE} line_clear within 5 s\nwait 3 s\nexpect A.to_B.bell strokes 1")


def put_train_in_section(joined):
    give_line_clear(joined)
    show(joined, ON_LINE)
    joined.do(f"expect {NEEDLE} train_on_line within 5 s\nwait 3 s\nexpect A.to_B.bell strokes 1")


def our_states(joined):
    states = [json.loads(text)["sectionstate"] for text in joined.heard(OUR_STATE)]
    return [state for at, state in enumerate(states) if not at or state is not states[at - 1]]


def test_the_signallers_own_beats_carry_each_indication(joined):
    needle = joined.record(NEEDLE)
    for state in (CLEAR, ON_LINE, BLOCKED):
        show(joined, state)
        beat(joined, 2)
        joined.do("wait 3 s\nexpect A.to_B.bell strokes 2\nexpect A.to_B.heard 2")
    assert needle == ["line_clear", "train_on_line", "line_blocked"]
    joined.do("expect B.to_A.fault off")


def test_an_added_stroke_does_not_run_into_a_code(joined):
    heard = joined.record("A.to_B.heard")
    beat(joined, 3)
    joined.do("wait 500 ms")
    beat(joined)
    show(joined, CLEAR)
    joined.do(f"expect {NEEDLE} line_clear within 3 s\nwait 3 s")
    assert heard == ["3-1", "1"]


def test_our_three_indications_reach_the_screen(joined):
    for position in ("line_clear", "train_on_line", "line_blocked"):
        joined.do(f"set A.to_B.commutator {position}\ntap A.to_B.plunger")
    assert our_states(joined) == [BLOCKED, CLEAR, ON_LINE, BLOCKED]
    addresses = {"sourceidentifier": "Pico-2", "instrumentid": "Screen-1"}
    assert [json.loads(text) for text in joined.heard(OUR_BEAT)] == [addresses] * 3


def test_sixteen_beats_pass_each_way_even_if_they_come_all_at_once(joined):
    joined.do("ring A.to_B 16")
    assert len(joined.heard(OUR_BEAT)) == 16
    for _ in range(16):
        joined.say(PEER_BEAT, from_peer())
    joined.do("expect A.to_B.heard 16 within 6 s\nexpect A.to_B.bell strokes 16")
    assert len(joined.heard(OUR_BEAT)) == 16


def test_a_beat_waits_for_the_other_plunger(joined):
    joined.do("set A.to_B.plunger on")
    beat(joined)
    joined.do("set A.to_B.plunger off\nwait 500 ms\nexpect A.to_B.bell strokes 1")
    joined.do("expect A.to_B.fault off")


def test_a_flood_of_beats_is_cut_short(joined, caplog):
    for _ in range(40):
        joined.other.say(PEER_BEAT, from_peer())
    joined.say("test/nothing", "")
    joined.do("wait 10 s\nexpect A.to_B.bell strokes 32")
    assert "beats are waiting already" in caplog.text


@pytest.mark.parametrize(
    ("begin", "jumps", "shown"),
    [
        (give_line_clear, [BLOCKED], ["train_on_line", "line_blocked"]),
        (put_train_in_section, [CLEAR], ["line_blocked", "line_clear"]),
        (give_line_clear, [ON_LINE, CLEAR], ["train_on_line", "line_blocked", "line_clear"]),
        (put_train_in_section, [CLEAR, ON_LINE], []),
        (lambda _: None, [CLEAR, BLOCKED], []),
    ],
)
def test_a_jump_is_made_by_the_lawful_steps(joined, begin, jumps, shown):
    begin(joined)
    needle, fault = joined.record(NEEDLE), joined.record("B.to_A.fault")
    for state in jumps:
        show(joined, state)
    joined.do(f"wait 9 s\nexpect A.to_B.bell strokes {len(shown)}")
    assert (needle, fault) == (shown, [])


def test_line_blocked_to_train_on_line_shows_no_line_clear(joined, caplog):
    needle = joined.record(NEEDLE)
    show(joined, ON_LINE)
    beat(joined, 2)
    joined.do("wait 5 s\nexpect A.to_B.bell strokes 2")
    assert needle == []
    assert "stays at Line blocked" in caplog.text
    give_line_clear(joined)


def test_an_indication_is_sent_again_when_the_line_is_mended(joined):
    put_train_in_section(joined)
    joined.do("line AB cut")
    show(joined, BLOCKED)
    joined.do(f"expect {NEEDLE} train_on_line for 4 s\nline AB whole")
    joined.do(f"expect {NEEDLE} line_blocked within 10 s")


def test_a_line_clear_that_never_got_through_is_not_sent_after_its_withdrawal(joined):
    needle = joined.record(NEEDLE)
    joined.do("line AB cut")
    show(joined, CLEAR)
    joined.do("wait 2 s")
    show(joined, BLOCKED)
    joined.do("line AB whole")
    beat(joined, 3)
    joined.do("expect A.to_B.bell strokes 3")
    assert needle == []


def test_retained_and_repeated_messages_ring_nothing_and_give_nothing(join, caplog):
    retained = {PEER_STATE: from_peer(sectionstate=CLEAR), PEER_BEAT: from_peer()}
    joined = join("tyer", FEW_WILLS + PEER, retained)
    show(joined, CLEAR)
    joined.do(f"expect {NEEDLE} line_blocked for 4 s\n{NO_BELL}")
    assert "give it anew" in caplog.text
    beat(joined)
    joined.do(f"expect {NEEDLE} line_blocked for 1 s\nexpect A.to_B.bell strokes 1")
    show(joined, BLOCKED)
    give_line_clear(joined)


def test_bad_messages_are_logged_and_dropped(joined, caplog):
    bad = [
        "{",
        "[" * 1020,
        b"\xff\xfe",
        "true",
        from_peer(),
        from_peer(sectionstate=1),
        from_peer(sectionstate=CLEAR, sourceidentifier="Screen-7"),
        from_peer(sectionstate=CLEAR, instrumentid="Pico-7"),
        from_peer(sectionstate=CLEAR, instrumentid=["Pico-2"]),
        from_peer(sectionstate=CLEAR, padding="x" * 100_000),
    ]
    for payload in bad:
        joined.say(PEER_STATE, payload)
    assert caplog.text.count("dropped a message") == len(bad)
    joined.say(PEER_BEAT, "ding")
    joined.say(PEER_BEAT, from_peer(instrumentid="Pico-7"))
    joined.say("heartbeat/Net", '{"node": {}}')
    joined.do(f"expect {NEEDLE} line_blocked for 4 s\n{NO_BELL}")
    give_line_clear(joined)


def test_a_silent_peer_loses_its_line_clear(join):
    joined = join("tyer", FEW_WILLS + PEER)
    give_line_clear(joined)
    for _ in range(4):
        joined.say("heartbeat/Net", '{"node": "Screen", "host": "h", "ip": "i"}')
        joined.do(f"expect {NEEDLE} line_clear for 4 s")
    joined.do("wait 8 s")
    joined.say("heartbeat/Net", '{"node": "Another", "host": "h", "ip": "i"}')
    joined.do(f"expect {NEEDLE} train_on_line within 2 s")


@pytest.mark.parametrize("farewell", ["", from_peer(sectionstate=CLEAR, instrumentid="Pico-7")])
def test_a_peer_that_leaves_loses_its_line_clear_and_must_give_it_anew(joined, farewell):
    give_line_clear(joined)
    joined.say(PEER_STATE, farewell, retain=True)
    joined.do(f"expect {NEEDLE} train_on_line")
    show(joined, CLEAR)
    beat(joined, 3)
    joined.do(f"expect {NEEDLE} train_on_line for 6 s")


def test_the_broker_restarts_with_a_train_in_each_section(joined):
    put_train_in_section(joined)
    for position in ("line_clear", "train_on_line"):
        joined.do(f"set A.to_B.commutator {position}\ntap A.to_B.plunger")
    moves = joined.record(*joined.world.devices)
    joined.stop_broker()
    joined.do("wait 5 s")
    joined.start_broker()
    show(joined, ON_LINE)
    joined.do("wait 5 s")
    assert moves == []
    assert our_states(joined) == [ON_LINE]
    assert joined.heard(OUR_BEAT) == []
    show(joined, BLOCKED)
    joined.do(f"expect {NEEDLE} line_blocked within 2 s")


def test_losing_the_broker_takes_back_a_line_clear_for_good(joined):
    give_line_clear(joined)
    joined.stop_broker()
    joined.do(f"expect {NEEDLE} train_on_line\nwait 1 s")
    joined.do("ring A.to_B 2\nexpect B.to_A.bell strokes 2")
    joined.start_broker({PEER_STATE: from_peer(sectionstate=BLOCKED)})  # from an old disk
    show(joined, CLEAR)  # as the peer does whenever it connects
    joined.do(f"expect {NEEDLE} train_on_line for 6 s")
    assert joined.heard(OUR_BEAT) == []


def test_what_changed_while_the_bridge_was_away_comes_with_the_next_beat(joined):
    put_train_in_section(joined)
    joined.stop_bridge()
    joined.other.say(PEER_STATE, from_peer(sectionstate=BLOCKED), retain=True)
    joined.start_bridge()
    joined.do(f"expect {NEEDLE} train_on_line for 4 s\n{NO_BELL}")
    beat(joined)
    joined.do(f"expect {NEEDLE} line_blocked\nexpect A.to_B.bell strokes 1")


@pytest.mark.parametrize("rig", ALL_RIGS)
def test_the_board_takes_back_a_line_clear_when_the_bridge_dies(join, rig):
    joined = join("tyer", FEW_WILLS + PEER, rig=rig)
    show(joined, CLEAR)
    beat(joined)
    joined.do(f"expect {NEEDLE} line_clear")
    joined.stop_bridge()
    joined.do(f"expect {NEEDLE} train_on_line within 2 s")
    joined.start_bridge()
    show(joined, CLEAR)
    beat(joined, 2)
    joined.do(f"expect {NEEDLE} train_on_line for 1 s\nexpect A.to_B.bell strokes 4")


@pytest.mark.parametrize("cut_after_ms", [20, 60, 95, 140, 400])
def test_a_power_cut_in_the_stand_in_leaves_no_line_clear(joined, cut_after_ms):
    show(joined, CLEAR)
    joined.say(PEER_BEAT, from_peer())
    joined.do(f"wait {cut_after_ms} ms\npower B off")
    joined.stop_bridge()
    joined.do(f"power B on\nwait 2 s\nexpect {NEEDLE} not line_clear for 1 s")


def test_the_heartbeat_gives_the_address_of_the_connection(joined):
    joined.do("wait 9 s")
    beats = [json.loads(text) for text in joined.heard("heartbeat/Net")]
    assert [(each["node"], each["ip"]) for each in beats] == [("Pico", "127.0.0.1")] * 3


def test_the_manuals_layout_for_one_pico_works(join):
    joined = join(None, manual_examples()[1] + FEW_WILLS)
    addresses = {"sourceidentifier": "Node1-1", "instrumentid": "Node2-2"}
    state = json.dumps(addresses | {"sectionstate": CLEAR})
    joined.say("instrument_updated_event/Network1/Node1-1", state)
    joined.do(f"expect {NEEDLE} line_clear within 2 s\nwait 1 s\nring A.to_B 3-1")
    assert len(joined.heard("instrument_telegraph_event/Network1/Node2-2")) == 4
    joined.stop_bridge()
    joined.do(f"expect {NEEDLE} train_on_line within 2 s")


def test_without_a_bridge_the_stand_in_has_its_own_handles(tmp_path):
    assert blockpost("demo", write_layout(tmp_path, "tyer", PEER), "--fast").status == 0


@pytest.mark.parametrize("busy", ["A", "B"])
def test_the_slowest_flash_write_does_not_swallow_a_withdrawal(joined, busy):
    give_line_clear(joined)
    joined.do(f"flash {busy} stall 400 ms")
    joined.do("set A.to_B.commutator line_clear now\nwait 20 ms")
    joined.say(PEER_STATE, "")
    joined.do(f"expect {NEEDLE} train_on_line within 2 s")


def test_a_new_bridge_on_an_empty_broker_takes_no_old_line_clear_for_a_new_one(joined):
    give_line_clear(joined)
    joined.stop_bridge()
    joined.other.say(PEER_STATE, "", retain=True)
    joined.start_bridge()
    show(joined, CLEAR)
    joined.do(f"expect {NEEDLE} train_on_line\nexpect {NEEDLE} train_on_line for 8 s")
