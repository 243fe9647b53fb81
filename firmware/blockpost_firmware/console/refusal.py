"""How a command is turned down."""


class Refusal(Exception):
    """A command that is not carried out; its argument says why."""


def whole_number(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise Refusal("that is not a whole number") from None
