"""The USB console; docs/console.md gives its protocol."""

PROTOCOL = 1
LONGEST_WAIT_MS = 250  # of the command `wait`, as Ctrl-C is not read meanwhile
