import pytest

from support import GARDEN, SCENARIOS, blockpost, world_of, write

pytestmark = pytest.mark.usefixtures("in_folder")

FAR_END = "[boards.B.instruments.to_A]\n"


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [
        ('timetable = "5 min"', "is not a list"),
        ("timetable = [{ after = 5 }]", "has no unit"),
        ('timetable = [{ code = "4" }]', '"after" is missing'),
        ('timetable = [{ after = "5 min", code = "2" }]', 'unknown offer "2"'),
        ('trains = "seen"', "timed, detected"),
        ('code_book = { "1" = "Call", working = { offers = ["2"] } }', '"departure" is missing'),
    ],
)
def test_a_mistake_is_named(keys, complaint):
    text = GARDEN.replace(FAR_END, f"{FAR_END}unattended = true\n{keys}\n")
    outcome = blockpost("check", write("mine.toml", text))
    assert outcome.status == 2
    assert complaint in outcome.err


def test_taking_the_signaller_on_moves_no_pin():
    blockpost("check", write("mine.toml", GARDEN))
    before = world_of("mine.toml").layout.boards["B"].pins()
    write("mine.toml", GARDEN.replace(FAR_END, f"{FAR_END}unattended = true\n"))
    after = world_of("mine.toml").layout.boards["B"].pins()
    assert "to_A.plunger" not in after and "to_A.bell" in after
    assert after.items() <= before.items()


def test_one_pico_needs_no_line_interface_and_no_shift_register():
    board = world_of(SCENARIOS / "layouts" / "one_pico.toml").layout.boards["A"]
    assert not board.bus
    assert not [name for name in board.pins() if ".line_s" in name]
