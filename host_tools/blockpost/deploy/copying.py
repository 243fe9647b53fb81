"""One board's deploy: stop it, stage, verify, switch over, verify, restart."""

import time
from collections.abc import Callable
from dataclasses import replace as altered

from ..build.board_files import board_files
from ..layout.model import BoardPlan, Layout
from ..rigs.processor import Files, RigError
from ..usb.addresses import Address, picos_on_usb
from ..usb.port import timeout_s
from ..usb.survey import Sighting, hang_up, look, out_of_date
from .changes import INSTALLER, MAIN, Changes, digest, is_installer, plan_changes
from .installer import STAGED
from .prompt import Prompt, prompt_of
from .targets import check_target, inspect, old_settings

SET_ASIDE = "main_before_blockpost.py"
_TIMEOUTS_TO_RESTART = 5  # USB takes its time to bring a port back
_RETRY_S = 0.2

Progress = Callable[[str, int, int], None]  # what is going on, bytes done, bytes in all


def deploy_board(
    layout: Layout, plan: BoardPlan, seen: Sighting, replace: bool, progress: Progress
) -> list[str]:
    """Returns the faults that it shows once it runs again."""
    built = board_files(layout, plan)
    label = f"Board {plan.name} ({seen.address.port})"
    progress("stopping it", 0, 1)
    with prompt_of(seen.address.port, label) as prompt:
        prompt.start_watchdog()
        if is_installer(prompt.read(MAIN) or b""):
            _run_installer(prompt)
        settings = old_settings(prompt)
        # Asked again, as it may have been silent before, or its port may have changed hands.
        seen = Sighting(seen.address, hello=inspect(prompt, settings))
        check_target(layout, plan, seen, replace)
        had = [part["name"] for part in settings["instruments"]] if settings else None
        afresh = seen.board not in ("", plan.name)
        changes = plan_changes(built, prompt.digests(), had, afresh)
        if seen.hello["foreign"]:
            prompt.write(SET_ASIDE, prompt.read(MAIN) or b"")
        if changes.to_copy:
            _stage(prompt, changes, label, progress)
            progress("switching over", 1, 1)
            prompt.run(f"os.rename({INSTALLER!r}, {MAIN!r})")
            _run_installer(prompt)
            _verify(prompt, changes.wanted, label)
        progress("every file verified; restarting", 1, 1)
        prompt.restart()
    return _faults_after_restart(layout, plan, seen, label)


def _stage(prompt: Prompt, changes: Changes, label: str, progress: Progress) -> None:
    """Each beside its old one: a cut in a rename between folders can make littlefs lose files."""
    for folder in changes.folders:
        prompt.run(f"os.mkdir({folder.rstrip('/')!r})")
    staged = {path + STAGED: content for path, content in changes.to_copy.items()}
    staged[INSTALLER] = changes.installer()
    total = sum(map(len, staged.values()))
    doing = f"copying {len(changes.to_copy)} files ({total / 1000:.0f} kB)"
    done = 0
    for path, content in staged.items():
        progress(doing, done, total)
        prompt.write(path, content)
        done += len(content)
    _verify(prompt, staged, label)


def _run_installer(prompt: Prompt) -> None:
    prompt.run(f"exec(open({MAIN!r}).read(), {{'__name__': 'installer'}})")


def _verify(prompt: Prompt, expected: Files, label: str) -> None:
    present = prompt.digests()
    for path, content in expected.items():
        if present.get(path) != digest(content):
            raise RigError(f"{label} does not hold {path} as it was sent. Deploy again.")


def _faults_after_restart(layout: Layout, plan: BoardPlan, old: Sighting, label: str) -> list[str]:
    end_s = time.monotonic() + _TIMEOUTS_TO_RESTART * timeout_s()
    while True:
        time.sleep(_RETRY_S)
        seen = look(_where_now(old))
        try:
            if seen.connection and seen.hello:
                if why := seen.hello["halted"] or out_of_date(layout, plan, seen.hello):
                    raise RigError(f"{label} has restarted, but does not work: {why}")
                lines = seen.connection.ask("state").lines
                return [f"{x['instrument']}: {why}" for x in lines for why in x.get("faults", ())]
        finally:
            hang_up([seen])
        if time.monotonic() > end_s:
            raise RigError(f"{label} has its files, but has not come back. {seen}")


def _where_now(old: Sighting) -> Address:
    """A port's name may change with each restart."""
    ports = {pico.serial: pico.port for pico in picos_on_usb()}
    return altered(old.address, port=ports.get(old.serial, old.address.port))
