"""A Pico in software, for the `sim` and `micropython` rigs. It runs in both interpreters."""
