import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from blockpost.commands.panel import make_stage
from blockpost.live import LiveWorld
from panel.running import PATIENCE_S, RunningPanel

CHROMIUMS = ("chromium", "chromium-browser", "google-chrome")
OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture
def start_panel(monkeypatch):
    """Simulated time passes only in `run`, so that no test depends on the computer's speed."""
    monkeypatch.setattr(LiveWorld, "keep_up", lambda self: None)
    panels = []

    def start(layout, kiosk=None, idle=None, access=None, port=0):
        panels.append(RunningPanel(make_stage(str(layout), "sim", kiosk, idle), access, port))
        return panels[-1]

    yield start
    for panel in panels:
        panel.stop()


@pytest.fixture(scope="module")
def chromium():
    """For one module only, as Playwright keeps an event loop running in this thread."""
    path = next(filter(None, map(shutil.which, CHROMIUMS)), None)
    if not path:
        pytest.skip("the browser tests need Chromium, and there is none on PATH")
    expect.set_options(timeout=PATIENCE_S * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE)


@pytest.fixture
def open_page(chromium):
    """A page fails its test if it logs an error, or asks any other server for anything."""
    pages, troubles = [], []

    def open_page(url, width=1440, height=900, script="", **options):
        size = {"width": width, "height": height}
        page = chromium.new_page(viewport=size, reduced_motion="reduce", **options)
        pages.append(page)
        page.set_default_timeout(PATIENCE_S * 1000)
        origin = "/".join(url.split("/")[:3])
        page.on("pageerror", lambda error: troubles.append(error.stack))
        page.on("console", lambda line: "WebSocket" in line.text or troubles.append(line.text))
        page.on("request", lambda asked: asked.url.startswith(origin) or troubles.append(asked.url))
        page.add_init_script(script)
        page.goto(url)
        expect(page.locator("#stale")).to_be_hidden()
        return page

    yield open_page
    for page in pages:
        page.close()
    assert not troubles
