"""A Nord-Sud post at the lineside: its lamps, its rails, and a real block relay if it has one."""

from blockpost_firmware.instruments.declare import word
from blockpost_firmware.instruments.nord_sud_ports import DOUBLE_RED, GREEN, RED, RUN, WHITE

from ...layout.model import InstrumentPlan
from ..devices import CONFLICT, DARK
from .bench import Bench

_LAMPS = ("white", "green", "red_1", "red_2")
_ASPECTS = {
    (): DARK,
    ("white",): WHITE,
    ("green",): GREEN,
    ("red_1",): RED,
    ("red_2",): RED,
    ("red_1", "red_2"): DOUBLE_RED,
}
_GLOW_US = 3000  # the eye does not see one lamp change before the other
_RELAY_US = 20_000


class SignalPost:
    def __init__(self, bench: Bench, plan: InstrumentPlan) -> None:
        self._timeline = timeline = bench.timeline
        self.path = path = plan.path
        self.rails = [bench.controls[f"{path}.{rail}"] for rail in ("rail_1", "rail_2")]
        self.lamps = {n: timeline.signals[f"{path}.{n}"] for n in _LAMPS if n in plan.outputs}
        self._failed: set[str] = set()
        self._lamp_proof = bench.controls.get(f"{path}.lamp_proof")
        self._aspect_is_wired = f"{path}.aspect" in bench.devices
        if not self._aspect_is_wired:
            # It is read from the lamps, in place of what the console says of it.
            words = timeline.signals[f"{path}.aspect"].values
            timeline.signal(f"{path}.aspect", DARK, (*words, DARK, CONFLICT))
        self.aspect = timeline.signals[f"{path}.aspect"]
        train_stop = bench.devices.get(f"{path}.train_stop")
        #: What a train goes by: the current in the stopping section, or else the lamps.
        self.authority = train_stop.signal if train_stop else self.aspect
        for lamp in self.lamps.values():
            lamp.watchers.append(lambda: timeline.after(_GLOW_US, self._look))
        self.relay_proof = bench.controls.get(f"{path}.relay_proof")
        self._relay_coil = timeline.signals[f"{path}.R2"]
        self._relay_coil.watchers.append(lambda: timeline.after(_RELAY_US, self._move_relay))
        self._relay_is_stuck = False

    def lets_train_pass(self) -> bool:
        return self.authority.value in (WHITE, GREEN, RUN)

    def set_lamp_failed(self, lamp: str, failed: bool) -> None:
        self._failed = self._failed | {lamp} if failed else self._failed - {lamp}
        self._look()

    def set_relay_stuck(self, stuck: bool) -> None:
        self._relay_is_stuck = stuck
        self._move_relay()

    def _look(self) -> None:
        lit = tuple(n for n, lamp in self.lamps.items() if lamp.value == "on")
        lit = tuple(name for name in lit if name not in self._failed)
        if not self._aspect_is_wired:
            self.aspect.set(_ASPECTS.get(lit, CONFLICT))
        if self._lamp_proof:
            self._lamp_proof.place(word(WHITE in lit or GREEN in lit))

    def _move_relay(self) -> None:
        if self.relay_proof and not self._relay_is_stuck:
            self.relay_proof.set(self._relay_coil.value)
