"""The payments that an annuity promises, and their expected value on given death rates."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from canact import checks
from canact.checks import Floats, Integers
from canact.errors import InputError
from canact.language import _
from canact.mortality.table import OLDEST_AGE, survival

Discount = float | Callable[[Floats], Floats]  # an effective rate, or the factors at given times

LOWEST_INTEREST, HIGHEST_INTEREST = -0.1, 0.5
_FUZZ = 1e-9  # years of tolerance, so that a rounded 7/12 still falls on a monthly payment


@dataclass(frozen=True, eq=False)
class SpotCurve:
    """Spot rates, linear between their terms and flat outside. Call it for discount factors.

    Args:
        terms: Years from the valuation date, in rising order.
        rates: The annual effective spot rate at each term.

    >>> SpotCurve([1, 3], [0.0, 0.5])([0.5, 2]).tolist()
    [1.0, 0.64]
    """

    terms: ArrayLike
    rates: ArrayLike

    def __post_init__(self) -> None:
        terms = checks.not_negative("terms", self.terms).ravel()
        rates = checks.rate("rates", self.rates, LOWEST_INTEREST, HIGHEST_INTEREST).ravel()
        checks.same_length("rates", rates, "terms", terms)
        if not terms.size:
            raise InputError("terms", None, _("give at least one term and its rate"))
        checks.require(np.diff(terms) > 0, "terms", terms[1:], _("list the terms in rising order"))
        object.__setattr__(self, "terms", terms)
        object.__setattr__(self, "rates", rates)

    def __call__(self, times: ArrayLike) -> Floats:
        times = checks.floats(times)
        spot = np.interp(times, checks.floats(self.terms), checks.floats(self.rates))
        return checks.floats((1 + spot) ** -times)


@dataclass(frozen=True, eq=False)
class Survival:
    """Some lives' chances of starting each year alive, and of dying in it. Years are the last axis.

    Deaths are uniform within each year, and nobody outlives the last.

    >>> float(Survival.of(np.array([0.5, 0.25, 1])).at(1.5))
    0.4375
    """

    alive: Floats
    deaths: Floats

    @classmethod
    def of(cls, q: Floats) -> "Survival":
        alive = survival(q)
        return cls(alive, alive * q)

    def __getitem__(self, index: Any) -> "Survival":
        return Survival(self.alive[index], self.deaths[index])

    @property
    def years(self) -> int:
        return int(self.alive.shape[-1])

    def at(self, time: ArrayLike) -> Floats:
        """The chance of being alive at a time, which may be a fraction."""
        time = np.minimum(checks.floats(time), self.years)
        year = np.minimum(time.astype(np.intp), self.years - 1)
        then = self[*np.indices(self.alive.shape[:-1], sparse=True), year]
        return checks.floats(then.alive - (time - year) * then.deaths)

    def extended_to(self, years: int) -> "Survival":
        if years == self.years:
            return self
        padding = [(0, 0)] * (self.alive.ndim - 1) + [(0, years - self.years)]
        return Survival(np.pad(self.alive, padding), np.pad(self.deaths, padding))


@dataclass(frozen=True, eq=False)
class AnnuityForm:
    """An annuity of 1 a year. Payment k, from 0, is 1/m at time `deferral` + k/m.

    The deferral, guarantee, term and indexing may be arrays, with an entry for each life.

    Args:
        frequency: m, the number of payments a year.
        arrears: True to make each payment one period later.
        deferral: The years until payments start.
        guarantee: The years of payments that are certain once the first life reaches the end of the
            deferral. Payment k is guaranteed if k/m is less than this.
        term: The years of payments, counted in the same way. None or infinity is for life.
        indexing: The rise after each full year of payments. There is none during the deferral.
        mid_period: True to make each payment half a period later.

    >>> form = AnnuityForm(frequency=1, guarantee=2, indexing=0.1)
    >>> form.yearly_values([0.5, 0.2, 1], discount=0).round(3).tolist()
    [1.0, 1.1, 0.484]
    """

    frequency: int = 12
    arrears: bool = False
    deferral: ArrayLike = 0
    guarantee: ArrayLike = 0
    term: ArrayLike | None = None
    indexing: ArrayLike = 0
    mid_period: bool = False

    def __post_init__(self) -> None:
        checks.whole("frequency", self.frequency, 1, 365)
        if checks.flags("arrears", self.arrears) & checks.flags("mid_period", self.mid_period):
            raise InputError("mid_period", True, _("choose it or arrears, not both"))
        checks.between("deferral", self.deferral, 0, OLDEST_AGE)
        checks.between("guarantee", self.guarantee, 0, OLDEST_AGE)
        checks.rate("indexing", self.indexing, -0.2, 0.2)
        remedy = _("use a number above 0, or leave it out for a life annuity")
        checks.require(np.greater(self._term(), _FUZZ), "term", self._term(), remedy)

    def years_at_risk(self) -> Floats:
        """The time of the last payment, to which death rates are needed; infinity if for life."""
        last = self._payments(self._term()) - 1 + self._lag()
        return checks.floats(self.deferral) + last / self.frequency

    def yearly_values(
        self,
        q: ArrayLike | Survival,
        discount: Discount,
        q_2: ArrayLike | Survival | None = None,
        survivor_share: ArrayLike = 0,
    ) -> Floats:
        """The present value of each year's expected payments, along the last axis.

        Lives are independent, and deaths are uniform within each year. The years are those of the
        rates, and any more that a guarantee needs. A payment on an anniversary belongs to the year
        that it starts or, in arrears, to the year that it ends.

        Args:
            q: The first life's death rate in each year from the valuation date, on the last axis.
                Nobody is taken to outlive these years. A `Survival` may be given in their place.
            discount: An effective annual rate, or a SpotCurve. A rate of 0 gives the cash flows.
            q_2: The second life's death rates, laid out like `q`.
            survivor_share: The second life's share of each payment that the first does not get.
        """
        lives = [_as_survival("q", q), *([] if q_2 is None else [_as_survival("q_2", q_2)])]
        years = max(self._guaranteed_years(), *(life.years for life in lives))
        forms, chosen = self._distinct_forms()
        factors = _discount_factors(discount)
        sums = np.stack([self._payment_sums(years, factors, *form) for form in forms], axis=1)
        certain, certain_f, on_life, on_life_f, on_life_ff = (each[chosen] for each in sums)

        # At a fraction f of a year, a life's chance of being alive is `alive` - f x `deaths`.
        first = lives[0].extended_to(years)
        vested = first.at(self.deferral)[..., None]
        to_first = vested * certain + first.alive * on_life - first.deaths * on_life_f
        if q_2 is None:
            return checks.floats(to_first)

        # The second life, while alive, has a share of the payments that the first does not get.
        second = lives[1].extended_to(years)
        to_first_f = vested * certain_f + first.alive * on_life_f - first.deaths * on_life_ff
        left, left_f = certain + on_life - to_first, certain_f + on_life_f - to_first_f
        share = checks.rate("survivor_share", survivor_share)[..., None]
        return checks.floats(to_first + share * (second.alive * left - second.deaths * left_f))

    def _payment_sums(
        self,
        years: int,
        factors: Callable[[Floats], Floats],
        deferral: float,
        guaranteed: float,
        payments: float,
        indexing: float,
    ) -> Floats:
        """Sum each year's discounted payments times powers of f, the fraction of the year gone.

        The rows are the guaranteed payments times 1 and f, then the others times 1, f and f².
        """
        m = self.frequency
        k = np.arange(min(payments, max(years - deferral, 0) * m + 1))
        times = deferral + (k + self._lag()) / m
        year = np.floor(times + (-_FUZZ if self.arrears else _FUZZ)).astype(np.intp)
        values = (1 + indexing) ** (k // m) / m * factors(times)
        certain, f = np.where(k < guaranteed, values, 0), times - year
        on_life = values - certain
        terms = certain, certain * f, on_life, on_life * f, on_life * f**2
        return np.array([np.bincount(year, term, years)[:years] for term in terms])

    def _distinct_forms(self) -> tuple[list[list[float]], Integers]:
        """The arguments of `_payment_sums` for each distinct form, and which one each life has."""
        counts = self._payments(self.guarantee), self._payments(self._term())
        columns = np.broadcast_arrays(checks.floats(self.deferral), *counts, self.indexing)
        first, chosen = distinct(*columns)
        return np.stack([column.ravel()[first] for column in columns], axis=1).tolist(), chosen

    def _guaranteed_years(self) -> int:
        """The number of years from the valuation date that it takes to pay out the guarantee."""
        count = np.minimum(self._payments(self.guarantee), self._payments(self._term()))
        last = checks.floats(self.deferral) + (count - 1 + self._lag()) / self.frequency
        year = np.floor(last + (-_FUZZ if self.arrears else _FUZZ))
        return int(np.max(np.where(count > 0, year + 1, 0)))

    def _payments(self, years: ArrayLike) -> Floats:
        """The number of payments that fall within `years` years."""
        return np.ceil((checks.floats(years) - _FUZZ) * self.frequency)

    def _term(self) -> ArrayLike:
        return np.inf if self.term is None else self.term

    def _lag(self) -> float:
        return 1 if self.arrears else 0.5 if self.mid_period else 0


def distinct(*columns: ArrayLike) -> tuple[Integers, Integers]:
    """Find the distinct rows of some columns that have the same shape.

    Returns the index at which each distinct row first occurs, and each row's number among them.

    >>> distinct([65, 70, 65], [1.0, 1.0, 1.0])
    (array([0, 1]), array([0, 1, 0]))
    """
    shape = np.shape(columns[0])
    if not shape:
        return np.zeros(1, np.int64), np.zeros((), np.int64)

    def refine(rows: Integers, column: ArrayLike) -> Integers:
        values, codes = np.unique(np.ravel(column), return_inverse=True)
        refined: Integers = np.unique(rows * len(values) + codes, return_inverse=True)[1]
        return refined

    rows = reduce(refine, columns, np.zeros(np.size(columns[0]), np.int64))
    return np.unique(rows, return_index=True)[1], rows.reshape(shape)


def _as_survival(name: str, q: ArrayLike | Survival) -> Survival:
    return q if isinstance(q, Survival) else Survival.of(checks.rate(name, q))


def _discount_factors(discount: Discount) -> Callable[[Floats], Floats]:
    if callable(discount):
        return discount
    rate = float(checks.rate("discount", discount, LOWEST_INTEREST, HIGHEST_INTEREST))
    return lambda times: (1 + rate) ** -times
