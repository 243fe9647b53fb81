"""One board as it is to be built. Its sheet, its parts list and its netlist all show this."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ..circuits.library import Circuit, Part, make_part
from ..layout.hardware import LEGENDS
from ..layout.model import BoardPlan

# A circuit's port of one of these names is on the board's net of that name.
RAILS = ("GND", "3V3", "5V", "VSYS", "POWER", "SERVO_5V")
_NUMBERS_IN_A_BLOCK = 100


@dataclass
class Block:
    """One copy of a circuit. In block 3, its R1 is R301."""

    number: int
    circuit: Circuit
    purpose: str
    nets: dict[str, str]  # by port
    is_first: bool  # of its kind

    def __str__(self) -> str:
        return f"block {self.number}"

    def join(self, **nets: str) -> None:
        self.nets |= nets

    def net(self, port: str) -> str:
        return self.nets.get(port) or (port if port in RAILS else f"{self.number}/{port}")

    def parts(self) -> Iterator[Part]:
        for part in self.circuit.parts.values():
            if self.is_first or not part.facts.get("first_only"):
                letter, number = re.split(r"(?=\d)", part.ref, maxsplit=1)
                ref = f"{letter}{self.number * _NUMBERS_IN_A_BLOCK + int(number)}"
                yield replace(part, ref=ref, nets={p: self.net(n) for p, n in part.nets.items()})


@dataclass
class Hookup:
    """One terminal of the layout: its pin, what that is wired to, and what comes after."""

    name: str
    pin: str
    goes_to: str
    then: str = ""


@dataclass
class Supply:
    purpose: str
    volts: float
    current_ma: float
    about: str


@dataclass
class Assembly:
    board: BoardPlan
    blocks: list[Block] = field(default_factory=list)
    hookups: list[Hookup] = field(default_factory=list)
    loose_parts: list[Part] = field(default_factory=list)
    supplies: list[Supply] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    power_ma: float = 0  # the most that is drawn from POWER at once

    def add_block(self, circuit: Circuit, purpose: str, **nets: str) -> Block:
        is_first = not self.blocks_of(circuit.name)
        self.blocks.append(Block(len(self.blocks) + 1, circuit, purpose, nets, is_first))
        return self.blocks[-1]

    def blocks_of(self, circuit_name: str) -> list[Block]:
        return [block for block in self.blocks if block.circuit.name == circuit_name]

    def add_part(self, letters: str, kind: str, nets: str, **own: float) -> Part:
        number = 1 + sum(part.ref.startswith(letters) for part in self.loose_parts)
        self.loose_parts.append(make_part(f"{letters}{number}", kind, nets, **own))
        return self.loose_parts[-1]

    def add_terminal(self, first_net: str, second_net: str) -> str:
        return self.add_part("J", "terminal", f"{first_net} {second_net}").ref

    def parts(self) -> list[Part]:
        in_blocks = [part for block in self.blocks for part in block.parts()]
        return [self._pico(), *in_blocks, *self.loose_parts]

    def _pico(self) -> Part:
        used = {*RAILS, *self.board.pins().values()}
        facts = {
            "title": "Microcontroller board, with pin headers",
            "footprint": "Module:RaspberryPi_Pico_Common_THT",
            "pins": {str(number): number for number in LEGENDS},
        }
        nets = {str(number): legend for number, legend in LEGENDS.items() if legend in used}
        return Part("A1", self.board.model.title, facts, nets)
