"""Which values a freeze keeps. The command line loads this at start-up, so it stands alone."""

from enum import StrEnum


class ValueSource(StrEnum):
    CHECKED = "checked"  # the stored values, once recalculating has confirmed them
    STORED = "stored"
    RECALCULATED = "recalculated"
