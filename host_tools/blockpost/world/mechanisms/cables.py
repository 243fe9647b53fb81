"""The on/off circuits between two stations."""

from ...layout.model import CablePlan, WirePlan
from .bench import Bench


class Wire:
    """Its far end is worked by the wire alone, so it is taken from among the controls."""

    def __init__(self, bench: Bench, plan: WirePlan) -> None:
        self._source = bench.devices[f"{plan.source.path}.{plan.output}"].signal
        self._target = bench.controls.pop(f"{plan.target.path}.{plan.input}")
        self._source.detail = self._target.signal.detail = True
        self._source.watchers.append(self._conduct)
        self._is_cut = False

    def set_cut(self, is_cut: bool) -> None:
        self._is_cut = is_cut
        self._conduct()

    def _conduct(self) -> None:
        self._target.place("off" if self._is_cut else self._source.value)


class Cable:
    def __init__(self, bench: Bench, plan: CablePlan) -> None:
        self.name = plan.name
        self.wires = {name: Wire(bench, wire) for name, wire in plan.wires.items()}
