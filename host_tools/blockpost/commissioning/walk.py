"""What every part of the self-test needs: the boards, their clock, and the person at them."""

import threading
from concurrent.futures import Future

from ..layout.model import InstrumentPlan, Terminal
from ..problems import UserError
from ..typed_lines import typed_lines
from ..usb.boards import Boards
from ..usb.clock import SharedClock


class Tester:
    """The person at the instruments."""

    def __init__(self) -> None:
        self._typed = typed_lines()

    def tell(self, text: str) -> None:
        print(text, flush=True)

    def ask(self, question: str) -> str | None:
        """None if nobody is there."""
        print(question, end=" ", flush=True)
        return next(self._typed, None)


class Walk:
    def __init__(self, boards: Boards, tester: Tester) -> None:
        self.boards = boards
        self.clock = SharedClock(boards)
        self.tell = tester.tell
        self._tester = tester
        self.checked = 0
        self.findings: list[str] = []
        cables = boards.layout.cables.values()
        self.circuits = [wire for cable in cables for wire in cable.wires.values()]

    def instruments(self) -> list[InstrumentPlan]:
        everywhere = self.boards.layout.instruments().values()
        return [plan for plan in everywhere if plan.board in self.boards.connections]

    def note(self, finding: str) -> None:
        """The result of one check: what is wrong, or nothing."""
        self.checked += 1
        self.tell(f"    WRONG: {finding}" if finding else "    good")
        if finding:
            self.findings.append(finding)

    def ask(self, question: str) -> str:
        """The boards are kept held, and watched, while the tester thinks."""
        answer: Future[str | None] = Future()
        threading.Thread(target=self._put, args=(question, answer), daemon=True).start()
        self.boards.poll()
        self.boards.wait(answer.done)
        text = answer.result()
        if text is None:
            raise UserError(
                "\nNobody answers. Without a keyboard, use --only inputs or --only lines."
            )
        return text.strip()

    def drive(self, plan: InstrumentPlan, port: str, value: str) -> None:
        self.boards.ask(plan.board, f"drive {plan.name}.{port} {value}")

    def closed_pins(self, board: str) -> set[str]:
        return set(self.boards.ask(board, "contacts").reply["closed"])

    def terminals(self, board: str, *needs: str) -> list[Terminal]:
        return [t for t in self.boards.layout.boards[board].port_terminals() if t.needs in needs]

    def _put(self, question: str, answer: "Future[str | None]") -> None:
        try:
            answer.set_result(self._tester.ask(question))
        except BaseException as error:
            answer.set_exception(error)
