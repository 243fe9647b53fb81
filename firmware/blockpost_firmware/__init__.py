"""Block instruments for the Raspberry Pi Pico."""

VERSION = "0.2.0"
