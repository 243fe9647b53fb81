"""The page, worked as a visitor works it."""

import re
import threading

import pytest
from playwright.sync_api import expect

from blockpost.panel import story_stage
from blockpost.panel.access import Access
from blockpost.panel.stories import stories
from panel.running import command, wait_until
from support import GARDEN, SCENARIOS, write

TABLET = {"width": 820, "height": 1180}


def button(page, name):
    return page.locator(
        f':is(button, [role=button])[aria-label="{name}"], button:text-is("{name}")'
    )


def shows(page, words):
    expect(page.locator(f'[role=img][aria-label="{words}"]').first).to_be_attached()


def card(page, title):
    return page.get_by_role("article", name=title)


def register(page):
    return page.locator('[role=log][aria-label="Train register"]')


@pytest.mark.parametrize(
    ("layout", "entries", "at_the_end"),
    [
        (
            "tyer",
            ["Line clear given to A", "Train out of section"],
            "A to B: upper needle: line blocked",
        ),
        ("firth_leake", ["Train left for C", "Train arrived from B"], "B to C: signal: stop"),
        ("cardani", ["Consent given to A", "Train arrived from B"], "C to B: disc: green"),
        ("webb_thompson", ["Staff AB drawn", "Staff BC put in"], "C to B: staffs: 16"),
        ("martin", ["Field unblocked by B", "Staff AB put in"], "B to A: staffs: 16"),
        ("nord_sud", ["Train passed the entry signal"], "IV entry: aspect: red"),
    ],
)
def test_a_train_is_worked_through_by_clicking_what_the_guide_points_at(
    start_panel, open_page, layout, entries, at_the_end
):
    panel = start_panel(layout)
    page = open_page(panel.url)
    button(page, "Sound").click()
    button(page, "Guide me").click()
    saw_a_train = False
    while (guide := panel.part("guide"))["step"] < guide["steps"]:
        if guide["control"]:
            expect(page.locator(".progress")).to_have_text(
                f"Step {guide['step']} of {guide['steps']}"
            )
            by_hand = guide["code"] in ("", "1")
            panel.click(page.locator(".next") if by_hand else page.get_by_text("Ring it for me"))
        panel.run_past(guide["step"])
        if not saw_a_train and panel.part("trains"):
            expect(page.locator(".track .train")).to_have_count(1)
            saw_a_train = True
    panel.run(15)
    assert saw_a_train
    expect(page.locator(".track .train")).to_have_count(0)
    shows(page, at_the_end)
    for entry in entries:
        expect(register(page)).to_contain_text(entry)
    assert not re.search("Overrun|put it back", register(page).inner_text())
    expect(page.locator('[aria-label$="fault: on"]')).to_have_count(0)

    page.set_viewport_size({"width": 768, "height": 1024})
    widths = page.locator("html, .bay-frame").evaluate_all(
        "all => all.map(each => each.scrollWidth - each.clientWidth)"
    )
    assert max(widths) == 0, "it does not fit a tablet"
    unnamed = "[role=button]:not([aria-label]), [role=img]:not([aria-label]), button:empty"
    expect(page.locator(unnamed)).to_have_count(0)


STORY_ENDINGS = {
    "forgotten_block": ("No new consent", "A to B: needle: occupied"),
    "lightning": ("Train left for B", "Track AB: one train"),
    "past_a_red": ("Overrun alarm at the entry signal", "Track metro: 2 trains"),
    "release_key": ("Seal broken: sealed commutator key", "A to B: signal: clear"),
    "why_the_lock_was_added": ("the train has not arrived", "Track AB: one train"),
    "wrong_staff": ("a staff is out", "B to C: staffs: 15"),
}


def test_each_story_plays_to_its_end(start_panel, open_page, monkeypatch):
    monkeypatch.setattr(story_stage, "FAST", 1000)
    page = open_page(start_panel("tyer").url)
    button(page, "Sound").click()
    assert list(stories()) == list(STORY_ENDINGS)
    for name, (entry, picture) in STORY_ENDINGS.items():
        button(page, "Stories").click()
        page.get_by_role("button", name=stories()[name].title).click()
        expect(page.locator("h1")).to_have_text(stories()[name].title)
        button(page, "Faster").click()
        expect(page.locator(".progress")).to_have_text("The end")
        last_words = stories()[name].path.read_text().splitlines()[-1].removeprefix("say ")
        expect(page.locator(".told")).to_have_text(last_words)
        expect(register(page)).to_contain_text(entry)
        shows(page, picture)
    button(page, "Leave the story").click()
    expect(page.locator("h1")).to_have_text("Tyer's one-wire block")


def test_a_story_is_paused_and_stepped_and_disturbs_no_other_browser(
    start_panel, open_page, monkeypatch
):
    monkeypatch.setattr(story_stage, "FAST", 1000)
    monkeypatch.setattr(story_stage, "_READING_S_PER_WORD", 1e9)
    panel = start_panel("tyer")
    page, other = open_page(panel.url), open_page(panel.url)
    button(page, "Stories").click()
    page.get_by_role("button", name="Lightning").click()
    button(page, "Faster").click()
    button(page, "Pause").click()
    for paragraph, needle in ((2, "occupied"), (3, "clear"), (4, "occupied"), (5, "clear")):
        expect(button(page, "Play")).to_be_visible()
        button(page, "Step").click()
        expect(page.locator(".progress")).to_have_text(f"{paragraph} of 7")
        shows(page, f"A to B: needle: {needle}")
    button(page, "Play").click()
    expect(button(page, "Pause")).to_be_visible()
    expect(other.locator("h1")).to_have_text("Tyer's one-wire block")


def test_two_browsers_ring_each_other_by_touch_and_keyboard_and_the_bells_differ(
    start_panel, open_page
):
    panel = start_panel("tyer")
    a = open_page(f"{panel.url}/?box=A", **TABLET)
    b = open_page(f"{panel.url}/?box=b")
    expect(a.get_by_role("article")).to_have_count(1)
    panel.click(button(b, "B to A: commutator to line clear"))
    for beat, pause_s in enumerate((0.3, 0.3, 0.9, 3), 1):
        button(a, "A to B: plunger").tap()
        wait_until(lambda: len(panel.orders) == 1 + 2 * beat)  # noqa: B023
        panel.run(pause_s)
    expect(card(b, "Box B")).to_contain_text("3-1 Is line clear for an ordinary passenger train?")

    button(b, "B to A: plunger").focus()
    b.keyboard.down("Space")
    wait_until(lambda: len(panel.orders) == 10)
    panel.run(1)
    shows(a, "A to B: upper needle: line clear")
    expect(a.locator(".trace output")).to_have_text("−125 mA")
    expect(register(a)).to_contain_text("last beat held")
    b.keyboard.up("Space")
    wait_until(lambda: len(panel.orders) == 11)
    panel.run(1)
    expect(a.locator(".trace output")).to_have_text("0 mA")
    assert a.locator(".pen").get_attribute("d").count("V") == 10
    at_a, at_b = set(a.evaluate("pitches")), set(b.evaluate("pitches"))
    assert at_a and at_b and not at_a & at_b

    b.keyboard.down("1")
    wait_until(lambda: panel.value("B.to_A.plunger") == "on")
    b.close()
    wait_until(lambda: panel.run(0.2, until=lambda: panel.value("B.to_A.plunger") == "off"))


def test_a_refused_move_says_why_in_the_firmwares_words(start_panel, open_page):
    panel = start_panel("firth_leake")
    page = open_page(panel.url)
    reasons = card(page, "Box A, facing B").get_by_role("status")
    panel.click(button(page, "A to B: lever to reverse"))
    panel.run(1)
    expect(reasons).to_have_text("Lever locked: no Line clear from B; put it back to normal.")
    shows(page, "A to B: fault: on")
    panel.click(button(page, "A to B: lever to normal"))
    panel.run(1)
    expect(reasons).to_be_empty()
    panel.click(button(page, "A to B: why?"))
    panel.run(1)
    expect(reasons).to_have_text("Lever locked: no Line clear from B.")
    button(page, "A to B: codes").click()
    panel.click(page.get_by_role("button", name="Obstruction danger"))
    panel.run(5)
    expect(card(page, "Box B, facing A")).to_contain_text("6 Obstruction danger")
    button(page, "Start afresh").click()
    expect(register(page).locator("td")).to_have_count(0)


def test_the_page_shows_that_it_is_stale_and_reconnects(start_panel, open_page):
    with command("tyer", "--port", 0) as (process, url):
        page = open_page(url)
        button(page, "A to B: plunger").click()
        expect(register(page)).to_contain_text("Call attention")
        process.terminate()
        expect(page.get_by_role("alert")).to_contain_text("This picture is stale")
    start_panel("martin", port=int(url.rstrip("/").rpartition(":")[2]))
    expect(page.locator("h1")).to_have_text("Martin's train staff")
    expect(page.locator("#stale")).to_be_hidden()


def test_a_kiosk_shows_one_box_and_the_signaller_answers(start_panel, open_page):
    panel = start_panel("tyer", kiosk="B", idle="1 h")
    page = open_page(f"{panel.url}/?box=A")
    expect(page.get_by_role("article")).to_have_count(1)
    expect(page.locator(".step")).to_contain_text("At B, ring 1 to A")
    expect(page.get_by_label("Box to show")).to_be_hidden()
    expect(button(page, "B to A: more")).to_have_count(0)
    panel.click(button(page, "B to A: plunger"))
    panel.run(10)
    expect(card(page, "Box B")).to_contain_text("1 Call attention")


def test_a_kiosk_puts_away_a_story_that_was_left(start_panel, open_page):
    page = open_page(start_panel("exhibit", kiosk="A", idle="1 h").url)
    button(page, "Stories").click()
    page.get_by_role("button", name="Lightning").click()
    button(page, "Pause").click()
    expect(button(page, "Play")).to_be_visible()
    page.evaluate("anHourPasses()")
    expect(page.locator(".step")).to_contain_text("At A, ring 1 to B")
    expect(page.get_by_role("article")).to_have_count(1)


def test_the_token_in_the_address_lets_a_page_operate(start_panel, open_page):
    panel = start_panel("tyer", access=Access("127.0.0.1", "a-long-enough-token"))
    page = open_page(panel.url)
    expect(page.locator("#subtitle")).to_contain_text("operating needs the token")
    expect(button(page, "A to B: plunger")).to_be_disabled()
    page.goto(f"{panel.url}/#token=a-long-enough-token")
    expect(button(page, "A to B: plunger")).to_be_enabled()
    assert "token" not in page.url


def test_a_page_that_hears_nothing_says_so_though_its_socket_is_open(start_panel, open_page):
    panel = start_panel("tyer")
    page = open_page(panel.url)
    hung = threading.Event()
    panel.stage._tasks.put(hung.wait)
    try:
        expect(page.get_by_role("alert")).to_contain_text("This picture is stale")
        expect(page.locator("#room")).to_have_attribute("inert", "")
    finally:
        hung.set()
    expect(page.locator("#stale")).to_be_hidden()


def test_layout_text_is_text_and_an_unknown_type_has_a_plain_face(
    start_panel, open_page, in_folder
):
    markup = "<img src=x onerror=alert(1)>"
    text = GARDEN.replace('"Garden line"', f'"{markup}"\ncode_book = {{ 1 = "{markup}" }}')
    panel = start_panel(write("garden.toml", text))
    panel.world.layout.instruments()["A.to_B"].type_name = "sykes"
    page = open_page(panel.url)
    expect(card(page, "Box A").locator(".plain-face")).to_be_visible()
    panel.click(button(page, "A to B: commutator to line clear"))
    panel.click(button(page, "A to B: plunger"))
    panel.run(3)
    expect(page.get_by_label("A to B: lower needle")).to_have_text("line clear")
    button(page, "B to A: codes").click()
    for place in ("h1", ".register", ".heard:not(:empty)", "dialog"):
        expect(page.locator(place)).to_contain_text(markup)
    expect(page.locator("img")).to_have_count(0)


def test_an_unattended_instrument_is_shown_but_cannot_be_worked(start_panel, open_page):
    panel = start_panel(SCENARIOS / "layouts" / "one_pico.toml")
    page = open_page(panel.url)
    far = page.get_by_role("article").filter(has_text="automatic signaller")
    expect(far.locator(".face .control")).to_have_count(0)
    panel.click(page.locator('.control[aria-label$=": plunger"]'))
    panel.run(10)
    expect(far).to_contain_text("1 Call attention")
