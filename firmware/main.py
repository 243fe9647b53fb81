"""MicroPython runs this file at power-up."""

from blockpost_firmware.quick_import import QuickImport

with QuickImport():
    from blockpost_firmware.lifecycle import run

    run()
