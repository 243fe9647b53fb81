"""The names and format versions of a board's files; docs/architecture.md describes them."""

CONFIG = "config.json"
SPARE_CONFIG = "config.spare.json"  # read only to find the outputs when CONFIG cannot be
CONFIG_FORMAT = 1

RECORDS = "records"
NEW_RECORDS = "new_records"  # from `build`; each is used once, and only where there is no record
RECORD_FORMAT = 2

CALIBRATION = "calibration.json"
CALIBRATION_FORMAT = 1


def record_path(folder: str, instrument: str) -> str:
    return "%s/%s.json" % (folder, instrument)
