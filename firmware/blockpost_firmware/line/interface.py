"""Works the line interface: battery, polarity and level out, measured current in."""

from ..instruments.base import Instrument
from ..instruments.one_wire import HELD_TOO_LONG, NO_CURRENT, TOO_WEAK
from ..timers import Timer, Timers
from .bands import is_reduced
from .receiver import Receiver
from .sender import SendCheck

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..pins.gate import Terminal

# The line stays open this long after a beat, so that its own dying current rings no bell.
_RECOVER_MS = 4
_MID_SCALE = 0x8000


class Line:
    def __init__(
        self,
        switches: "dict[str, Terminal]",
        read_adc: "Callable[[], int]",
        timers: Timers,
        config: "dict[str, Any]",
        instrument: Instrument,
        deliver: "Callable[[str, Any], None]",
    ) -> None:
        currents_ma = instrument.CURRENTS_MA
        self._keeps_sending = instrument.LONG_CURRENTS
        self._break_is_news = True
        self._battery = switches["line_send"]
        self._negative = switches["line_negative"]
        self._reduced = switches.get("line_reduced")
        self._listen = switches["line_listen"]
        self.switches = switches
        self.read_adc = read_adc
        self.zero = _MID_SCALE  # the reading with no current
        self._swapped: bool = config["swap_polarity"]
        self._full_scale_ma: int = config["full_scale_ma"] * (-1 if self._swapped else 1)
        self._reduced_ma = [ma for ma in currents_ma if is_reduced(ma, currents_ma)]
        # Weakened, these read as another indication. One that alternates needs a whole run for it.
        steady_ma = [ma for ma in self._reduced_ma if -ma not in self._reduced_ma]
        self._mistakable_ma = [ma for ma in currents_ma for r in steady_ma if ma * r > r * r]
        self._deliver = deliver
        self._receiver = Receiver(instrument, config["qualify_ms"], deliver, self._incoming_ma)
        self._noise_counts: int = (self._receiver.quiet_ma << 15) // config["full_scale_ma"]
        self._quiet_counts = self._noise_counts
        self._switching_ms: int = config["switching_ms"]  # 0 unless the switches are relays
        self._check = SendCheck(config["far_qualify_ms"], self._switching_ms)
        self._selecting = Timer(timers, self._switch)
        self._recovery = Timer(timers, self._recovered)
        self.on_beat_over: Callable[[], None] = lambda: None
        self._sending_ma = 0
        self._wanted_ma = 0
        self._wants_to_listen = False
        self._given_up = False
        self._was_arriving = False

    def ask(self, send_ma: int, listen: bool) -> None:
        if send_ma == self._wanted_ma and listen == self._wants_to_listen:
            return
        if self._given_up and send_ma != self._wanted_ma:
            self._given_up = False
            self._deliver("line_trouble", None)
        self._wanted_ma = send_ma
        self._wants_to_listen = listen
        self._switch()

    def restrict(self, send_ma: int, listen: bool) -> None:
        """Like `ask`, but start nothing new."""
        self.ask(send_ma if send_ma == self._wanted_ma else 0, listen)

    def needs_watching(self) -> bool:
        """True while a flash write would leave a doubtful current on the line."""
        sending_ma = self._sending_ma
        return sending_ma in self._mistakable_ma or (bool(sending_ma) and not self._check.proved)

    def is_quiet(self) -> bool:
        """As quickly as can be: nothing is sent, and nothing is coming in."""
        return -self._quiet_counts < self.read_adc() - self.zero < self._quiet_counts

    def sample(self) -> bool:
        """Measure once. True if the next reading is needed in a millisecond."""
        if self.is_quiet():
            return False
        if self._sending_ma:
            return self._watch(-self._incoming_ma())
        if not self._listen.on:
            return False
        receiver = self._receiver
        busy = receiver.sample()
        self._look_closely(not receiver.idle)
        if receiver.idle and self._was_arriving:
            self.on_beat_over()
        self._was_arriving = receiver.arriving
        return busy

    def _incoming_ma(self) -> int:
        return (self.read_adc() - self.zero) * self._full_scale_ma >> 15

    def _look_closely(self, closely: bool) -> None:
        self._quiet_counts = 0 if closely else self._noise_counts

    def _recovered(self) -> None:
        self._switch()
        if not self._sending_ma:
            self.on_beat_over()

    def _watch(self, sent_ma: int) -> bool:
        check = self._check
        was_proved = check.proved
        trouble = check.sample(sent_ma) if self._battery.on else HELD_TOO_LONG
        if self._keeps_sending and trouble in (NO_CURRENT, TOO_WEAK):
            check.begin(self._sending_ma)
            if was_proved:
                self._deliver("sent_ma", 0)
            elif self._break_is_news:
                self._deliver("line_trouble", trouble)
            self._break_is_news = False
        elif trouble:
            # A new beat that was asked for meanwhile gets its own chance.
            self._given_up = self._wanted_ma == self._sending_ma
            self._stop()
            self._deliver("line_trouble", trouble)
            return True
        if check.proved and not was_proved:
            self._deliver("sent_ma", self._sending_ma)
        if self._wanted_ma != self._sending_ma:
            self._switch()
            return True
        return not (check.proved and check.in_band)

    def _switch(self) -> None:
        if self._sending_ma:
            if self._wanted_ma != self._sending_ma and self._check.may_stop():
                self._stop()
        elif not (self._recovery.running or self._selecting.running):
            listen = self._wants_to_listen and not self._wanted_ma
            self._listen.set(listen)
            send_ma = 0 if self._given_up else self._wanted_ma
            if self._select(send_ma) and self._switching_ms:
                self._selecting.start(self._switching_ms + 1)
            elif send_ma:
                self._start()
            if not listen:
                self._receiver.drop()

    def _select(self, send_ma: int) -> bool:
        """Set polarity and level. True if either has to move."""
        negative = bool(send_ma) and (send_ma < 0) != self._swapped
        moves = negative != self._negative.on
        self._negative.set(negative)
        if self._reduced:
            reduced = send_ma in self._reduced_ma
            moves = moves or reduced != self._reduced.on
            self._reduced.set(reduced)
        return moves

    def _start(self) -> None:
        self._sending_ma = self._wanted_ma
        self._battery.set(True)
        self._break_is_news = True
        self._look_closely(True)
        self._check.begin(self._sending_ma)

    def _stop(self) -> None:
        self._battery.set(False)
        if not self._switching_ms:
            self._select(0)  # relays must stay as they are until the battery's has opened
        self._sending_ma = 0
        self._look_closely(False)
        self._recovery.start(_RECOVER_MS + self._switching_ms)
        if self._check.proved:
            self._deliver("sent_ma", 0)
