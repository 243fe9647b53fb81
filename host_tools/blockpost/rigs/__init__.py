"""The ways of running the firmware without a board."""
