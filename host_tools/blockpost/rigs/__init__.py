"""The ways of running the firmware for a scenario."""
