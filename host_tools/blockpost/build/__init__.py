"""Turns a layout into the files that go on each board."""
