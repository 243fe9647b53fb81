"""Everything outside the pins: contacts, coils, lamps, line wires and the host on the console."""
