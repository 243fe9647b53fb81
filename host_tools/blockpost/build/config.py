"""Compiles one board's part of a layout into the configuration that its firmware reads."""

from typing import Any

from blockpost_firmware.instruments.base import HOLD_TIME
from blockpost_firmware.instruments.declare import TRACK, Input, Output
from blockpost_firmware.storage.files import CONFIG_FORMAT

from ..layout.hardware import gpio, spi_bus
from ..layout.model import INPUT, OUTPUT, SERVO, BoardPlan, InstrumentPlan, Layout, Wiring
from .feed_config import feed_config
from .line_config import line_config
from .signaller_config import signaller_config

Config = dict[str, Any]


def board_config(layout: Layout, board: BoardPlan) -> Config:
    inputs: Config = {}
    outputs: Config = {}
    for wiring in board.wirings():
        for terminal in wiring.terminals:
            if terminal.needs == INPUT:
                inputs[terminal.pin] = {"pull": wiring.pull, "active_low": wiring.active_low}
            elif terminal.needs == OUTPUT:
                outputs[terminal.pin] = {"invert": wiring.invert} | _limits(wiring)
            elif terminal.needs == SERVO:
                widths_us = wiring.positions_us.values()
                outputs[terminal.pin] = {"range_us": [min(widths_us), max(widths_us)]}
    return {
        "format": CONFIG_FORMAT,
        "identity": {"board": board.name, "layout": layout.name, "model": board.model.name},
        "remote": board.remote,
        "shift_registers": _shift_registers(board),
        "inputs": inputs,
        "outputs": outputs,
        "instruments": [_instrument(board, each) for each in board.instruments.values()],
    } | feed_config(layout.bridge, board)


def _limits(wiring: Wiring) -> Config:
    if not wiring.max_on_ms:
        return {}
    return {"max_on_ms": wiring.max_on_ms, "duty_percent": wiring.duty_percent}


def _shift_registers(board: BoardPlan) -> Config | None:
    if not board.bus:
        return None
    return {role: gpio(terminal.pin) for role, terminal in board.bus.items()} | {
        "bus": spi_bus(board.bus["clock"].pin),
        "inputs": board.chips("IN"),
        "outputs": board.chips("OUT"),
    }


def _instrument(board: BoardPlan, instrument: InstrumentPlan) -> Config:
    inputs = [wiring for wiring in instrument.inputs.values() if wiring.terminals]
    return {
        "name": instrument.name,
        "type": instrument.type_name,
        "far_box": instrument.far_box,
        "options": {each.name: instrument.options[each.name] for each in instrument.type.OPTIONS},
        "code_book": "\n".join(["", *map("=".join, instrument.code_book.items()), ""]),
        "inputs": [_input(instrument, wiring) for wiring in inputs],
        "outputs": [_output(wiring) for wiring in instrument.outputs.values() if wiring.terminals],
        "line": _line(instrument),
        "signaller": signaller_config(board, instrument),
    }


def _line(instrument: InstrumentPlan) -> Config | None:
    config = line_config(instrument)
    return config if not config or instrument.line_pins else config | {"internal": instrument.line}


def _port(wiring: Wiring) -> Config:
    terminals = [[terminal.value, terminal.pin] for terminal in wiring.terminals]
    return {"port": wiring.port.name, "terminals": terminals}


def _input(instrument: InstrumentPlan, wiring: Wiring) -> Config:
    port = wiring.port
    assert isinstance(port, Input)
    return _port(wiring) | {
        "open_value": port.open_value,
        "delay_ms": port.delay_ms,
        "hold_ms": instrument.options.get("hold_time", HOLD_TIME.default)
        if port.kind == TRACK
        else 0,
    }


def _output(wiring: Wiring) -> Config:
    assert isinstance(wiring.port, Output)
    config = _port(wiring) | {"drive": wiring.drive, "safe": wiring.port.safe}
    if wiring.pulse_ms:
        config["pulse_ms"] = wiring.pulse_ms
    if wiring.positions_us:
        config["positions_us"] = list(wiring.positions_us.items())
    return config
