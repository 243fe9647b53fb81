"""The words and limits of the `feed` command, for the board and the bridge alike."""

SILENCE_MS = 1500  # after this long without a word, the bridge is taken to be gone

# For a treadle or a rail
ON = "on"
OFF = "off"
HELD = "held"  # on, but nobody saw it come on just now: it keeps an `on` alive, and makes none
UNKNOWN = "unknown"

# For a stand-in, besides the indication that is wanted
BEAT = "beat"
LONE_BEAT = "lone_beat"  # nothing will repeat it, so it outlasts a flash write at the far box
LONE_HOLD_MS = 500
GAP_MS = 100  # the shortest between two presses
MOST_WAITING_BEATS = 32
