"""Where each part of each circuit goes on the page. A function has the name of its circuit."""

from ..library import circuit
from ..sketch import Sketch
from . import inputs, line, outputs


def draw(name: str) -> bytes:
    sketch = Sketch(circuit(name))
    next(getattr(module, name) for module in (line, outputs, inputs) if hasattr(module, name))(
        sketch
    )
    return sketch.svg()
