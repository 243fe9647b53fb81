"""The USB console; docs/console.md gives its protocol."""

PROTOCOL = 1
