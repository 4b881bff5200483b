"""Argument checks for the core. Each returns the argument as an array, or raises InputError."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from canact.errors import InputError

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


def floats(value: ArrayLike) -> Floats:
    return np.asarray(value, dtype=np.float64)


def require(holds: ArrayLike, name: str, value: ArrayLike, remedy: str) -> None:
    """Refuse the first element of `value` for which `holds` is false."""
    holds = np.asarray(holds)
    if not holds.all():
        raise InputError(name, _first_failure(holds, value), remedy)


def not_negative(name: str, value: ArrayLike) -> Floats:
    array = floats(value)
    require((array >= 0) & (array < np.inf), name, array, "use a number of 0 or more")
    return array


def positive(name: str, value: ArrayLike) -> Floats:
    array = floats(value)
    require((array > 0) & (array < np.inf), name, array, "use a number above 0")
    return array


def between(name: str, value: ArrayLike, low: float, high: float) -> Floats:
    array = floats(value)
    require((array >= low) & (array <= high), name, array, f"use {low:g} to {high:g}")
    return array


def rate(name: str, value: ArrayLike, low: float = 0.0, high: float = 1.0) -> Floats:
    """A decimal rate. One that looks like a percentage gets the decimal as its remedy."""
    array = floats(value)
    holds = (array >= low) & (array <= high)
    if not holds.all():
        bad = _first_failure(holds, array)
        if abs(bad) > 1 and low <= bad / 100 <= high:
            raise InputError(name, bad, f"use {bad / 100:g} or {bad:g}%")
        raise InputError(name, bad, f"use a rate from {low:g} to {high:g}")
    return array


def whole(name: str, value: ArrayLike, low: int, high: int, context: str = "") -> Integers:
    array = floats(value)
    holds = (array >= low) & (array <= high) & (array == np.floor(array))
    require(holds, name, array, f"use a whole number from {low} to {high}{context}")
    return array.astype(np.int64)


def same_length(name: str, value: Floats, other_name: str, other: Floats) -> None:
    if value.size != other.size:
        raise InputError(
            f"the length of {name}", value.size, f"give {other.size}, as for {other_name}"
        )


def _first_failure(holds: NDArray[np.bool_], value: ArrayLike) -> float:
    return float(np.broadcast_to(value, holds.shape)[~holds][0])
