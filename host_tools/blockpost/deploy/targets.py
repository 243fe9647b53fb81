"""Decides which Pico gets which board's files, before any of them is stopped."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from blockpost_firmware.storage import checked_json, files

from ..build.micropython import is_too_old, why_unfit
from ..layout.model import BoardPlan, Layout
from ..rigs.processor import RigError
from ..rigs.standin.flash import Flash
from ..usb.survey import Sighting, locate, missing, survey, wrong_board
from .changes import MAIN
from .prompt import Prompt, prompt_of


def old_settings(prompt: Prompt) -> dict[str, Any] | None:
    for path in (files.CONFIG, files.SPARE_CONFIG):
        with suppress(ValueError):
            return checked_json.unpack(prompt.read(path) or b"", files.CONFIG_FORMAT)
    return None


def inspect(prompt: Prompt, settings: dict[str, Any] | None) -> dict[str, Any]:
    """What `hello` would say of a board at the prompt, and whether it has another's program."""
    serial, version, machine = prompt.value(
        "(machine.unique_id().hex(), os.uname().release, os.uname().machine)"
    )
    main_py = prompt.read(MAIN)
    facts = {"serial": serial, "micropython": version, "machine": machine}
    facts["foreign"] = bool(main_py and b"blockpost" not in main_py)
    return facts | (settings["identity"] if settings else {})


def find_targets(
    layout: Layout, plans: list[BoardPlan], ports: Sequence[str], replace: bool
) -> dict[str, Sighting]:
    with survey(layout, ports, plans) as sightings:
        pass
    for seen in sightings:
        if seen.prompt and is_too_old(seen.prompt[0]):
            seen.hello = dict(zip(("micropython", "machine"), seen.prompt, strict=True))
        elif seen.prompt:
            with prompt_of(seen.address.port, seen.address.port) as prompt:
                seen.hello = inspect(prompt, old_settings(prompt))
                prompt.leave()
    found = {plan.name: it for plan in plans if (it := locate(layout, plan, sightings))}
    others = [seen for seen in sightings if seen not in found.values()]
    if absent := [plan for plan in plans if plan.name not in found]:
        found[absent[0].name] = _only_spare(layout, absent, others)
    for plan in plans:
        seen = found[plan.name]
        if seen.trouble and not (seen.silent and replace):
            advice = " Add --replace to stop it and take it over." if seen.silent else ""
            raise RigError(f"Board {plan.name}: {seen}{advice}")
        if not seen.trouble:
            check_target(layout, plan, seen, replace)
    return found


def _only_spare(layout: Layout, absent: list[BoardPlan], others: list[Sighting]) -> Sighting:
    """New Picos are all alike, so one is taken only when there is no choice to make."""
    claimed = {plan.serial for plan in layout.boards.values() if plan.serial}
    spare = [s for s in others if s.hello and not s.board and s.serial not in claimed]
    # One that cannot be asked may be the board that is missing.
    sure = len(spare) == 1 and not any(seen.trouble for seen in others)
    if sure and len(absent) == 1 and not absent[0].serial:
        return spare[0]
    error = missing(absent, others)
    if not spare:
        raise error
    raise RigError(
        f"{error} Say which is which: --port {absent[0].name}={spare[0].address.port} and so on, "
        f"or plug in one at a time and use --board {absent[0].name}."
    )


def check_target(layout: Layout, plan: BoardPlan, seen: Sighting, replace: bool) -> None:
    label = f"Board {plan.name} ({seen.address.port})"
    version, machine = seen.hello.get("micropython"), seen.hello.get("machine")
    if version == Flash.release:
        raise RigError(
            f"{label} is simulated, and has its firmware already. "
            "To rehearse a deploy, start the bench with --rig chip."
        )
    if version and machine and (why := why_unfit(plan.model, version, machine)):
        raise RigError(f"{label} {why}")
    if why := wrong_board(layout, plan, seen):
        if plan.serial and plan.serial != seen.serial:
            raise RigError(f"This is the wrong board for {plan.name}: {why}")
        if not replace:
            loses = "" if seen.board == plan.name else " It then forgets its stored state."
            raise RigError(
                f"This is the wrong board for {plan.name}: {why} "
                f"If you mean to change it over, add --replace.{loses}"
            )
    if seen.hello.get("foreign") and not replace:
        raise RigError(f"{label} has another program's {MAIN}. Add --replace to set that aside.")
