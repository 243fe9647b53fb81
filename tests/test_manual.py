"""The manual keeps up with the product."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from blockpost.layout.options import settable_options
from blockpost.layout.reader import load_layout
from blockpost.scenario.steps import STEPS
from support import ROOT, world_of, write

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


@pytest.mark.parametrize(
    "name", ["tyer", "firth_leake", "cardani", "webb_thompson", "martin", "nord_sud"]
)
def test_a_types_page_names_every_port_and_option(name):
    pages = ["instruments/README", f"instruments/{name}", "unattended"]
    pages += ["instruments/tyer"] if name == "firth_leake" else []
    text = "".join((DOCS / f"{page}.md").read_text() for page in pages)
    for instrument in world_of(name).layout.instruments().values():
        named = [*instrument.readings, *settable_options(instrument.type)]
        for word in [*instrument.inputs, *instrument.outputs, *(each.name for each in named)]:
            assert f"`{re.sub('^(rear|ahead)_', '', word)}`" in text


def test_every_step_is_described():
    text = (DOCS / "scenarios.md").read_text()
    assert [step for step in STEPS if f"`{step} " not in text] == []


@pytest.mark.parametrize("page", ["layouts", "instruments/nord_sud"])
def test_the_example_layout_is_good(page, tmp_path):
    example = re.search(r"```toml\n(.*?)```", (DOCS / f"{page}.md").read_text(), re.DOTALL)[1]
    assert load_layout(write(tmp_path / "example.toml", example)).boards


def test_a_type_can_be_added_as_its_page_says(tmp_path):
    for folder in ("firmware", "boards", "wiring"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    page = (DOCS / "adding-a-type.md").read_text()
    for path, text in re.findall(r"^`(\S+)`\n\n```\w*\n(.*?)```", page, re.DOTALL | re.MULTILINE):
        write(tmp_path / path, text)
    commands = re.findall(r"^blockpost (.+)", page, re.MULTILINE)
    assert commands
    for command in commands:
        done = subprocess.run(
            [sys.executable, "-m", "blockpost", *command.split()],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(tmp_path / "firmware")},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stdout + done.stderr
