"""The USB console; docs/console.md gives its protocol."""

from ..instruments.declare import INDICATOR, Port

PROTOCOL = 1
LONGEST_WAIT_MS = 250  # of the command `wait`, as Ctrl-C is not read meanwhile

# Who is working the board
NORMAL = "normal"
REMOTE = "remote"  # a host overrides some ports
HELD = "held"  # out of service, for a host's tests
TRIAL = "trial"  # a host works it from a scratch record
RESUMING = "resuming"

IDLE_MODES = (HELD, RESUMING)


def is_indication(port: Port) -> bool:
    """A galvanoscope only follows the beats, which their code stands for."""
    if getattr(port, "kind", None) == INDICATOR:
        return port.name != "galvanoscope"
    return port.name == "staffs" or port.name.endswith("_alarm")
