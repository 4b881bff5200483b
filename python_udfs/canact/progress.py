"""A way for a long calculation to show its progress, without knowing where it is shown."""

from collections.abc import Iterable
from typing import Protocol, TypeVar

T = TypeVar("T")


class Progress(Protocol):
    def __call__(self, steps: Iterable[T], label: str, total: int | None = None, /) -> Iterable[T]:
        """Yield the steps, and show the progress made through them."""


def silent(steps: Iterable[T], label: str, total: int | None = None, /) -> Iterable[T]:
    return steps
