"""The automatic signaller: one module for each type of instrument that it can work."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .duties import Signaller

REPEAT = "repeat"  # in a code book: the answer is the same code


def load(type_name: str) -> "type[Signaller]":
    module = __import__("blockpost_firmware.signaller." + type_name, None, None, ("TYPE",))
    found: type[Signaller] = module.TYPE
    return found
