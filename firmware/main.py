"""MicroPython runs this file at power-up."""

from blockpost_firmware.lifecycle import run

run()
