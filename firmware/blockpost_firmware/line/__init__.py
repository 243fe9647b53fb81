"""The wire to the next box."""
