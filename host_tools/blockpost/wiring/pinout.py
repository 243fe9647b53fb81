"""Draws a Pico from above, with the name of what is on each pin."""

from ..layout.hardware import LEGENDS
from .assembly import RAILS, Assembly
from .markup import Markup, picture, tag, text, widest

_PITCH = 22
_TOP = 70
_BODY_WIDTH = 250
_ROWS = len(LEGENDS) // 2


def draw_pinout(built: Assembly) -> Markup:
    board = built.board
    names = dict.fromkeys(board.profile.reserved, "(reserved)")
    names |= {hookup.pin: hookup.name for hookup in built.hookups}
    title = f"Board {board.name}: {board.model.title}, from above"
    labels = [names.get(legend, "") for legend in LEGENDS.values()]
    margin = max(widest(labels) + 40, (widest([title], 15) - _BODY_WIDTH) // 2 + 10)
    middle = margin + _BODY_WIDTH // 2
    height = (_ROWS + 1) * _PITCH
    shapes = [
        text(middle, 18, title, "middle", font_size=15, font_weight="bold"),
        tag(
            "rect",
            x=margin,
            y=_TOP - _PITCH,
            width=_BODY_WIDTH,
            height=height,
            rx=8,
            fill="#eef5ee",
            stroke="black",
        ),
        tag(
            "rect",
            x=middle - 24,
            y=_TOP - _PITCH - 10,
            width=48,
            height=28,
            fill="#dddddd",
            stroke="black",
        ),
        text(middle, _TOP - _PITCH + 4, "USB", "middle"),
    ]
    for (number, legend), label in zip(LEGENDS.items(), labels, strict=True):
        on_left = number <= _ROWS
        y = _TOP + _PITCH * (number - 1 if on_left else len(LEGENDS) - number)
        edge, inwards = (margin, 1) if on_left else (margin + _BODY_WIDTH, -1)
        inside, outside = ("start", "end") if on_left else ("end", "start")
        ink = "black" if label or legend in RAILS else "#888888"
        shapes += [
            tag("circle", cx=edge, cy=y, r=5, fill=ink if ink == "black" else "white", stroke=ink),
            text(edge + inwards * 12, y, number, inside, fill=ink, font_weight="bold"),
            text(edge + inwards * 38, y, legend, inside, fill=ink),
        ]
        if label:
            shapes.append(text(edge - inwards * 14, y, label, outside))
    return picture(title, 2 * middle, _TOP + height, shapes)
