"""Finds the steps that guided mode follows."""

import re

from .. import bundled
from ..demo.script import demonstration
from ..layout.code_books import built_in_book
from ..layout.model import InstrumentPlan, Layout
from ..problems import UserError
from ..text_files import read_text
from .scene import is_unattended

FOLDER = bundled.LAYOUTS.parent / "guides"
_SECOND_HALF = "# receiving"


def guide_script(layout: Layout) -> list[str]:
    """The lines of a scenario; none if nothing fits this layout."""
    instruments = layout.instruments().values()
    if not any(map(is_unattended, instruments)):
        try:
            return [step.text for step in demonstration(layout.path).steps]
        except UserError:
            return []
    for plan in instruments:
        if plan.far_end and is_unattended(plan.far_end) and not is_unattended(plan):
            return _with_the_signaller(plan, plan.far_end)
    return []


def _with_the_signaller(near: InstrumentPlan, far: InstrumentPlan) -> list[str]:
    path = FOLDER / f"{near.type_name}.scenario"
    if not path.is_file() or far.options["working"] != built_in_book(far.type.CODE_BOOK).working:
        return []
    text = read_text(path)
    offers_trains = far.options["quiet_spell"] or far.options["timetable"]
    if near.options.get("onward") or not offers_trains:
        text = text.partition(_SECOND_HALF)[0] + "say Your train has arrived."
    names = {"A.to_B": near.path, "B.to_A": far.path, "ox B": f"ox {far.box}"}
    text = re.sub("|".join(map(re.escape, names)), lambda found: names[found[0]], text)
    return [line for line in text.split("\n") if line and not line.startswith("#")]
