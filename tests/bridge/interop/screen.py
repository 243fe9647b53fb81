"""Runs model-railway-signals with its own sample layout, and works it by orders on stdin.

It is run by the Python of that program's own environment, in a scratch folder: screen.py PORT
"""

import json
import sys
import time
from pathlib import Path

import model_railway_signals as program
from model_railway_signals import throttle_server
from model_railway_signals.library import block_instruments, mqtt_interface

LOOPBACK = "127.0.0.1"
INSTRUMENT = 1
STATES = {"line_clear": True, "train_on_line": False, "line_blocked": None}
BUTTONS = {
    "line_clear": program.set_instrument_clear,
    "train_on_line": program.set_instrument_occupied,
    "line_blocked": program.set_instrument_blocked,
}
PATIENCE_S = 30
strokes = []


def keep_to_loopback():
    """The original finds its own address by aiming a socket at one off this machine."""
    for module in (mqtt_interface, throttle_server):
        assert hasattr(module, "find_local_ip_address")
        module.find_local_ip_address = lambda: LOOPBACK


def count_strokes():
    ring = block_instruments.ring_section_bell
    block_instruments.ring_section_bell = lambda number: (ring(number), strokes.append(number))


def write_sample(port):
    examples = Path(program.__file__).parent / "examples"
    sample = json.loads((examples / "networking1-node1.sig").read_text())
    sample["settings"]["gpio"]["portmappings"] = []
    sample["settings"]["control"]["serverstartup"] = False
    sample["settings"]["mqtt"] |= {"url": LOOPBACK, "port": port}
    path = Path("sample.sig").absolute()
    path.write_text(json.dumps(sample))
    return str(path)


def comes_true(holds):
    deadline = time.monotonic() + PATIENCE_S
    while not holds() and time.monotonic() < deadline:
        time.sleep(0.02)
    return holds()


def obey(order, argument=""):
    """Returns whether it went well."""
    if order == "press":
        BUTTONS[argument](INSTRUMENT)
    elif order == "ring":
        program.send_telegraph_code(INSTRUMENT, [int(beats) for beats in argument.split("-")])
    elif order == "shows":
        instrument = block_instruments.instruments[str(INSTRUMENT)]
        return comes_true(lambda: instrument["repeaterstate"] is STATES[argument])
    elif order == "sees":
        return comes_true(lambda: argument in mqtt_interface.get_mqtt_node_status())
    elif order == "strokes":
        comes_true(lambda: len(strokes) >= int(argument))
        time.sleep(1)
        counted = len(strokes)
        strokes.clear()
        print(f"counted {counted}")
        return counted == int(argument)
    else:
        return False
    return True


def work():
    program.load_layout(write_sample(int(sys.argv[1])), suppress_popups=True)
    for line in sys.stdin:
        print(f"{'done' if obey(*line.split()) else 'failed'}: {line.strip()}")


if __name__ == "__main__":
    keep_to_loopback()
    count_strokes()
    program.initialise_application(work)
