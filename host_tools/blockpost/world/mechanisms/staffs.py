"""Staffs that exist and are counted, and the hands that draw them and put them in."""

from abc import ABC, abstractmethod

from blockpost_firmware.instruments.declare import BETWEEN, FREE, word
from blockpost_firmware.instruments.martin import EVEN, ODD
from blockpost_firmware.instruments.webb_thompson import ON_STAFF

from ...layout.model import InstrumentPlan, LinePlan
from ..controls import Control
from ..timeline import Signal
from .bench import Bench
from .movements import Movement, Pause, finish

_PATIENCE_US = 500_000  # for the lock to free a staff
_HAND_US = 100_000  # one movement of the hand
LONGEST_MOVE_MS = 1500


class Column(ABC):
    """It counts by its contacts, so a staff that a scenario forces with `set` is counted too."""

    def __init__(self, bench: Bench, plan: InstrumentPlan, out: Signal) -> None:
        self._bench = bench
        self.plan = plan
        self.out = out
        self.held: int = plan.options["staffs"]
        self._lock = bench.timeline.signals[f"{plan.path}.lock"]

    def withdraw(self) -> None:
        finish(self._bench, self.withdrawal())

    def insert(self, section: str) -> None:
        finish(self._bench, self.insertion(section))

    def withdrawal(self) -> Movement:
        if self.held:
            yield from self._draw()
        else:
            self._note("there is no staff in it")

    def insertion(self, section: str) -> Movement:
        if section != self.plan.line:
            self._note(f"a staff of {section} does not go in")
        elif self.out.value == "0":
            self._note("no staff of its section is out")
        else:
            yield from self._put_in()

    def insert_forged(self) -> None:
        self._note("a forged staff does not go in")

    @abstractmethod
    def _draw(self) -> Movement: ...

    @abstractmethod
    def _put_in(self) -> Movement: ...

    def _control(self, name: str) -> Control:
        return self._bench.controls[f"{self.plan.path}.{name}"]

    def _has(self, name: str, value: str = "on") -> bool:
        control = self._bench.controls.get(f"{self.plan.path}.{name}")
        return control is not None and control.signal.value == value

    def _move(self, name: str, value: str) -> Movement:
        self._control(name).set(value)
        yield Pause(_HAND_US)

    def _move_now(self, name: str, value: str) -> None:
        finish(self._bench, self._move(name, value))

    def _is_free(self) -> bool:
        return self._lock.value == FREE

    def _count(self, going_out: bool) -> None:
        moved = 1 if going_out or self.out.value == "0" else -1
        if self.held >= moved:
            self.held -= moved
            self.out.set(str(int(self.out.value) + moved))

    def _note(self, text: str) -> None:
        self._bench.timeline.note(self.plan.path, text, "staff")


class WebbThompsonColumn(Column):
    def __init__(self, bench: Bench, plan: InstrumentPlan, out: Signal) -> None:
        super().__init__(bench, plan, out)
        self._going_out: bool | None = None  # None while no hand of ours is at work
        self._slots = [self._control(name) for name in plan.inputs if name.startswith("slot_")]
        for slot in self._slots[: self.held]:
            slot.place("on")
        for contact in self._slots or [self._control("drum")]:
            contact.signal.watchers.append(self._moved)
        self._control("lineman_key").signal.watchers.append(self._clear_jam)

    def insert_forged(self) -> None:
        self._move_now("gauge", "on")

    def transfer(self, to: "WebbThompsonColumn", count: int) -> None:
        """The lineman takes staffs out with his key, and carries them to the other end."""
        before = self.held
        self._move_now("transfer_key", "on")
        for _ in range(count):
            self.withdraw()
        self._move_now("transfer_key", "off")
        to._move_now("transfer_key", "on")
        for _ in range(before - self.held):
            to.insert(self.plan.line)
        to._move_now("transfer_key", "off")

    def _draw(self) -> Movement:
        has_lift = "lift" in self.plan.inputs  # the Egyptian hand switch is worked by `set`
        if has_lift:
            yield from self._move("lift", "on")
        yield Pause(_PATIENCE_US, self._is_free)
        if self._is_free():
            yield from self._turn(going_out=True)
        if has_lift:
            yield from self._move("lift", "off")
        yield Pause(_HAND_US)

    def _put_in(self) -> Movement:
        if self._has("gauge"):
            self._note("it is jammed")
        elif self._slots and self.held == len(self._slots):
            self._note("it is full")
        else:
            if self._has("lift"):
                yield from self._move("lift", "off")  # the head holds one staff
            yield from self._turn(going_out=False)
            yield Pause(_HAND_US)

    def _turn(self, going_out: bool) -> Movement:
        self._going_out = going_out
        if self._slots:
            wanted = [slot for slot in self._slots if slot.signal.value == word(going_out)]
            wanted[-1 if going_out else 0].set(word(not going_out))
        else:
            self._control("drum").set(word(not self._has("drum")))
        self._going_out = None
        yield Pause(_HAND_US)

    def _moved(self) -> None:
        going_out = self._going_out
        if self._slots:
            going_out = sum(slot.signal.value == "on" for slot in self._slots) < self.held
        elif going_out is None:
            going_out = self._has("lift") or self._has("switch", ON_STAFF)
        self._count(going_out)

    def _clear_jam(self) -> None:
        if self._has("gauge"):
            self._control("gauge").set("off")


class MartinColumn(Column):
    def __init__(self, bench: Bench, plan: InstrumentPlan, out: Signal) -> None:
        super().__init__(bench, plan, out)
        self._wheel = self._control("star_wheel").signal
        self._wheel_was = self._wheel.value
        self._wheel.watchers.append(self._moved)

    def _draw(self) -> Movement:
        yield Pause(_PATIENCE_US, self._is_free)
        if not self._is_free():
            self._note("the slide is locked")
            return
        yield from self._move("slide", "on")
        yield from self._turn()
        yield from self._move("slide", "off")

    def _put_in(self) -> Movement:
        if self._has("slide"):
            yield from self._move("slide", "off")
        yield from self._turn()

    def _turn(self) -> Movement:
        yield from self._move("star_wheel", BETWEEN)
        yield from self._move("star_wheel", ODD if self._wheel_was == EVEN else EVEN)

    def _moved(self) -> None:
        if self._wheel.value not in (BETWEEN, self._wheel_was):
            self._wheel_was = self._wheel.value
            self._count(going_out=self._has("slide"))


class UnattendedColumn(Column):
    """It has no contacts: its staffs are those that the automatic signaller reports."""

    def __init__(self, bench: Bench, plan: InstrumentPlan, out: Signal) -> None:
        super().__init__(bench, plan, out)
        self._reported = bench.timeline.signals[f"{plan.path}.staffs"]
        self._reported.watchers.append(self._moved)

    def _draw(self) -> Movement:
        self._note("the automatic signaller works this instrument")
        yield from ()

    _put_in = _draw

    def _moved(self) -> None:
        held = int(self._reported.value)
        self.out.set(str(max(0, int(self.out.value) + self.held - held)))
        self.held = held


_COLUMNS: dict[str, type[Column]] = {"webb_thompson": WebbThompsonColumn, "martin": MartinColumn}


def staff_columns(bench: Bench, line: LinePlan) -> dict[str, Column]:
    kind = _COLUMNS.get(line.ends[0].type_name)
    if not kind:
        return {}
    out = bench.timeline.signal(f"{line.name}.staffs_out", "0", ())
    return {
        end.path: (UnattendedColumn if _has_no_contacts(end) else kind)(bench, end, out)
        for end in line.ends
    }


def _has_no_contacts(end: InstrumentPlan) -> bool:
    return bool(end.options.get("unattended")) and end.options["trains"] == "timed"
