"""Everything between a port's value and the level on a pin."""
