"""A batch of policies, stored as one array for each column."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, cast

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from canact.checks import Floats, Integers, Mask

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Labels:
    """A column of texts that repeat, such as products, kept as codes into a list of names.

    The list may hold names that no row uses.

    >>> sexes = Labels.of(["M", "F", "M"])
    >>> sexes.names, sexes.codes, sexes.equal("F")
    (['M', 'F'], array([0, 1, 0]), array([False,  True, False]))
    """

    codes: Integers  # each row's index in `names`
    names: Sequence[str]

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Labels":
        places: dict[str, int] = {}
        codes = [places.setdefault(str(text), len(places)) for text in texts]
        return cls(np.array(codes, np.int64), list(places))

    def __len__(self) -> int:
        return len(self.codes)

    def take(self, places: Integers) -> "Labels":
        """The labels of the rows at these positions."""
        return Labels(self.codes.take(places), self.names)

    def equal(self, name: str) -> Mask:
        """Which rows have that name."""
        return np.asarray(self.codes == (self.names.index(name) if name in self.names else -1))

    def present(self) -> list[str]:
        """The names that some row has."""
        return [self.names[code] for code in np.flatnonzero(np.bincount(self.codes)).tolist()]

    def where(self, rows: Mask, others: "Labels") -> "Labels":
        """Keep these labels where `rows` is true, and take those of `others` elsewhere."""
        both = Labels.of([*self.names, *others.names])
        return both.take(np.where(rows, self.codes, others.codes + len(self.names)))

    def to_arrow(self) -> pa.DictionaryArray:
        """The same codes and names, as an Arrow array."""
        names = pa.array(self.names, pa.string())
        return pa.DictionaryArray.from_arrays(self.codes.astype(np.int32), names)


class Column(Generic[T]):
    """Declares a column of `Policies` and its type, so that it can be read as an attribute."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, policies: "Policies", owner: type) -> T:
        return cast("T", policies[self._name])


class Policies:
    """Some rows of a policy file. Amounts are per policy.

    A number that is not given is NaN, and a text that is not given is "". Read a declared column
    as an attribute, which has a type. Use `policies[name]` only where the name is a variable.

    Args:
        rows: Each policy's row number in its file.
        columns: The columns by name. A batch needs only those that its user will read.

    >>> policies = Policies(np.array([2, 3]), {"face": np.array([100.0, 250.0])})
    >>> larger = policies.select(policies.face > 100)
    >>> larger.rows, larger.face
    (array([3]), array([250.]))
    """

    policy_id = Column["pa.Array | Labels"]()
    status = Column[Labels]()
    count = Column[Floats]()  # the number of policies that the row stands for

    # The kind of business
    product = Column[Labels]()
    line = Column[Labels]()
    coverage = Column[Labels]()
    adjustable = Column[Mask]()

    # The life and its mortality
    sex = Column[Labels]()
    smoker = Column[Labels]()
    issue_age = Column[Floats]()
    policy_year = Column[Floats]()
    months_since_anniversary = Column[Floats]()  # whole months, from 0 to 11
    term = Column[Floats]()  # in whole years from issue
    rating = Column[Floats]()
    flat_extra = Column[Floats]()
    q = Column[Floats]()  # next year's mortality rate, if the file gives it

    # Amounts and reinsurance
    face = Column[Floats]()
    ceded_face = Column[Floats]()
    reserve = Column[Floats]()
    premium = Column[Floats]()  # yearly
    premium_mode = Column[Floats]()  # the number of premiums a year
    adjustable_reinsurance = Column[Mask]()

    # For LICAT. A flag that may be blank is a number: 1, 0 or NaN.
    region = Column[Labels]()
    participating_block = Column[Labels]()
    registered = Column[Floats]()
    registered_reinsurance = Column[Floats]()
    life_id = Column["pa.Array | Labels"]()

    # For annuities
    payment = Column[Floats]()  # yearly
    frequency = Column[Floats]()
    arrears = Column[Floats | Mask]()  # a Mask once the blanks have been filled
    deferral = Column[Floats]()
    guarantee = Column[Floats]()
    deferral_left = Column[Floats]()
    guarantee_left = Column[Floats]()
    term_left = Column[Floats]()  # worked out from the term
    indexing = Column[Floats]()
    survivor_share = Column[Floats]()
    sex_2 = Column[Labels]()
    issue_age_2 = Column[Floats]()
    age_2 = Column[Floats]()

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
        """The policies picked by a mask or by positions. A column is copied only if it is read."""
        if rows.dtype == bool and rows.all():
            return self
        places: Any = np.flatnonzero(rows) if rows.dtype == bool else rows
        return Policies(self.rows[places], dict.fromkeys(self._columns, _Selection(self, places)))

    def assign(self, **columns: Any) -> "Policies":
        """The same policies, with these columns added or replaced."""
        return Policies(self.rows, self._columns | columns)

    def values(self, name: str, places: Integers) -> list[Any]:
        """A column's values at a few positions, as plain Python objects."""
        column = self._columns[name]
        if isinstance(column, _Selection):
            return column.source.values(name, column.places[places])
        if isinstance(column, Labels):
            return [column.names[code] for code in column.codes[places]]
        return list(_take(column, places).tolist())

    def items(self, name: str, rows: Mask) -> Iterator[tuple[int, Any]]:
        """The row number and the value in one column, for each policy where `rows` is true."""
        places = np.flatnonzero(rows)
        return zip(self.rows[places].tolist(), self.values(name, places), strict=True)


COLUMNS = frozenset(name for name, each in vars(Policies).items() if isinstance(each, Column))


@dataclass(frozen=True)
class _Selection:
    """Stands for a column of `Policies.select`'s result until that column is first read."""

    source: Policies
    places: Integers


def repeated(value: Any, rows: int) -> Any:
    """A column with the same value in every row. The value is stored only once."""
    if isinstance(value, str):
        return Labels(np.broadcast_to(np.int64(0), rows), [str(value)])
    return np.broadcast_to(value, rows)


def is_repeated(column: Any) -> bool:
    """Whether a column was made by `repeated`."""
    values = column.codes if isinstance(column, Labels) else column
    return isinstance(values, np.ndarray) and values.strides == (0,) and len(values) > 0


def factorize(values: NDArray[Any]) -> tuple[Integers, NDArray[Any]]:
    """Number the distinct values as they appear. Return each row's number, and those values.

    >>> factorize(np.array([7, 3, 7]))
    (array([0, 1, 0]), array([7, 3]))
    """
    encoded = pa.array(values).dictionary_encode()
    return encoded.indices.to_numpy().astype(np.int64), encoded.dictionary.to_numpy()


def or_else(values: Floats, others: Floats | float) -> Floats:
    """Replace each missing value (NaN) with the matching one of `others`."""
    return np.where(np.isnan(values), others, values)


def _take(column: Any, places: Integers) -> Any:
    if is_repeated(column):
        is_text = isinstance(column, Labels)
        return repeated(column.names[column.codes[0]] if is_text else column[0], len(places))
    return column.take(places)
