"""Argument checks for the core. Each returns the argument as an array, or raises InputError."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from canact.errors import InputError
from canact.language import NO_TEXT, Text, figure

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Integers = NDArray[np.int64]
Name = str | Text  # an argument's name, or a few words that describe it

_NOT_NEGATIVE = Text("use a number of 0 or more", "utilisez un nombre de 0 ou plus")
_POSITIVE = Text("use a number above 0", "utilisez un nombre supérieur à 0")
_BETWEEN = Text("use {} to {}", "utilisez une valeur de {} à {}")
_RATE = Text("use a rate from {} to {}", "utilisez un taux de {} à {}")
_AS_DECIMAL = Text("use {} or {}%", "utilisez {} ou {}\xa0%")
_WHOLE = Text("use a whole number from {} to {}{}", "utilisez un nombre entier de {} à {}{}")
_AT_MOST = Text("use at most {}, {}", "ne dépassez pas {}, soit {}")
LENGTH = Text("the length of {}", "la longueur de {}")
_SAME_LENGTH = Text("give {}, as for {}", "donnez-en {}, comme pour {}")
_FLAG = Text("use True or False", "utilisez True ou False")


def floats(value: ArrayLike) -> Floats:
    return np.asarray(value, dtype=np.float64)


def any_of(holds: ArrayLike) -> bool:
    """`np.any`, without its cost on a single value."""
    return holds if isinstance(holds, bool) else bool(np.count_nonzero(holds))


def require(holds: ArrayLike, name: Name, value: ArrayLike, remedy: Text) -> None:
    """Refuse the first element of `value` for which `holds` is false."""
    if not _all_of(holds):
        raise _refusal(name, holds, value, remedy)


def not_negative(name: Name, value: ArrayLike) -> Floats:
    array, plain = _array_and_plain(value)
    require((plain >= 0) & (plain < np.inf), name, array, _NOT_NEGATIVE)
    return array


def positive(name: Name, value: ArrayLike) -> Floats:
    array, plain = _array_and_plain(value)
    require((plain > 0) & (plain < np.inf), name, array, _POSITIVE)
    return array


def between(name: Name, value: ArrayLike, low: float, high: float) -> Floats:
    array, plain = _array_and_plain(value)
    if not _all_of(holds := (plain >= low) & (plain <= high)):
        raise _refusal(name, holds, array, _BETWEEN.fill(*_short(low, high)))
    return array


def rate(name: Name, value: ArrayLike, low: float = 0.0, high: float = 1.0) -> Floats:
    """A decimal rate. One that looks like a percentage gets the decimal as its remedy."""
    array, plain = _array_and_plain(value)
    if not _all_of(holds := (plain >= low) & (plain <= high)):
        bad = _first_failure(holds, array)
        if abs(bad) > 1 and low <= bad / 100 <= high:
            raise _refusal(name, holds, array, _AS_DECIMAL.fill(*_short(bad / 100, bad)))
        raise _refusal(name, holds, array, _RATE.fill(*_short(low, high)))
    return array


def whole(name: Name, value: ArrayLike, low: int, high: int, context: Text = NO_TEXT) -> Integers:
    if isinstance(value, int) and low <= value <= high:
        return np.asarray(value, dtype=np.int64)
    array = floats(value)
    holds = (array >= low) & (array <= high) & (array == np.floor(array))
    if not _all_of(holds):
        raise _refusal(name, holds, array, _WHOLE.fill(low, high, context))
    return array.astype(np.int64)


def at_most(name: Name, value: float, limit_name: Name, limit: float) -> None:
    # A sum typed by its user may pass the same sum from a formula by a last digit.
    if not _all_of(holds := value <= limit * (1 + 1e-12)):
        remedy = _AT_MOST.fill(limit_name, figure(limit, ".15g"))
        raise _refusal(name, holds, value, remedy)


def same_length(name: Name, value: Floats, other_name: Name, other: Floats) -> None:
    if value.size != other.size:
        raise InputError(LENGTH.fill(name), value.size, _SAME_LENGTH.fill(other.size, other_name))


def flags(name: Name, value: ArrayLike) -> Mask:
    """True and False, or 1 and 0. A word is refused, since Python takes even "no" for true."""
    array = np.asarray(value)
    for item in () if array.dtype == bool else array.ravel().tolist():
        if item not in (0, 1):
            raise InputError(name, item, _FLAG)
    return array.astype(bool)


def _refusal(name: Name, holds: ArrayLike, value: ArrayLike, remedy: Text) -> InputError:
    error = InputError(name, _first_failure(holds, value), remedy)
    error.holds = holds
    return error


def _short(*numbers: float) -> list[Text]:
    return [figure(number, "g") for number in numbers]


def _array_and_plain(value: ArrayLike) -> tuple[Floats, Floats | float]:
    """The array, and what to compare: a single number compares ten times faster as a float."""
    array = np.asarray(value, dtype=np.float64)
    return array, array if array.ndim else array.item()


def _all_of(holds: ArrayLike) -> bool:
    return holds if isinstance(holds, bool) else bool(np.asarray(holds).all())


def _first_failure(holds: ArrayLike, value: ArrayLike) -> float:
    holds = np.asarray(holds)
    return float(np.broadcast_to(value, holds.shape)[~holds][0])
