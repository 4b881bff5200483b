"""The persisters' mortality: the rate that conserves the cohort's deaths (217019, section 7)."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from canact import checks
from canact.checks import Floats
from canact.errors import InputError
from canact.lapse.renewal import Leavers, Method, Renewal

_ROUNDING = 1e-9


def persisters_rate(method: Method, q_base: float, q_select: float, renewal: Renewal) -> float:
    """The rate in the year after a first renewal, in any unit that the two rates share.

    >>> round(persisters_rate(Method.DTE2_REVISED, 1, 0.4, Renewal(0.85, 0.05, 0.8625)), 2)
    3.76
    """
    checks.not_negative("q_base", q_base)
    checks.not_negative("q_select", q_select)
    leavers = renewal.leavers(method)
    lost = _leavers_rate(leavers, q_select, q_base, q_base)
    if lost > q_base:
        raise _too_many_deaths(q_select, year=1)
    return (q_base - lost + lost * renewal.grace_days / 365) / leavers.persisters


def persisters_run_off(
    method: Method,
    q_base: ArrayLike,
    q_select: ArrayLike,
    renewal: Renewal,
    q_original: ArrayLike | None = None,
) -> Floats:
    """The persisters' rate in each year after a renewal.

    Lapses fall at the renewal, and each group then survives at its own rates. `q_base` is the
    cohort's mortality before this renewal; `q_original`, which only DM1 uses, is the table's.
    """
    q_base = _probabilities("q_base", q_base)
    q_select = _probabilities("q_select", q_select)
    q_original = q_base if q_original is None else _probabilities("q_original", q_original)
    checks.same_length("q_select", q_select, "q_base", q_base)
    checks.same_length("q_original", q_original, "q_base", q_base)
    leavers = renewal.leavers(method)

    # A row per group: the whole cohort, less each group of leavers.
    q = np.array([q_base, q_select, q_base, q_original])
    shares = np.array([1, -leavers.select, -leavers.cohort, -leavers.original])
    survival = np.cumprod(np.hstack([np.ones((4, 1)), 1 - q[:, :-1]]), axis=1)
    alive, deaths = shares @ survival, shares @ (survival * q)

    failed = (alive <= 0) | (deaths < 0) | (deaths > alive * (1 + _ROUNDING))
    if failed.any():
        year = int(failed.argmax()) + 1
        if alive[year - 1] > 0 > deaths[year - 1]:
            raise _too_many_deaths(float(q_select[year - 1]), year)
        raise InputError(
            "total_lapse",
            renewal.total_lapse,
            f"the persisters run out in year {year} after the renewal; "
            "use fewer years, or a lower total_lapse or selective_share",
        )

    rates: Floats = np.minimum(deaths / alive, 1)
    lost = _leavers_rate(leavers, q_select[0], q_base[0], q_original[0])
    rates[0] += lost * renewal.grace_days / 365 / leavers.persisters
    return rates


def mortality_by_year(
    method: Method,
    new_policy: Callable[[int], Floats],
    issue_age: int,
    renewals: Mapping[int, Renewal],
    years: int | None = None,
) -> Floats:
    """A policy's rate in each policy year from 1, through all its renewals.

    `new_policy(age)` gives the rates of a policy issued at that age, to the end of the table.
    `renewals` are keyed by the policy year at whose end they fall.
    """
    original = new_policy(issue_age)[:years]
    rates = original.copy()
    for year, renewal in sorted(renewals.items()):
        if year < len(rates):
            select = new_policy(issue_age + year)[: len(rates) - year]
            rates[year:] = persisters_run_off(
                method, rates[year:], select, renewal, original[year:]
            )
    return rates


def _leavers_rate(leavers: Leavers, select: float, cohort: float, original: float) -> float:
    """The leavers' deaths in the first year, per life in the cohort."""
    return leavers.select * select + leavers.cohort * cohort + leavers.original * original


def _probabilities(name: str, rates: ArrayLike) -> Floats:
    array = checks.floats(rates).ravel()
    checks.require(array.size > 0, f"the length of {name}", 0, "give at least one rate")
    remedy = "a run-off takes probabilities from 0 to 1, not rates per 1,000 or percentages"
    checks.require((array >= 0) & (array <= 1), name, array, remedy)
    return array


def _too_many_deaths(q_select: float, year: int) -> InputError:
    return InputError(
        "q_select",
        q_select,
        f"in year {year} the leavers would have more deaths than the whole cohort; "
        "check that q_base comes first and that both are in the same unit",
    )
