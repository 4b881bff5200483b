"""The sex by which tables and scales differ."""

from enum import StrEnum


class Sex(StrEnum):
    MALE = "M"
    FEMALE = "F"
