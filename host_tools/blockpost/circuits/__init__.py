"""The circuits in wiring/: their parts, and all that is worked out or drawn from them."""
