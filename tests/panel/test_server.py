"""What the server lets in, tried on a panel of the test's own."""

import asyncio
import http.client
import json
import re
from concurrent.futures import ThreadPoolExecutor

import aiohttp
import pytest

from blockpost.panel import access as access_module
from blockpost.panel import hands, server
from blockpost.panel.access import Access
from panel.running import PATIENCE_S, wait_until

TOKEN = "a-long-enough-token"


def get(panel, path, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", panel.port, timeout=PATIENCE_S)
    connection.request("GET", path, headers=headers)
    return connection.getresponse()


def talk(panel, conversation, token="", origin=None):
    """`conversation` gets a socket that has said hello, and the first picture."""

    async def run():
        async with (
            aiohttp.ClientSession() as session,
            session.ws_connect(f"{panel.url}/socket", origin=origin or panel.url) as socket,
        ):
            await socket.send_json(["hello", "", token])
            await socket.receive_json()
            return await conversation(socket, await socket.receive_json())

    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, asyncio.wait_for(run(), PATIENCE_S)).result()


def closing_code(panel, messages):
    async def conversation(socket, picture):
        for message in messages:
            await socket.send_str(message)
        async for _ in socket:
            pass
        return socket.close_code

    return talk(panel, conversation)


def give(panel, *orders, token=""):
    async def conversation(socket, picture):
        expected = len(panel.orders) + len(orders)
        for order in orders:
            await socket.send_json(order)
        await asyncio.to_thread(wait_until, lambda: len(panel.orders) == expected)
        panel.run(1)
        return picture

    return talk(panel, conversation, token)


def test_it_serves_its_own_files_and_nothing_else(start_panel):
    panel = start_panel("tyer")
    page = get(panel, "/")
    assert "default-src 'self'" in page.getheader("Content-Security-Policy")
    assert get(panel, "/faces/tyer.js").getheader("Content-Type") == "text/javascript"
    for path in ("/../server.py", "/%2e%2e/server.py", "/faces", "/missing.js"):
        assert get(panel, path).status == 404


def test_the_page_names_no_other_site_and_never_parses_markup():
    for path in filter(lambda path: path.is_file(), server._STATIC.rglob("*")):
        text = path.read_text(encoding="utf-8").replace("http://www.w3.org/2000/svg", "")
        assert not re.search(r"https?://|innerHTML|outerHTML|insertAdjacentHTML", text), path


def test_host_and_origin_must_be_its_own(start_panel):
    panel = start_panel("tyer")
    assert get(panel, "/", Host=f"localhost:{panel.port}").status == 200
    for host in ("example.invalid", "localhost.example.invalid", "a@localhost", "localhost/a", "["):
        assert get(panel, "/", Host=host).status == 403, host
    assert get(panel, "/", Origin="http://example.invalid").status == 403
    assert get(panel, "/socket").status == 403
    for origin in ("http://example.invalid", "null", "http://127.0.0.1:1"):
        with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
            talk(panel, None, origin=origin)


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "192.0.2.7", "gallery.invalid"])
def test_beyond_loopback_there_is_always_a_token(host):
    access = Access(host)
    assert access.lets_operate(access.token)
    assert not any(map(access.lets_operate, ("", "é", "\ud800", Access(host).token)))
    assert access.knows_host("192.0.2.9:8750", reached_at="192.0.2.9")
    assert not access.knows_host("example.invalid:8750", reached_at="192.0.2.9")


@pytest.mark.parametrize("host", ["127.0.0.1", "::1", "localhost"])
def test_on_loopback_there_is_none(host):
    assert Access(host).lets_operate("")


def test_without_the_token_a_browser_can_only_watch(start_panel):
    panel = start_panel("tyer", access=Access("127.0.0.1", TOKEN))
    turn = ["set", "A.to_B.commutator", "line_clear"]
    picture = give(panel, turn, token="a-wrong-token")
    assert picture["values"]["A.to_B.upper_needle"] == "line_blocked"
    assert panel.value("A.to_B.commutator") == "line_blocked"
    give(panel, turn, token=TOKEN)
    give(panel, ["start_afresh"])
    assert panel.value("A.to_B.commutator") == "line_clear"


def test_messages_are_bounded_in_size_form_and_rate(start_panel, monkeypatch):
    monkeypatch.setattr(access_module, "_ORDERS_PER_S", 0)
    panel = start_panel("tyer")
    assert closing_code(panel, [json.dumps(["set", "A" * server.LONGEST_MESSAGE])]) == 1009
    for rubbish in ("", "{}", "[]", "[1]", '["a","b","c","d"]', "[" * 500, '[["set"]]'):
        assert closing_code(panel, [rubbish]) == 1003, rubbish
    assert closing_code(panel, ['["alive"]'] * 90) == 1008
    give(panel, ["set", "A.to_B.commutator", "line_clear"])
    assert panel.value("A.to_B.commutator") == "line_clear"


def test_there_is_a_limit_to_browsers(start_panel, monkeypatch):
    monkeypatch.setattr(server, "MOST_BROWSERS", 1)
    panel = start_panel("tyer")

    async def second_browser(socket, picture):
        return get(panel, "/socket", Origin=panel.url).status

    assert talk(panel, second_browser) == 503


def test_orders_that_make_no_sense_move_nothing(start_panel):
    panel = start_panel("webb_thompson")
    before = {name: control.signal.value for name, control in panel.world.controls.items()}
    targets = (
        "",
        "A",
        "A.to_B",
        "A.to_B.drum",
        "A.to_B.bell",
        "A.to_B.pointer",
        "AB",
        "Z.to_B.lift",
    )
    actions = ("set", "hold", "let_go", "pass", "ring", "send_train", "jump")
    give(panel, *[[action, target, "on"] for action in actions for target in targets])
    assert {name: control.signal.value for name, control in panel.world.controls.items()} == before
    assert not panel.part("register")


def test_a_plunger_is_let_go_when_its_browser_falls_silent(start_panel, monkeypatch):
    monkeypatch.setattr(hands, "SILENCE_S", PATIENCE_S)
    panel = start_panel("tyer")

    def is_up():
        return panel.run(0.2, until=lambda: panel.value("A.to_B.plunger") == "off")

    async def hold_and_say_no_more(socket, picture):
        await socket.send_json(["hold", "A.to_B.plunger"])
        await asyncio.to_thread(wait_until, lambda: panel.orders)
        assert not is_up()
        monkeypatch.setattr(hands, "SILENCE_S", 0)
        wait_until(is_up)
        return socket.closed

    assert talk(panel, hold_and_say_no_more) is False


def test_a_kiosk_takes_no_order_for_another_box_or_the_lineman(start_panel):
    panel = start_panel("tyer", kiosk="A", idle="1 h")
    picture = give(panel, ["hold", "B.to_A.plunger"], ["hold", "A.to_B.lineman_key"])
    assert picture["scene"]["instruments"]["A.to_B"]["inputs"]["lineman_key"]["ways"] == []
    assert not panel.world.timeline.history[-1].subject.endswith(("plunger", "lineman_key"))
    assert not panel.part("register")


def test_a_kiosk_starts_afresh_when_left_alone(start_panel):
    panel = start_panel("tyer", kiosk="A", idle="1 s")

    async def turn_and_walk_away(socket, picture):
        await socket.send_json(["set", "A.to_B.commutator", "line_clear"])
        changes = []
        while "scene" not in (frame := await socket.receive_json()):
            changes += [change[1:] for change in frame.get("changes", [])]
        return changes, frame["values"]["A.to_B.commutator"]

    changes, afterwards = talk(panel, turn_and_walk_away)
    assert ["A.to_B.commutator", "line_clear"] in changes
    assert afterwards == "line_blocked"
