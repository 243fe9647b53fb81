"""What the search rules out, unless it is told to allow it."""

SEALED_KEYS = "sealed-keys"
LINEMAN_RESET = "lineman-reset"
REVERSED_LINE = "reversed-line"
FOREIGN_CURRENT = "foreign-current"
NO_LOCK = "no-lock"
STRAY_TRAIN = "stray-train"
OVERRUN = "overrun"
UNSEEN_TRAIN = "unseen-train"

#: Each with the assumption that it lifts.
ALLOWANCES = {
    SEALED_KEYS: "Sealed keys are used only on the way back to rest.",
    LINEMAN_RESET: "The lineman's reset is used only on the way back to rest.",
    REVERSED_LINE: "Nobody exchanges a line and its return.",
    FOREIGN_CURRENT: "No foreign current lasts longer than a surge of 5 ms.",
    NO_LOCK: "Tyer's block locks no signal, so keeping trains apart is left to the signallers.",
    STRAY_TRAIN: "Only a train that has run through a section works the treadle that frees it.",
    OVERRUN: "No train passes a signal at stop.",
    UNSEEN_TRAIN: (
        "A board that shows a train its signal has power, and word of its rails, until the train "
        "is on rail_1."
    ),
}
