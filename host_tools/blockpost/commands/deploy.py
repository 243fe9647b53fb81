"""blockpost deploy"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, TextColumn
from rich.progress import Progress as Bar

from blockpost_firmware import VERSION

from ..deploy.copying import SET_ASIDE, Progress, deploy_board
from ..deploy.targets import find_targets
from ..layout.reader import find_layout, load_layout
from ..rigs.processor import RigError
from ..usb.boards import chosen_boards
from .check import record_and_warn


def deploy_layout(name: str, boards: Sequence[str], ports: Sequence[str], replace: bool) -> None:
    layout = load_layout(find_layout(name))
    plans = chosen_boards(layout, boards)
    targets = find_targets(layout, plans, ports, replace)
    record_and_warn(layout, accept_moves=not boards)
    for plan in plans:
        seen = targets[plan.name]
        label = f"Board {plan.name} ({seen.address.port})"
        try:
            with _shown(label) as progress:
                faults = deploy_board(layout, plan, seen, replace, progress)
        except RigError as error:
            raise RigError(
                f"{error}\nIt holds its old version or the new one, whole. Run deploy again."
            ) from None
        print(f"{label} runs firmware {VERSION}.")
        if seen.hello.get("foreign"):
            print(f"    Its old program is now {SET_ASIDE}.")
        for fault in faults:
            print(f"    It shows a fault at {fault}")


@contextmanager
def _shown(label: str) -> Iterator[Progress]:
    console = Console(highlight=False, markup=False)
    column = TextColumn("{task.description}", markup=False)
    live = console.is_terminal
    with Bar(column, BarColumn(), console=console, transient=True, disable=not live) as bar:
        task = bar.add_task("")

        def show(doing: str, done: int, total: int) -> None:
            text = f"{label}: {doing}"
            if not live and text != bar.tasks[0].description:
                print(text, flush=True)
            bar.update(task, description=text, completed=done, total=total)

        yield show
