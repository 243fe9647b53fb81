"""blockpost demo"""

import sys

from rich.console import Console

from ..demo.narrator import Narrator
from ..demo.script import demonstration
from ..layout.reader import find_layout
from ..rigs.sim import SimRig
from ..scenario.runner import run_scenario


def show_demonstration(layout_name: str, fast: bool) -> int:
    scenario = demonstration(find_layout(layout_name))
    console = Console(highlight=False, markup=False)
    console.width = min(console.width, 100)
    narrator = Narrator(scenario.world, console, fast)
    result = run_scenario(scenario, SimRig(), narrator.perform)
    if result.outcome != "passed":
        print(f"The demonstration went wrong.\n{result.message}\n{result.details}", file=sys.stderr)
        return 1
    narrator.draw_instruments()
    return 0
