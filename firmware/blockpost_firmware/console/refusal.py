"""How a command is turned down."""


class Refusal(Exception):
    """A command that is not carried out; its argument says why."""


def whole_number(text: str) -> int:
    if not all(digit in "0123456789" for digit in text) or int(text) >> 30:
        raise Refusal("that is not a whole number of up to 30 bits")
    return int(text)
