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
THRIFTY = ["--renderer-process-limit=1", "--disable-site-isolation-trials", "--mute-audio"]
# Notes the pitch of each tone, and hands over any timer of an hour.
PROBES = """
window.pitches = [];
window.OscillatorNode = class extends OscillatorNode {
  constructor(audio, options) { super(audio, options); pitches.push(options.frequency); }
};
const startTimer = setTimeout;
setTimeout = (act, ms) => (ms === 3600000 ? (window.anHourPasses = act) : startTimer(act, ms));
"""


@pytest.fixture
def start_panel(monkeypatch):
    """Simulated time passes only in `run`, so that no test depends on the computer's speed."""
    monkeypatch.setattr(LiveWorld, "keep_up", lambda self: None)
    panels = []

    def start(layout, kiosk=None, idle=None, access=None, port=0):
        panels.append(RunningPanel(make_stage(str(layout), "sim", (), kiosk, idle), access, port))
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
        browser = playwright.chromium.launch(executable_path=path, args=OFFLINE + THRIFTY)
        # Nobody looks at these pages, and painting them is most of the cost.
        tabs = browser.new_context(device_scale_factor=0.1, reduced_motion="reduce", has_touch=True)
        tabs.set_default_timeout(PATIENCE_S * 1000)
        tabs.add_init_script(PROBES)
        yield tabs


@pytest.fixture
def open_page(chromium):
    """A page fails its test if it logs an error, as it does on breaking its security policy."""
    spare, used = list(chromium.pages), []  # a new page costs more than most tests

    def open_page(url, width=1440, height=900):
        page = spare.pop() if spare else chromium.new_page()
        used.append(page)
        page.set_viewport_size({"width": width, "height": height})
        page.goto(url)
        expect(page.locator("#stale")).to_be_hidden()
        assert page.evaluate("document.documentElement.scrollWidth") <= width, "it is too wide"
        return page

    troubles = []
    listeners = {
        "weberror": lambda report: troubles.append(report.error.stack),
        "console": lambda line: "WebSocket" in line.text or troubles.append(line.text),
    }
    for event, listener in listeners.items():
        chromium.on(event, listener)
    yield open_page
    for page in used:
        page.is_closed() or page.goto("about:blank")
    for event, listener in listeners.items():
        chromium.remove_listener(event, listener)
    assert not troubles
