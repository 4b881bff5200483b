"""The failures that a user can mend. Their messages name the cause and the remedy."""

import difflib
from collections.abc import Iterable
from pathlib import Path


class CanactError(Exception):
    """A failure to show as a message, never as a traceback."""


class InputError(CanactError, ValueError):
    """An argument has a value that the calculation cannot take."""

    def __init__(self, argument: str, value: object, remedy: str) -> None:
        super().__init__(argument, value, remedy)
        self.argument = argument
        self.value = value
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.argument} is {show(self.value)}; {self.remedy}"


class NotFoundError(InputError):
    """An argument names something that does not exist."""


def cannot_open(path: Path, error: OSError) -> CanactError:
    return CanactError(f"{path} cannot be opened ({error.strerror}); check the name")


def show(value: object) -> str:
    """A value as its user typed it.

    >>> show(60.0), show("M"), show(None), show(True)
    ('60', '"M"', 'blank', 'TRUE')
    """
    if value is None:
        return "blank"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, str):
        return f'"{value}"' if len(value) <= 60 else f'"{value[:57]}..."'
    return str(value)


def did_you_mean(typed: str, known: Iterable[str]) -> str:
    """A question that offers the nearest known name, or nothing if none is near."""
    spelling = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(typed.casefold(), spelling, n=1)
    return f'did you mean "{spelling[nearest[0]]}"? ' if nearest else ""
