"""Generational survival, annuities and expectations of life.

The timing is that of the CIA's report on MI-2017 (217044), section 7.2.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from canact import checks
from canact.checks import Floats, Integers
from canact.errors import InputError
from canact.language import _
from canact.mortality.annuity_forms import (
    HIGHEST_INTEREST,
    LOWEST_INTEREST,
    AnnuityForm,
    Discount,
    Survival,
    distinct,
)
from canact.mortality.improvement import LATEST_YEAR, ImprovementScale, checked_year
from canact.mortality.table import OLDEST_AGE, MortalityTable, scaled

LARGEST_MULTIPLE = 20  # a larger multiple must be a percentage typed as a number


@dataclass(frozen=True)
class GenerationalTable:
    """A table's ultimate rates, improved year by year as each life grows older.

    In every method, a life is of an exact, whole `age` at 1 January of `year`. These broadcast,
    with any `multiple` of the improved rates. Deaths are uniform within each year of age, and
    nobody outlives a table that runs to age 110 or more.

    Args:
        table: The rates of the base year.
        scale: The improvement in each later year.
        base_year: The year to which the table's rates apply. By default, the table's own.

    >>> from canact.mortality import improvement_scale, published_table
    >>> men = GenerationalTable(published_table("CPM2014 M"), improvement_scale("CPM-B", "M"))
    >>> men.annuity_due([55, 65], 2018, interest=0.04).round(2)
    array([17.46, 14.31])
    """

    table: MortalityTable
    scale: ImprovementScale
    base_year: int | None = None

    def annuity_due(
        self, age: ArrayLike, year: ArrayLike, interest: float, frequency: int = 12
    ) -> Floats:
        """The value of 1 a year, in `frequency` payments in advance."""
        discount = discount_factor(interest)
        certain, lost_on_death = payments_in_year(discount, frequency)
        in_arrears = self._in_arrears(age, year, discount)
        in_advance = 1 + in_arrears
        deaths = in_advance - in_arrears / discount  # each discounted from the start of its year
        return certain * in_advance - lost_on_death * deaths

    def life_expectancy(self, age: ArrayLike, year: ArrayLike, curtate: bool = False) -> Floats:
        """The expectation of life. The complete one is the curtate one plus a half."""
        return self._in_arrears(age, year, 1) + (0 if checks.flags("curtate", curtate) else 0.5)

    def survival(
        self, age: ArrayLike, year: ArrayLike, years: ArrayLike, multiple: ArrayLike = 1
    ) -> Floats:
        """The probability of living `years` more, which may be a fraction."""
        years = checks.not_negative("years", years)
        return Survival.of(self.future_rates(age, year, multiple, years)).at(years)

    def annuity_value(
        self,
        age: ArrayLike,
        year: ArrayLike,
        discount: Discount,
        form: AnnuityForm | None = None,
        multiple: ArrayLike = 1,
    ) -> Floats:
        """The value of 1 a year on one life, at an effective rate or on a SpotCurve.

        By default it is paid monthly in advance, for life. For two lives, give the `future_rates`
        of each to the form's `yearly_values`.
        """
        form = form or AnnuityForm()
        q = self.future_rates(age, year, multiple, form.years_at_risk())
        return checks.floats(form.yearly_values(q, discount).sum(axis=-1))

    def future_rates(
        self, age: ArrayLike, year: ArrayLike, multiple: ArrayLike = 1, years: ArrayLike = np.inf
    ) -> Floats:
        """Each life's death rate in each coming year, on a last axis that ends with 1.

        Only the first `years` are worked out, and the table and the scale need reach no further.
        """
        table, base_year = self.table, self._base_year()
        table.ultimate_rate(age)
        year = checked_year(year, base_year, LATEST_YEAR - OLDEST_AGE)
        multiple = checks.rate("multiple", multiple, 0, LARGEST_MULTIPLE)
        age = np.asarray(age, dtype=np.int64)
        wanted = np.ceil(checks.floats(years).round(9))
        if checks.any_of(age + wanted > table.omega + 1):
            table.require_closed()
        # Nobody outlives the last age of a closed table, whatever rate is printed there.
        last_age = table.omega - 1 if table.is_closed else table.omega
        lives = np.broadcast_arrays(age, year, np.minimum(wanted, last_age + 1 - age))

        first, chosen = distinct(*lives)
        age, year, wanted = (column.ravel()[first, None] for column in lives)
        elapsed = np.arange(int(wanted.max()) + 1)
        needed = elapsed < wanted
        ages, calendar_years = (age + elapsed)[needed], (year + elapsed)[needed]
        q = np.ones(needed.shape)
        q[needed] = self.improve(table.ultimate_rate(ages), ages, calendar_years)
        return scaled(q[chosen], multiple[..., None])

    def improve(self, q: Floats, age: Integers, year: ArrayLike) -> Floats:
        """Improve the base year's rates `q` to `year`."""
        return improved_rates(q, self.scale, age, self._base_year(), year)

    def _in_arrears(self, age: ArrayLike, year: ArrayLike, discount: float) -> Floats:
        """The value of a yearly life annuity in arrears, worked out once for each year of birth."""
        table, base_year = self.table, self._base_year()
        table.require_closed()
        table.ultimate_rate(age)
        age = np.asarray(age, dtype=np.int64)
        births = checked_year(year, base_year, LATEST_YEAR - OLDEST_AGE) - age
        youngest, first_birth = int(age.min()), int(births.min())

        ages = np.arange(youngest, table.omega)[:, None]
        cohorts = np.arange(first_birth, births.max() + 1)
        years = np.maximum(cohorts + ages, base_year)  # no life needs a year before the base year
        q = np.ones((len(ages) + 1, len(cohorts)))  # nobody outlives the table's last age
        q[:-1] = improved_rates(table.ultimate_rate(ages), self.scale, ages, base_year, years)
        values = _annuities_in_arrears(q, discount)
        return checks.floats(values[age - youngest, births - first_birth])

    def _base_year(self) -> int:
        earliest = self.scale.first_year - 1
        if self.base_year is None and not self.scale.rates.any():
            return earliest
        base_year = self.table.base_year if self.base_year is None else self.base_year
        if base_year is None:
            remedy = _("give the year to which the rates of {table} apply", table=self.table.name)
            raise InputError("base_year", None, remedy)
        return int(self.scale.checked_base_year(base_year))


def discount_factor(interest: float) -> float:
    return 1 / (1 + float(checks.rate("interest", interest, LOWEST_INTEREST, HIGHEST_INTEREST)))


def payments_in_year(discount: float, frequency: int) -> tuple[float, float]:
    """The value of a year's payments of 1 in all, and the part of it lost by a death in that year.

    Payments are in advance, and deaths are uniform over the year.
    """
    times = np.arange(int(checks.whole("frequency", frequency, 1, 365))) / frequency
    payments = discount**times / frequency
    return float(payments.sum()), float(payments @ times)


def improved_rates(
    q: Floats, scale: ImprovementScale, age: ArrayLike, base_year: int, year: ArrayLike
) -> Floats:
    """Improve a table's rates from `base_year` to `year`. A closing rate of 1 stays 1."""
    scale = scale.reaching(int(np.asarray(age).max(initial=0)))
    return np.where(q == 1, 1, scale.project(q, age, base_year, year))


def curtate_expectations(q: ArrayLike) -> Floats:
    """The whole years still to be lived at the start of each year, along the last axis.

    >>> curtate_expectations([0.5, 0.2, 1])
    array([0.9, 0.8, 0. ])
    """
    by_year = checks.floats(q).T[..., None]
    return _annuities_in_arrears(by_year, 1)[..., 0].T


def _annuities_in_arrears(q: Floats, discount: float) -> Floats:
    """The value of a life annuity of 1 in arrears, with a row per year and a column per life."""
    values = np.ascontiguousarray(discount * (1 - q))
    for next_year, this_year in pairwise(values[::-1]):
        this_year *= 1 + next_year
    return values
