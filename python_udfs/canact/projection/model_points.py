"""Policies added up into model points, one batch at a time.

A model point holds the policies of one group that have the same sex, smoking status, issue age,
policy year, term and ratings, so it needs only one projection. Memory grows with the number of
model points, not of policies, so a file of any length can be valued.
"""

import math
import os
import pickle
import tempfile
import weakref
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from datetime import date
from itertools import filterfalse
from typing import IO, Any, Generic, NamedTuple, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from canact import checks
from canact.checks import Floats, Integers, Mask
from canact.errors import InputError
from canact.language import _
from canact.mortality import Sex
from canact.projection.basis import Assumptions
from canact.projection.decrements import Lives, Projection
from canact.projection.policies import Labels, Policies, factorize, is_repeated, or_else

Key = TypeVar("Key", bound=Hashable)
Columns = dict[str, NDArray[Any]]  # each has a value for each model point

MOST_IN_MEMORY = 2**18  # model points of rated lives

_SEXES, _SMOKERS = ("", *map(str, Sex)), ("", "NS", "SM")
_YEARS = 256  # ages, policy years and terms are stored plus 1, and as 0 where not given
_LIFE = (len(_SEXES), len(_SMOKERS), _YEARS, _YEARS, _YEARS)
_LIFE_CODES = math.prod(_LIFE)
_STANDARD = {"rating": 1.0, "flat_extra": 0.0}
_MOST_RATES = 3  # that are kept of each model point's first year
_PROJECTED_AT_ONCE = 1024  # model points, so that the arrays stay in the processor's cache


class Fault(NamedTuple):
    """A policy that the basis cannot value, and why."""

    row: int
    error: InputError


def _with_and_without_margin(projection: Projection) -> list[Floats]:
    return [projection.best_estimate()[:, 0], projection.with_margin()[:, 0]]


class ModelPoints(Generic[Key]):
    """The policies of each group, such as a product group, added up by `Life`.

    A batch of policies has the fields of Life and the columns that make the group's key. NaN
    stands for a number that is not given, and "" for a text. For each batch, call `locate`, then
    `check`, then `add`.

    Args:
        columns: The names of the columns that decide a policy's group.
        key_of: Makes a group's key from the values of those columns.
        assumptions_of: Gives a group's assumptions from its key.
        valuation_date: It may be None if the assumptions have no improvement.
        overflow: Ratings may differ on every policy, making a model point of each. With this,
            model points move to a temporary file whenever too many are rated. They still count
            in `totals` and `projections`, but their numbers no longer hold: see `is_full`.
        first_rates: Picks the first year's rates that `check` keeps for each model point.
    """

    def __init__(
        self,
        columns: Sequence[str],
        key_of: Callable[..., Key],
        assumptions_of: Callable[[Key], Assumptions],
        valuation_date: date | None,
        *,
        overflow: bool = False,
        first_rates: Callable[[Projection], list[Floats]] = _with_and_without_margin,
    ) -> None:
        self._columns, self._key_of = columns, key_of
        self._assumptions_of, self._date = assumptions_of, valuation_date
        self._pick_first_rates = first_rates
        self._overflow = Overflow() if overflow else None
        self._groups: dict[Key, int] = {}
        self._clear()

    def _clear(self) -> None:
        # A kind of policy is a group's number followed by a rating and a flat extra. A model
        # point's code joins the numbers of its kind and of its life.
        self._kind_numbers: dict[bytes, int] = {}
        self._kinds = np.empty((0, 1 + len(_STANDARD)))
        self._codes = np.empty(0, np.int64)
        self._first_rates = np.empty((0, _MOST_RATES))  # by model point
        self._old_age = np.empty(0, dtype=bool)
        self._sums: Columns = {}
        self._members_cache: dict[int, Integers] | None = None

    @property
    def keys(self) -> list[Key]:
        """The groups so far, in the order in which they came."""
        return list(self._groups)

    @property
    def is_full(self) -> bool:
        """Whether the next call of `locate` will overflow, and so number the model points anew."""
        if not self._overflow or len(self._codes) <= MOST_IN_MEMORY:
            return False
        rated = (self._kinds[:, 1:] != list(_STANDARD.values())).any(axis=1)
        return bool(rated[self._codes // _LIFE_CODES].sum() > MOST_IN_MEMORY)

    def locate(self, policies: Policies) -> Integers:
        """The number of each policy's model point. New model points are created as needed."""
        if self._overflow and self.is_full:
            self._overflow.keep(self._by_group())
            self._clear()
        codes = self._kinds_of(policies) * _LIFE_CODES + _life_codes(policies)
        found = pc.index_in(codes, value_set=pa.array(self._codes))
        points: Integers = found.fill_null(-1).to_numpy().astype(np.int64)
        if (new := points < 0).any():
            places, added = factorize(codes[new])
            points[new] = len(self._codes) + places
            self._codes = np.append(self._codes, added)
            unknown = np.full((len(added), _MOST_RATES), np.nan)
            self._first_rates = np.vstack([self._first_rates, unknown])
            self._old_age = np.pad(self._old_age, (0, len(added)))
            self._sums = {name: np.pad(sums, (0, len(added))) for name, sums in self._sums.items()}
            self._members_cache = None
        return points

    def group_of(self, points: Integers) -> Integers:
        """Each model point's group, as an index into `keys`."""
        groups = self._kinds[:, 0].astype(np.int64)
        return groups.take(self._codes // _LIFE_CODES).take(points)

    def check(self, rows: Integers, points: Integers) -> list[Fault]:
        """Project the new model points, and give the rows of any that the basis cannot value."""
        is_here = np.bincount(points, minlength=len(self._codes)) > 0
        new = np.flatnonzero(is_here & np.isnan(self._first_rates[:, 0]))
        errors = dict(
            fault
            for key, some in self._in_chunks(new)
            for fault in self._store_first_rates(key, some)
        )
        bad = np.flatnonzero(np.isin(points, list(errors))) if errors else ()
        return [Fault(int(rows[row]), errors[points[row]]) for row in bad]

    def first_rates(self, points: Integers) -> Floats:
        """The rates that `check` kept, with a row for each kind and a column for each policy."""
        return self._first_rates.T.take(points, axis=1)

    def next_years_rate(self, points: Integers, own_q: Floats, *, margin: bool) -> Floats:
        """Each policy's mortality rate next year: its own if given, or else its model point's."""
        return or_else(own_q, self._first_rates[:, int(margin)].take(points))

    def add(self, points: Integers, **amounts: Floats | Mask) -> None:
        """Add each policy's amounts to its model point's sums of the same names."""
        for name, amount in amounts.items():
            sums = checks.floats(np.bincount(points, amount, len(self._codes)))
            self._sums[name] = sums + self._sums.get(name, 0)

    def totals(self) -> dict[Key, dict[str, float]]:
        """For each group, the total of each amount that was passed to `add`."""
        totals: dict[Key, dict[str, float]] = {key: {} for key in self._groups}
        for key, own in totals.items():
            for part in self._parts(key):
                for name in part.keys() - {"life", "old_age", *_STANDARD}:
                    own[name] = own.get(name, 0.0) + float(part[name].sum())
        return totals

    def old_age_total(self, name: str) -> float:
        """The total of one amount over the model points that came under the rules for old ages."""
        parts = (part for key in self._groups for part in self._parts(key))
        return math.fsum(part[name][part["old_age"] > 0].sum() for part in parts if name in part)

    def projections(self, key: Key) -> Iterator[tuple[Projection, Columns]]:
        """Project a group's model points in chunks. Yield each projection with its chunk's sums."""
        for part in self._parts(key):
            for start in range(0, len(part["life"]), _PROJECTED_AT_ONCE):
                some = {name: x[start : start + _PROJECTED_AT_ONCE] for name, x in part.items()}
                yield Projection(_lives(some), self._assumptions_of(key), self._date), some

    def project(self, points: Integers) -> Iterator[tuple[Key, Integers, Projection]]:
        """Project distinct model points in chunks, yielding the group, points and projection."""
        for key, some in self._in_chunks(points):
            lives = _lives(self._columns_of(some))
            yield key, some, Projection(lives, self._assumptions_of(key), self._date)

    def _kinds_of(self, policies: Policies) -> Integers:
        splits = [policies[name] for name in _STANDARD]
        places, first = _distinct(len(policies), (policies[name] for name in self._columns))
        keys = map(self._key_of, *(policies.values(name, first) for name in self._columns))
        groups = np.array([self._groups.setdefault(key, len(self._groups)) for key in keys])
        kind = places
        if any(map(_varies, splits)):
            kind, first = _distinct(len(policies), [places, *splits])

        kinds = np.column_stack([groups[places[first]], *(column[first] for column in splits)])
        known = self._kind_numbers
        as_bytes = kinds.view(f"V{kinds.itemsize * kinds.shape[1]}").ravel().tolist()
        numbers = np.array([known.setdefault(each, len(known)) for each in as_bytes], np.int64)
        self._kinds = np.pad(self._kinds, [(0, len(known) - len(self._kinds)), (0, 0)])
        self._kinds[numbers] = kinds
        return np.asarray(numbers[kind])

    def _columns_of(self, points: Integers) -> Columns:
        """The life code, ratings, old-age flag and sums of these model points, by column."""
        kinds, lives = np.divmod(self._codes[points], _LIFE_CODES)
        return {
            "life": lives,
            "old_age": self._old_age[points].astype(np.float64),
            **dict(zip(_STANDARD, self._kinds[kinds, 1:].T, strict=True)),
            **{name: sums[points] for name, sums in self._sums.items()},
        }

    def _parts(self, key: Key) -> Iterator[Columns]:
        """A group's model points in parts: those in the temporary file, then those in memory."""
        number = self._groups[key]
        yield from self._overflow.parts(number) if self._overflow else ()
        if number in self._members():
            yield self._columns_of(self._members()[number])

    def _by_group(self) -> Iterator[tuple[int, Columns]]:
        return ((number, self._columns_of(points)) for number, points in self._members().items())

    def _members(self) -> dict[int, Integers]:
        """Each group's model points in memory. The result is cached until more are added."""
        if self._members_cache is None:
            self._members_cache = dict(self._split_by_group(np.arange(len(self._codes))))
        return self._members_cache

    def _split_by_group(self, points: Integers) -> Iterator[tuple[int, Integers]]:
        """Split model points by group, and sort each group by life to keep its cohorts together."""
        groups = self.group_of(points)
        order = np.argsort(groups * _LIFE_CODES + self._codes[points] % _LIFE_CODES)
        numbers, starts = np.unique(groups[order], return_index=True)
        return zip(numbers.tolist(), np.split(points[order], starts[1:]), strict=False)

    def _in_chunks(self, points: Integers) -> Iterator[tuple[Key, Integers]]:
        keys = self.keys
        for number, own in self._split_by_group(points):
            for start in range(0, len(own), _PROJECTED_AT_ONCE):
                yield keys[number], own[start : start + _PROJECTED_AT_ONCE]

    def _store_first_rates(self, key: Key, points: Integers) -> Iterator[tuple[int, InputError]]:
        """Store the points' first-year rates, and yield those that fail, found by bisection."""
        try:
            lives, assumptions = _lives(self._columns_of(points)), self._assumptions_of(key)
            projection = Projection(lives, assumptions, self._date, next_year_only=True)
            rates = self._pick_first_rates(projection)
            self._first_rates[points, : len(rates)] = np.transpose(rates)
            self._old_age[points] = projection.old_age
        except InputError as error:
            if len(points) == 1:
                yield int(points[0]), error
            else:
                for half in np.array_split(points, 2):
                    yield from self._store_first_rates(key, half)


class Overflow:
    """Model points kept in a temporary file, which is deleted along with this object."""

    def __init__(self) -> None:
        self._file: IO[bytes] | None = None
        self._places: dict[int, list[int]] = defaultdict(list)

    def keep(self, groups: Iterable[tuple[int, Columns]]) -> None:
        """Add a part to each of these numbered groups."""
        if self._file is None:
            self._file = tempfile.TemporaryFile()  # noqa: SIM115
            weakref.finalize(self, self._file.close)
        for number, columns in groups:
            self._places[number].append(self._file.seek(0, os.SEEK_END))
            pickle.dump(columns, self._file, pickle.HIGHEST_PROTOCOL)

    def parts(self, number: int) -> Iterator[Columns]:
        """Read back a group's parts, one at a time."""
        for place in self._places[number]:
            assert self._file
            self._file.seek(place)
            yield pickle.load(self._file)


def _varies(column: Floats) -> bool:
    return not is_repeated(column) and bool((column != column[:1]).any())


def _distinct(rows: int, columns: Iterable[Any]) -> tuple[Integers, Integers]:
    """Number the distinct rows of some columns. Return each row's number, and one row for each."""
    places, possible = np.zeros(rows, dtype=np.int64), 1
    for column in filterfalse(is_repeated, columns):
        if isinstance(column, Labels):
            codes, count = column.codes, len(column.names)
        elif column.dtype == bool:
            codes, count = column, 2
        else:
            codes, values = factorize(column)
            count = len(values)
        if possible * count > 2**62:
            places, possible = factorize(places)[0], rows
        places, possible = places * count + codes, possible * count
    places, distinct = factorize(places)
    a_row_of_each = np.empty(len(distinct), dtype=np.int64)
    a_row_of_each[places] = np.arange(rows)
    return places, a_row_of_each


def _life_codes(policies: Policies) -> Integers:
    """One integer for each life. The policy year goes last, so sorting keeps cohorts together."""
    codes = np.zeros(len(policies), np.int64)
    for labels, values in ((policies.sex, _SEXES), (policies.smoker, _SMOKERS)):
        codes *= len(values)
        codes += np.take([values.index(text) for text in labels.names], labels.codes)
    for years in (policies.issue_age, policies.term, policies.policy_year):
        codes *= _YEARS
        codes += np.minimum(np.fmax(years + 1, 0), _YEARS - 1).astype(np.int64)
    return codes


def _lives(points: Columns) -> Lives:
    sex, smoker, issue_age, term, year = np.unravel_index(points["life"].astype(np.int64), _LIFE)
    for name, codes in (("sex", sex), ("issue_age", issue_age), ("policy_year", year)):
        if not codes.all():
            raise InputError(name, None, _("the basis needs it, to project the policy"))
    return Lives(
        np.take(_SEXES, sex),
        np.take(_SMOKERS, smoker),
        issue_age - 1,
        year - 1,
        np.maximum(term - 1, 0),
        points["rating"],
        points["flat_extra"],
    )
