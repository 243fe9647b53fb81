"""What a rig offers the world: processors that are seen only through their pins."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from ..problems import UserError

if TYPE_CHECKING:
    from ..layout.model import Layout
    from ..scenario.parser import Scenario

NEVER = 1 << 62
ERASE_MS = 45

Files = dict[str, bytes]  # by path from the board's root, with "/" between folders
Host = Literal["reading", "stalled", "unplugged"]


class Inputs(NamedTuple):
    gpio: int  # bit n is the level that the world puts on GPn
    adc: tuple[int, ...]  # 12-bit counts on GP26, GP27 and GP28
    shift_in: bytes  # what the 74HC165 chain gives after a load pulse, nearest chip first


class Event(NamedTuple):
    """Something that a processor did. The kinds, with their data:

    pins     (levels, driven): bit masks of the plain outputs; (0, 0) after a restart
    pwm      (gpio, width_us): the pulse on a servo pin; a width of 0 is none
    spi      the bytes that were shifted out, as a sequence of integers
    text     what the console's host has read, with one Latin-1 character for each byte
    flash    a write began, and stops the processor for this many µs
    restart  the processor reset itself: "watchdog" or "reset"
    """

    time_us: int
    kind: str
    data: Any


class Processor(ABC):
    """One Pico. It starts switched off, with a host that reads its console."""

    #: It need not be stepped before this time, unless its inputs or its console change.
    quiet_until_us = 0
    #: The number in its flash chip, which USB gives as its serial number. Set it while it is off.
    serial = "00" * 8

    @abstractmethod
    def power_on(self, now_us: int) -> None: ...

    @abstractmethod
    def power_off(self, now_us: int) -> None:
        """A flash write that is under way is cut short."""

    @abstractmethod
    def begin_step(self, now_us: int, until_us: int, inputs: Inputs) -> None:
        """Start to run with these inputs. All of a rig's processors run side by side."""

    @abstractmethod
    def end_step(self) -> list[Event]:
        """What it did, in order. An event may lie after the step's end, behind a flash write."""

    @abstractmethod
    def type(self, data: bytes) -> None:
        """Send to the console. What the board has no room for waits at the host."""

    @abstractmethod
    def set_host(self, host: Host) -> None:
        """A stalled host holds the port open and reads nothing."""

    @abstractmethod
    def set_flash_stall(self, stall_ms: int) -> None:
        """Make every write of a file stop the processor for at least this long."""

    @abstractmethod
    def read_files(self) -> Files:
        """Only while it is off."""

    @abstractmethod
    def write_files(self, files: Files) -> None:
        """Replace the whole file system. Only while it is off."""


class RigError(UserError):
    """A board is missing, or was lost."""


class CannotRun(Exception):
    """Why a scenario is skipped on this rig."""


class ScenarioRig(ABC):
    name: str
    clock = "simulated"

    @abstractmethod
    def begin(self, scenario: "Scenario") -> None:
        """Have every board running and at rest."""

    def admit(self, text: str, beyond_usb: str) -> None:  # noqa: B027
        """Raises CannotRun for a step that the rig cannot do."""

    def finish(self) -> str:
        """What there is to say after the last step."""
        return ""

    @abstractmethod
    def release(self) -> None:
        """Let go of the boards. The rig can be used again."""


class Rig(ScenarioRig):
    """One whose boards are emulated."""

    #: The length of a step while something is changing, and while nothing is.
    busy_step_us = 1000
    idle_step_us = NEVER
    #: The board models that it can run, or None for all.
    models: tuple[str, ...] | None = None
    #: False if it runs the firmware from source, so that the files need no compiled code.
    needs_compiled_firmware = True

    @abstractmethod
    def processor(self, files: Files, shift_load_gpio: int | None) -> Processor: ...

    def why_unfit(self, layout: "Layout") -> str:
        for board in layout.boards.values():
            if self.models and board.model.name not in self.models:
                return (
                    f"the {self.name} rig cannot emulate board {board.name}, a {board.model.title}"
                )
        return ""

    def begin(self, scenario: "Scenario") -> None:
        if why := self.why_unfit(scenario.world.layout):
            raise CannotRun(why)
        scenario.world.start(self)
