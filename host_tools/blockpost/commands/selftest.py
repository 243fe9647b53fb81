"""blockpost selftest"""

from collections.abc import Sequence

from ..commissioning.circuits import check_lines
from ..commissioning.inputs import InputCheck
from ..commissioning.outputs import check_outputs
from ..commissioning.walk import Tester, Walk
from ..layout.reader import find_layout, load_layout
from ..problems import UserError, choose
from ..quantities import TIME
from ..usb.boards import chosen_boards, connect
from ..usb.holding import holding

_PARTS = ("outputs", "inputs", "lines")


def run_selftest(
    name: str, only: Sequence[str], names: Sequence[str], wait: str, ports: Sequence[str]
) -> int:
    layout = load_layout(find_layout(name))
    parts = [choose(part, _PARTS, "part") for part in only] or _PARTS
    patience_ms = TIME.read(wait, 1000, 3_600_000)
    with connect(layout, ports, chosen_boards(layout, names)) as boards:
        boards.require_up_to_date()
        boards.require_remote("The self-test")
        with holding(boards):
            walk = Walk(boards, Tester())
            walk.tell("The boards are out of service for this test, which frees locks and clears")
            walk.tell("signals. No train may run. Ctrl-C ends it.")
            if "outputs" in parts:
                check_outputs(walk)
            if "inputs" in parts:
                InputCheck(walk, patience_ms).run()
            if "lines" in parts:
                check_lines(walk)
    if not walk.checked:
        raise UserError("There was nothing to test. A line needs the boards at both of its ends.")
    print(f"{walk.checked - len(walk.findings)} good, {len(walk.findings)} wrong")
    for finding in walk.findings:
        print(f"  {finding}")
    return int(bool(walk.findings))
