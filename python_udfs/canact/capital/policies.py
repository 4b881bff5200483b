"""A batch of policies, by column.

A DataFrame would do, but importing pandas takes longer than valuing 300,000 policies.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from canact.checks import Floats, Integers, Mask


@dataclass(frozen=True, eq=False)
class Labels:
    """A column of texts that repeat, such as products. A name may be one that no row has.

    >>> sexes = Labels.of(["M", "F", "M"])
    >>> sexes.names, sexes.codes, sexes.equal("F")
    (['M', 'F'], array([0, 1, 0]), array([False,  True, False]))
    """

    codes: Integers  # each row's place among the names
    names: Sequence[str]

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Labels":
        places: dict[str, int] = {}
        codes = [places.setdefault(str(text), len(places)) for text in texts]
        return cls(np.array(codes, np.int64), list(places))

    def __len__(self) -> int:
        return len(self.codes)

    def take(self, places: Integers) -> "Labels":
        """The labels of the rows at these places."""
        return Labels(self.codes.take(places), self.names)

    def equal(self, name: str) -> Mask:
        """Which rows have that name."""
        return np.asarray(self.codes == (self.names.index(name) if name in self.names else -1))

    def present(self) -> list[str]:
        """The names that some row has."""
        return [self.names[code] for code in np.flatnonzero(np.bincount(self.codes)).tolist()]

    def where(self, rows: Mask, others: "Labels") -> "Labels":
        """These labels in some rows, and the others' in the rest."""
        both = Labels.of([*self.names, *others.names])
        return both.take(np.where(rows, self.codes, others.codes + len(self.names)))


class Policies:
    """Each column is an array of numbers or flags, `Labels`, or an Arrow array of ids.

    Args:
        rows: Each policy's row number in its file.
        columns: By name.

    >>> policies = Policies(np.array([2, 3]), {"face": np.array([100.0, 250.0])})
    >>> larger = policies.select(policies["face"] > 100)
    >>> larger.rows, larger["face"]
    (array([3]), array([250.]))
    """

    def __init__(self, rows: Integers, columns: Mapping[str, Any]) -> None:
        self.rows, self._columns = rows, dict(columns)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        return name in self._columns

    def __getitem__(self, name: str) -> Any:
        if isinstance(column := self._columns[name], _Selection):
            column = self._columns[name] = _take(column.source[name], column.places)
        return column

    def select(self, rows: Mask | Integers) -> "Policies":
        """Some of the policies. Most columns are never used, so each is copied only when it is."""
        if rows.dtype == bool and rows.all():
            return self
        places: Any = np.flatnonzero(rows) if rows.dtype == bool else rows
        return Policies(self.rows[places], dict.fromkeys(self._columns, _Selection(self, places)))

    def assign(self, **columns: Any) -> "Policies":
        """The same policies, with these columns added or replaced."""
        return Policies(self.rows, self._columns | columns)

    def values(self, name: str, places: Integers) -> list[Any]:
        """A few of a column's values, as Python's."""
        column = self._columns[name]
        if isinstance(column, _Selection):
            return column.source.values(name, column.places[places])
        if isinstance(column, Labels):
            return [column.names[code] for code in column.codes[places]]
        return list(_take(column, places).tolist())

    def items(self, name: str, rows: Mask) -> Iterator[tuple[int, Any]]:
        """The row number of each of some policies, with its value in a column."""
        places = np.flatnonzero(rows)
        return zip(self.rows[places].tolist(), self.values(name, places), strict=True)


@dataclass(frozen=True)
class _Selection:
    source: Policies
    places: Integers


def repeated(value: Any, rows: int) -> Any:
    """A column of one value, which takes no memory."""
    if isinstance(value, str):
        return Labels(np.broadcast_to(np.int64(0), rows), [str(value)])
    return np.broadcast_to(value, rows)


def is_repeated(column: Any) -> bool:
    """Whether `repeated` made it."""
    values = column.codes if isinstance(column, Labels) else column
    return isinstance(values, np.ndarray) and values.strides == (0,) and len(values) > 0


def factorize(values: NDArray[Any]) -> tuple[Integers, NDArray[Any]]:
    """Each value's place among the distinct ones, and those in the order in which they come.

    >>> factorize(np.array([7, 3, 7]))
    (array([0, 1, 0]), array([7, 3]))
    """
    encoded = pa.array(values).dictionary_encode()
    return encoded.indices.to_numpy().astype(np.int64), encoded.dictionary.to_numpy()


def or_else(values: Floats, others: Floats | float) -> Floats:
    """The values, and the others where they are NaN, which stands for one that is not given."""
    return np.where(np.isnan(values), others, values)


def _take(column: Any, places: Integers) -> Any:
    if is_repeated(column):
        is_text = isinstance(column, Labels)
        return repeated(column.names[column.codes[0]] if is_text else column[0], len(places))
    return column.take(places)
