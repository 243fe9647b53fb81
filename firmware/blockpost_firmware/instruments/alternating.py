"""A hand crank that sends alternating current, and a block field that it steps tooth by tooth."""

from .declare import CHOICE, COUNT, Input, Option
from .staff import StaffInstrument

CONTACT = "contact"
CRANK = Input("crank", "closed while the crank turns")
GENERATOR = Input("generator", "closed during each positive half-wave of a real generator")

_HALF_WAVE_TAIL_MS = 7  # after it has counted at the far end; this makes about 12 Hz
_RETRY_MS = 150
_PAUSE_MS = 600  # the field then falls back; longer than the slowest flash write
_SPARE_TEETH = 4  # the sender's field needs these too, so that the far one is there first
# A generator counts from 6 to 25 Hz, with a margin, which leaves out mains hum.
_SHORTEST_PERIOD_MS = 30
_LONGEST_PERIOD_MS = 200


class AlternatingInstrument(StaffInstrument):
    """Calls `run_received` or `run_sent` once for each unbroken run of half-waves of one size."""

    OPTIONS = StaffInstrument.OPTIONS + (
        Option("teeth", "changes of polarity that move the field", COUNT, 20, 4, 50),
        Option(
            "crank", "what tells that it turns", CHOICE, CONTACT, choices=(CONTACT, "generator")
        ),
    )

    crank = False

    def run_received(self, size_ma: int) -> None:
        """The field here has reached the end of its run."""

    def run_sent(self, size_ma: int) -> None:
        """So has the far one, if the current got there."""

    def restarted(self) -> None:
        self.teeth = 0
        self.last_half_wave_ma = 0
        self.cranked_ma = 0
        self.polarity = -1
        self.wave_is_due = False

    def work_line(self, size_ma: int, bell_ma: int) -> None:
        """Send alternating current of this size, or with none, serve the plunger and the bell."""
        if size_ma != self.cranked_ma:
            self.cranked_ma = size_ma
            self.polarity = -1  # which the bell does not answer
            self.stop_timer("half_wave_over")
            self.on_pause()
        self.send_ma = size_ma * self.polarity or (bell_ma if self.plunger else 0)
        self.listening = not self.send_ma
        in_a_run = self.teeth > 0 or self.last_half_wave_ma < 0
        self.bell = self.listening and self.arriving > 0 and not in_a_run

    def on_received_ma(self, current_ma: int) -> None:
        if current_ma and self._step(current_ma) == self.options["teeth"]:
            self.run_received(abs(current_ma))

    def on_sent_ma(self, sent_ma: int) -> None:
        super().on_sent_ma(sent_ma)
        if sent_ma and sent_ma == self.cranked_ma * self.polarity:
            self.start_timer("half_wave_over", _HALF_WAVE_TAIL_MS)
            if self._step(sent_ma) == self.options["teeth"] + _SPARE_TEETH:
                self.run_sent(abs(sent_ma))

    def on_line_trouble(self, trouble: "str | None") -> None:
        super().on_line_trouble(trouble)
        if trouble and self.cranked_ma:
            self.on_pause()
            self.start_timer("half_wave_over", _RETRY_MS)

    def on_half_wave_over(self, _: bool) -> None:
        self.polarity = -self.polarity

    def on_pause(self, _: bool = True) -> None:
        self.teeth = self.last_half_wave_ma = 0

    def _step(self, current_ma: int) -> int:
        """The tooth that this half-wave reaches. Past the end of its run the field stays put."""
        if current_ma != -self.last_half_wave_ma:
            self.teeth = 0
        elif self.teeth <= self.options["teeth"] + _SPARE_TEETH:
            self.teeth += 1
        self.last_half_wave_ma = current_ma
        self.start_timer("pause", _PAUSE_MS)
        return self.teeth

    def on_generator(self, positive: bool) -> None:
        if positive:
            self.crank = self.wave_is_due
            self.wave_is_due = False
            self.start_timer("wave_is_due", _SHORTEST_PERIOD_MS)
            self.start_timer("generator_stopped", _LONGEST_PERIOD_MS)

    def on_generator_stopped(self, _: bool) -> None:
        self.crank = self.wave_is_due = False
