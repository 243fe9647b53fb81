"""One object of a real instrument class, whose state can be saved, restored and compared."""

import copy
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any, NamedTuple

from blockpost_firmware.instruments.alternating import AlternatingInstrument
from blockpost_firmware.instruments.declare import BETWEEN, NEIGHBOUR, SEALED, Input
from blockpost_firmware.instruments.martin import EVEN, ODD
from blockpost_firmware.instruments.one_wire import NO_CURRENT

from ..layout.model import InstrumentPlan
from .remote_tracks import UNKNOWN_TRACKS, unknown_sets

# Kinds of event
SET = "set"
TAP = "tap"  # on, and off again
TURN = "turn"  # a star wheel goes OVER to its other side, BETWEEN the two, or BACK
TIMER = "timer"
POWER = "power"
DAMAGE = "damage"  # the power goes, and the record with it
RING = "ring"  # a current too short to count
HEAR = "hear"  # a current that counts; where currents are long, it stays until one of 0 mA
HEAR_RUN = "hear_run"  # a full run of half-waves
SENT = "sent"  # what is being sent has flowed, for a full run if it alternates
TROUBLE = "trouble"  # it has not

OVER = "over"
BACK = "back"

_HALF_WAVES_TO_SPARE = 6
# Fixed, or only written for the console. Of `faults`, the causes are compared, not the wording.
_NOT_STATE = ("options", "inputs", "outputs", "sealed", "notices", "seals", "timer_orders")


class Event(NamedTuple):
    kind: str
    name: str = ""
    value: Any = None


@dataclass
class Role:
    """How an instrument takes part in a section."""

    plan: InstrumentPlan
    shown: tuple[str, ...]  # the attributes that the section looks at
    taps: tuple[str, ...] = ()  # inputs that count only as they come on
    timers: tuple[str, ...] = ()
    # Inputs that are not moved, and attributes that are not compared. Neither may bear on `shown`.
    aside: tuple[str, ...] = ()
    options: dict[str, Any] = field(default_factory=dict)  # in place of the layout's
    closed: tuple[str, ...] = ()  # inputs that are on at the start

    @property
    def all_options(self) -> dict[str, Any]:
        return self.plan.options | self.options

    def wired_inputs(self) -> list[Input]:
        """With those that an automatic signaller or a computer works, which have no pins."""
        ports = self.plan.type.inputs_for(self.all_options)
        return [
            port for port in ports if not port.optional or self.plan.inputs[port.name].terminals
        ]

    def shares_taken(self) -> list[str]:
        neighbours = [option for option in self.plan.type.OPTIONS if option.kind == NEIGHBOUR]
        options = [option for option in neighbours if self.plan.options[option.name]]
        return [f"{option.name}_{share}" for option in options for share in option.choices]

    def events(self) -> list[Event]:
        return [event for event in self.all_events() if event.name not in self.aside]

    def all_events(self) -> Iterator[Event]:
        yield from (Event(POWER, value=False), Event(POWER, value=True), Event(DAMAGE))
        ports = self.wired_inputs() + [Input(name, "") for name in self.shares_taken()]
        for port in sorted(ports, key=lambda port: port.name != "plunger"):  # the likeliest first
            if port.name in self.taps or (port.kind == SEALED and port.name not in self.shown):
                yield Event(TAP, port.name)
            elif port.name == "star_wheel":
                yield from (Event(TURN, port.name, way) for way in (OVER, BETWEEN, BACK))
            else:
                yield from (Event(SET, port.name, value) for value in port.values)
        yield from (Event(SET, UNKNOWN_TRACKS, ports) for ports in unknown_sets(self.plan))
        yield from (Event(TIMER, name) for name in self.timers)
        kind = self.plan.type
        if kind.CURRENTS_MA:
            yield from (Event(SENT), Event(TROUBLE), Event(RING, value=1), Event(RING, value=-1))
            ends = (0,) if kind.LONG_CURRENTS else ()
            yield from (Event(HEAR, value=ma) for ma in kind.CURRENTS_MA + ends)
        if issubclass(kind, AlternatingInstrument):
            yield from (Event(HEAR_RUN, value=ma) for ma in kind.CURRENTS_MA if ma > 0)


def wheel_position(way: str, is_odd: bool) -> str:
    return BETWEEN if way == BETWEEN else ODD if is_odd else EVEN


class Specimen:
    """Delivers events as a board does. A dead board is an instrument that has not been started."""

    def __init__(self, role: Role) -> None:
        self._role = role
        self._inputs = [UNKNOWN_TRACKS, *(port.name for port in role.wired_inputs())]
        self._uncompared = {*_NOT_STATE, *role.aside, "far_box", "fault", "line"}
        self.instrument: Any
        self.instrument = role.plan.type(role.all_options, role.plan.far_box)
        # What the board and the mechanism know is kept with the instrument's own attributes.
        vars(self.instrument).update(
            powered=False, damaged=False, wheel_is_odd=False, running_timers={}
        )
        self._new = copy.deepcopy(vars(self.instrument))
        for port in role.wired_inputs():
            setattr(self.instrument, port.name, port.name in role.closed or port.rest)
        vars(self.instrument).update(self.instrument.at_rest(role.all_options))
        self.apply(Event(POWER, value=True))
        self._flag_sets = [
            name
            for name, value in vars(self.instrument).items()
            if isinstance(value, dict) and name not in _NOT_STATE
        ]
        for name in role.closed:
            self.apply(Event(SET, name, True))

    def save(self) -> dict[str, Any]:
        saved: dict[str, Any] = vars(self.instrument)
        self.restore(saved)
        return saved

    def restore(self, saved: dict[str, Any]) -> None:
        self.instrument.__dict__ = state = saved.copy()
        state["notices"], state["seals"], state["timer_orders"] = [], {}, []
        for name in self._flag_sets:
            if name in state:
                state[name] = state[name].copy()

    def key(self) -> Hashable:
        """Equal for states that behave alike. An attribute that is unset counts as off."""
        state = vars(self.instrument).copy()
        for name in self._uncompared:
            state[name] = None
        for name in self._flag_sets:
            if flags := state.get(name):
                state[name] = self._causes(flags)
        return frozenset(filter(itemgetter(1), state.items()))

    def _causes(self, flags: dict[str, Any]) -> Hashable:
        return frozenset([name for name in flags if flags[name] and name not in self._uncompared])

    def view(self, names: tuple[str, ...]) -> tuple[Any, ...]:
        """A timer's name tells whether it is running."""
        instrument = self.instrument
        return tuple(
            name in instrument.running_timers
            if name in self._role.timers
            else getattr(instrument, name, False)
            for name in names
        )

    def is_at_rest(self) -> bool:
        instrument = self.instrument
        rest = instrument.at_rest(instrument.options).items()
        return (
            instrument.in_service
            and not self._causes(instrument.faults)
            and all(getattr(instrument, n) == v for n, v in rest if n not in self._uncompared)
        )

    def apply(self, event: Event) -> bool:
        """False if it cannot happen now, and the instrument is untouched."""
        kind, name, value = event
        instrument = self.instrument
        if kind == TURN:
            instrument.wheel_is_odd ^= value == OVER
            kind, value = SET, wheel_position(value, instrument.wheel_is_odd)
        if kind == SET and getattr(instrument, name) == value:
            return False
        if kind == DAMAGE or (kind == POWER and not value):
            self._switch_off(kind == DAMAGE)
        elif kind == POWER and not instrument.powered:
            self._switch_on()
        elif kind == SET and not instrument.powered and name in self._inputs:
            setattr(instrument, name, value)
        elif kind == POWER or not instrument.powered:
            return False
        elif kind == SET:
            self._take(name, value)
        elif kind == TAP:
            self._pulse(name, True, False)
        elif kind == TIMER:
            return self._run_out(name)
        elif kind in (SENT, TROUBLE):
            return self._send(kind)
        else:
            return self._receive(kind, value)
        return True

    def _switch_off(self, damage: bool) -> None:
        old = self.instrument
        kept = {name: getattr(old, name) for name in (*self._inputs, "wheel_is_odd")}
        damaged = damage or (not old.in_service if old.powered else old.damaged)
        if damaged or any(getattr(old, item.name) not in item.values for item in old.STORED):
            kept["damaged"] = True
        else:
            kept |= old.state()
        self.restore(self._new | kept)

    def _switch_on(self) -> None:
        instrument = self.instrument
        instrument.powered = True
        if instrument.damaged:
            instrument.shut_down("its stored record is damaged")
        else:
            instrument.start(instrument.state())
        instrument.damaged = False
        self._follow_timer_orders()

    def _send(self, kind: str) -> bool:
        instrument = self.instrument
        if not instrument.send_ma:
            return False
        if kind == TROUBLE:
            self._pulse("line_trouble", NO_CURRENT, None)
            if self._run_out("half_wave_over"):  # the retry; a second leaves the polarity as it was
                self._take("half_wave_over", True)
        elif getattr(instrument, "cranked_ma", 0):
            for _ in range(instrument.options["teeth"] + _HALF_WAVES_TO_SPARE):
                self._pulse("sent_ma", instrument.send_ma, 0)
                self._run_out("half_wave_over")
        else:
            self._pulse("sent_ma", instrument.send_ma, 0)
        self._run_out("pause")
        return True

    def _receive(self, kind: str, current_ma: int) -> bool:
        instrument = self.instrument
        if instrument.received_ma:
            if kind == HEAR and not current_ma:
                self._end_current()
            return not instrument.received_ma
        if not (instrument.listening and current_ma):
            return False
        if kind == RING:
            self._pulse("arriving", current_ma, 0)
            return True
        for _ in range(instrument.options["teeth"] + 1 if kind == HEAR_RUN else 1):
            self._take("arriving", 1 if current_ma > 0 else -1)
            self._take("received_ma", current_ma)
            if not instrument.LONG_CURRENTS:
                self._end_current()
            current_ma = -current_ma
        self._run_out("pause")
        return True

    def _end_current(self) -> None:
        self._take("received_ma", 0)
        self._take("arriving", 0)

    def _run_out(self, timer: str) -> bool:
        running: bool = self.instrument.running_timers.pop(timer, False)
        if running:
            self._take(timer, True)
            if timer not in self._role.timers:
                delattr(self.instrument, timer)  # the trace that it leaves is never read
        return running

    def _pulse(self, name: str, value: Any, rest: Any) -> None:
        self._take(name, value)
        self._take(name, rest)

    def _take(self, name: str, value: Any) -> None:
        self.instrument.take(name, value)
        if self.instrument.timer_orders:
            self._follow_timer_orders()

    def _follow_timer_orders(self) -> None:
        instrument = self.instrument
        for name, delay_ms in instrument.timer_orders:
            if delay_ms:
                instrument.running_timers[name] = True
            else:
                instrument.running_timers.pop(name, None)
        instrument.timer_orders.clear()
