"""The claims expected from one unit of cover."""

from datetime import date
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from canact.capital.basis import Assumptions
from canact.checks import Floats
from canact.errors import InputError
from canact.lapse import mortality_by_year
from canact.mortality import MortalityTable, Sex, mi_2017


class Life(NamedTuple):
    """All that sets a policy's claims per unit, within a product."""

    sex: Sex
    smoker: str  # "NS", "SM", or empty if not known
    issue_age: int
    policy_year: int
    term: int | None  # None runs to the end of the table


def unit_claims(life: Life, assumptions: Assumptions, valuation_date: date | None) -> Floats:
    """Expected claims in each year from now, the first being the policy year in force.

    Deaths fall during each year and lapses at its end, so the first claim is that year's rate.
    """
    table = assumptions.table_for(life.sex, life.smoker, life.issue_age)
    new_policy = partial(_calibrated, table, tuple(assumptions.multiple))
    now = life.policy_year - 1
    best_estimate = new_policy(life.issue_age)[now:]
    if not len(best_estimate):
        raise InputError("policy_year", life.policy_year, table.past_the_end)

    q = mortality_by_year(
        assumptions.selective_lapse, new_policy, life.issue_age, assumptions.renewals, life.term
    )[now:]
    if assumptions.improvement:
        improved = _improvement(life, assumptions, valuation_date, len(best_estimate))
        q, best_estimate = q * improved[: len(q)], best_estimate * improved
    if assumptions.k:
        q = q + assumptions.k / 1000 / _curtate_expectations(best_estimate)[: len(q)]
    q = np.clip(q, 0, 1)

    lapse = _by_policy_year(assumptions.lapse, now + len(q))
    for year, renewal in assumptions.renewals.items():
        lapse[year - 1 : year] = renewal.total_lapse
    staying = (1 - q) * (1 - lapse[now:])
    claims: Floats = np.cumprod(np.concatenate([[1], staying[:-1]])) * q
    return claims


@lru_cache(maxsize=4096)
def _calibrated(table: MortalityTable, multiple: tuple[float, ...], issue_age: int) -> Floats:
    """The table times the multiple. A closing rate of 1 stays 1."""
    rates = table.lifetime_rates(issue_age)
    scaled = rates * _by_policy_year(multiple, len(rates))
    return np.where(rates == 1, 1, np.minimum(scaled, 1))


def _by_policy_year(values: tuple[float, ...], years: int) -> Floats:
    return np.array(values, dtype=np.float64)[np.minimum(np.arange(years), len(values) - 1)]


def _improvement(
    life: Life, assumptions: Assumptions, valuation_date: date | None, years: int
) -> Floats:
    """Each projection year's factor, for the calendar year in which its middle falls."""
    assert assumptions.base_year is not None
    if valuation_date is None:
        raise InputError("the valuation date", None, "improvement needs it; give --date")
    first_year = valuation_date.year + (valuation_date.month > 6)
    if first_year < assumptions.base_year:
        raise InputError("base_year", assumptions.base_year, f"use {first_year} or earlier")
    if not isinstance(assumptions.improvement, str):
        elapsed = first_year - assumptions.base_year + np.arange(years)
        return np.asarray((1 - assumptions.improvement) ** elapsed)
    age = life.issue_age + life.policy_year - 1
    return _mi_2017_factors(life.sex, age, assumptions.base_year, first_year, years)


@lru_cache(maxsize=4096)
def _mi_2017_factors(sex: Sex, age: int, base_year: int, first_year: int, years: int) -> Floats:
    """Lives of one attained age share these, whatever their product and issue age."""
    scale = mi_2017(sex)
    return np.array([scale.factor(age + t, base_year, first_year + t) for t in range(years)])


def _curtate_expectations(q: Floats) -> Floats:
    """e at the start of each year. Where it is 0, a tiny number, which takes q ± k/e to a bound."""
    expectations = np.zeros(len(q) + 1)
    for year in reversed(range(len(q))):
        expectations[year] = (1 - q[year]) * (1 + expectations[year + 1])
    return np.maximum(expectations[:-1], 1e-12)
