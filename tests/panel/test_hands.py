"""Orders, the guide and the drawn trains, with no browser."""

import pytest

from blockpost import bundled
from blockpost.panel.stage import Order, Seat
from support import GARDEN, SCENARIOS, write

HAND_WORKED = ["tyer", "firth_leake", "cardani", "webb_thompson", "martin"]
SEAT = Seat(lambda text: None, may_operate=True, heard_s=float("inf"))


def order(panel, *words, then_s=0):
    panel.stage.order(SEAT, Order(*words))
    panel.run(then_s)


def follow_the_guide(panel):
    """Returns the instructions."""
    instructions = []
    while (guide := panel.part("guide"))["step"] < guide["steps"]:
        instructions.append(guide["instruction"])
        control = guide["control"]
        target, _, way = control.partition(":")
        if guide["code"]:
            order(panel, "ring", control.removesuffix(".plunger"), guide["code"])
        elif way == "latch":
            order(panel, "let_go" if panel.value(target) == "on" else "hold", target)
        elif "=" in control:
            order(panel, "set", *control.split("="))
        elif control.endswith("_key"):
            order(panel, "hold", control)
            order(panel, "let_go", control)
        elif control:
            order(panel, way or "pass", target)
        panel.run_past(guide["step"])
        panel.run(1.5)  # a visitor reads before acting
    return instructions


def entries(panel):
    return [entry["text"] for entry in panel.part("register")]


def remarks(panel, path):
    return panel.part("reasons")[path]["remarks"]


@pytest.mark.parametrize("layout", HAND_WORKED)
def test_in_a_kiosk_the_guide_sends_a_train_and_takes_one_in(start_panel, layout):
    last_box = "B" if layout in ("tyer", "martin") else "C"
    panel = start_panel(layout, kiosk=last_box, idle="1 h")
    instructions = follow_the_guide(panel)
    assert all(text.startswith((f"At {last_box}", "Listen", "Wa")) for text in instructions)
    panel.run(15)
    assert not [entry for entry in panel.part("register") if entry["kind"] == "warning"]
    assert not panel.part("trains")
    assert sum("Listen" in text for text in instructions) >= 4


def test_the_guide_fits_a_users_own_names(start_panel, in_folder):
    text = GARDEN.replace("boards.A", "boards.Shed").replace("to_A", "to_Shed")
    panel = start_panel(write("garden.toml", text))
    assert follow_the_guide(panel)[0] == "At Shed, ring 1 to B on the plunger."
    assert "Section from Shed given back" in entries(panel)


@pytest.mark.parametrize(
    "path", sorted((SCENARIOS / "layouts").glob("*.toml")), ids=lambda p: p.stem
)
def test_every_instrument_of_any_layout_has_its_place(start_panel, path):
    panel = start_panel(path)
    scene = panel.in_thread(lambda: panel.stage._whole(panel.stage._picture, SEAT))["scene"]
    placed = [path for track in scene["tracks"] for path in track["instruments"]]
    assert sorted(placed) == sorted(panel.world.layout.instruments())


def test_the_quickest_click_moves_a_needle_even_with_a_long_qualify_time(start_panel, in_folder):
    text = GARDEN.replace('line = "AB"', 'line = "AB"\nqualify_time = "300 ms"')
    panel = start_panel(write("garden.toml", text))
    order(panel, "set", "B.to_A.commutator", "line_clear")
    order(panel, "hold", "B.to_A.plunger")
    order(panel, "let_go", "B.to_A.plunger", then_s=2)
    assert panel.value("A.to_B.upper_needle") == "line_clear"


def test_hammering_leaves_no_long_queue_and_no_plunger_down(start_panel):
    panel = start_panel("tyer")
    for _ in range(200):
        order(panel, "hold", "A.to_B.plunger")
        order(panel, "let_go", "A.to_B.plunger")
    panel.run(2)
    assert panel.value("A.to_B.plunger") == "off"
    assert not panel.run(5, until=lambda: panel.value("A.to_B.plunger") == "on")


def test_codes_rung_one_after_another_stay_apart(start_panel):
    panel = start_panel("tyer")
    for code in ("1", "2-2-1", "16"):
        order(panel, "ring", "A.to_B", code)
    panel.run(20)
    assert [entry["code"] for entry in panel.part("register")] == ["1", "2-2-1", "16"]


def test_a_staff_that_stays_in_says_why(start_panel):
    panel = start_panel("martin")
    order(panel, "withdraw", "A.to_B", then_s=2)
    assert "slide locked: no consent from B" in remarks(panel, "A.to_B")
    order(panel, "hold", "B.to_A.consent_key")
    order(panel, "hold", "B.to_A.crank", then_s=3)
    assert "A.to_B" not in panel.part("reasons"), "the reason is still shown with the slide free"


def test_a_kiosks_visitor_is_told_why_the_signaller_refuses(start_panel):
    panel = start_panel("webb_thompson", kiosk="A", idle="1 h")
    order(panel, "ring", "A.to_B", "3-4", then_s=8)
    assert remarks(panel, "A.to_B") == ["box B: no staff: no train has been accepted"]


def test_the_two_ends_of_an_exhibit_are_two_boxes(start_panel):
    panel = start_panel("exhibit")
    assert follow_the_guide(panel)[:2] == [
        "At A, ring 1 to B on the plunger.",
        "Listen for 1 from B.",
    ]
    assert {"Line clear given to A", "Line clear given to B"} <= set(entries(panel))


def test_a_hand_generator_is_turned_for_as_long_as_it_is_held(start_panel, in_folder):
    text = (bundled.LAYOUTS / "martin.toml").read_text()
    text = text.replace('line = "AB"', 'line = "AB"\ncrank = "generator"')
    panel = start_panel(write("martin.toml", text))
    order(panel, "hold", "B.to_A.consent_key")
    order(panel, "hold", "B.to_A.generator", then_s=3)
    order(panel, "let_go", "B.to_A.generator", then_s=1)
    assert panel.value("A.to_B.field") == "unblocked"
    assert not panel.run(1, until=lambda: panel.value("B.to_A.generator") == "on")


def test_a_driver_does_not_start_against_the_signal(start_panel):
    panel = start_panel("cardani")
    order(panel, "pass", "A.to_B.treadle", then_s=2)
    assert remarks(panel, "A.to_B") == ["the driver waits: the signal is at stop"]
    assert not panel.part("trains")


def test_a_staff_handed_back_takes_its_train_away(start_panel):
    panel = start_panel("webb_thompson")
    order(panel, "hold", "A.to_B.plunger", then_s=0.5)
    order(panel, "withdraw", "B.to_A", then_s=1)
    order(panel, "let_go", "A.to_B.plunger", then_s=1)
    [train] = panel.part("trains")
    assert (train["staff"], train["backwards"]) == ("AB", True)
    order(panel, "insert", "B.to_A", then_s=1)
    assert not panel.part("trains")


def test_a_metro_train_that_is_sent_obeys_the_signals(start_panel):
    panel = start_panel("nord_sud")
    order(panel, "send_train", "metro")
    order(panel, "send_train", "metro", then_s=5)
    [waiting] = panel.part("trains")
    assert remarks(panel, "I.exit") == ["there is no room for another train yet"]
    order(panel, "hold", "I.exit.departure_key")
    order(panel, "let_go", "I.exit.departure_key", then_s=60)
    [held] = panel.part("trains")
    assert (waiting["place"], held["place"]) == pytest.approx((0.5 / 6, 4.5 / 6), abs=0.001)
    assert panel.value("IV.entry.bell_1") == "on"
