"""Lets pytest run .scenario files, and gives Python tests the same steps.

pytest loads this in every project that has blockpost installed, so the work is imported late.
"""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from .rigs.processor import ScenarioRig
    from .scenario.session import Session


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("blockpost")
    group.addoption("--blockpost-rig", default="sim", help="sim, micropython, chip or serial.")
    group.addoption("--blockpost-layout", help="Use this layout in place of each test's own.")
    group.addoption(
        "--blockpost-port",
        action="append",
        default=[],
        metavar="[BOARD=]PORT",
        help="Where to look for boards. Once for each board.",
    )


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.File | None:
    if file_path.suffix != ".scenario":
        return None
    return ScenarioFile.from_parent(parent, path=file_path)


def _open_rig(config: pytest.Config) -> "ScenarioRig":
    from .rigs.choice import open_any_rig

    return open_any_rig(config.getoption("blockpost_rig"), config.getoption("blockpost_port"))


def _given_layout(config: pytest.Config) -> Path | None:
    from .layout.reader import find_layout

    name = config.getoption("blockpost_layout")
    return None if name is None else find_layout(name, config.invocation_params.dir)


class ScenarioFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        yield ScenarioTest.from_parent(self, name=self.path.stem)


class ScenarioTest(pytest.Item):
    def runtest(self) -> None:
        from .problems import UserError
        from .scenario.parser import read_scenario
        from .scenario.runner import Result, run_scenario

        try:
            scenario = read_scenario(self.path, _given_layout(self.config))
            result = run_scenario(scenario, _open_rig(self.config))
        except UserError as error:
            result = Result(self.path, "error", str(error))
        if result.counters:
            self.user_properties.append(("counted", result.counters))
        if result.outcome == "skipped":
            raise pytest.skip.Exception(result.message, _use_item_location=True)
        if result.outcome != "passed":
            pytest.fail(f"{result.message}\n{result.details}".strip(), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.path.name


@pytest.fixture(name="blockpost")
def open_layout(request: pytest.FixtureRequest) -> Iterator[Callable[[str], "Session"]]:
    """blockpost("tyer") starts that layout at rest. The result has a method for each step."""
    from .layout.reader import find_layout, load_layout
    from .rigs.processor import CannotRun
    from .scenario.session import Session

    sessions: list[Session] = []

    def start(layout: str) -> Session:
        __tracebackhide__ = True
        while sessions:
            sessions.pop().close()
        path = _given_layout(request.config) or find_layout(str(layout), request.path.parent)
        try:
            sessions.append(Session(load_layout(path), _open_rig(request.config), pytest.skip))
        except CannotRun as reason:
            pytest.skip(str(reason))
        return sessions[0]

    yield start
    for session in sessions:
        if counters := session.close():
            request.node.user_properties.append(("counted", counters))
