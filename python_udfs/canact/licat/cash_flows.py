"""The cash flows of life insurance, and their present values. Money paid out is positive.

Projection years count from the valuation date. A policy's anniversary cuts each in two parts, which
belong to successive policy years:

    start of the year              anniversary                  end of the year
    |---------- BEFORE ----------------|------------ AFTER ------------|
    expense       claims       lapses or maturity      claims
                               expense, reinsurance premium

Premiums fall on their due dates. A policy in whole years has its anniversary at the end of the
year: nothing comes after it, and what falls due on it is paid as the next year starts.

Work is shared in three steps. `Rates` holds what depends on the life alone, `Terms` adds the month
and the premium mode, and `CashFlows` adds a shock to mortality. `CashFlows._flows` lists every cash
flow: `yearly` runs that list forward, to a present value, and `liabilities` runs it backward.

Arrays have a row per projection year.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from canact import checks
from canact.checks import Floats, Integers
from canact.licat.shocks import BEST_ESTIMATE, Shock, counted_years
from canact.projection.basis import Assumptions
from canact.projection.decrements import Projection

BEFORE, AFTER, ANNIVERSARY = range(3)  # the two parts of a year, and the day between them
WHOLE_YEARS = 12  # in place of the months since the anniversary, which run from 0 to 11

_CERTAIN_DEATH = -1e6  # in place of log(0), which a part of no length could not multiply

# What cash flows are proportional to, summed over a row's or a model point's policies: their number
# of "policies", the gross "face", its "net" and "ceded" parts, and the yearly "premium" in force.
Amounts = Mapping[str, Floats]


def to_anniversary(months: Integers) -> Floats:
    """The years to the next anniversary, from the whole months completed since the last.

    >>> to_anniversary(np.array([0, 11, WHOLE_YEARS])) * 12
    array([11.5,  0.5, 12. ])
    """
    return np.where(months == WHOLE_YEARS, 1, 1 - (months + 0.5) / 12)


def first_year_rates(projection: Projection) -> list[Floats]:
    """For `first_year_claims`: mortality before and after the anniversary, and who stays on it."""
    q = [projection.best_estimate(older=part)[:, 0] for part in (BEFORE, AFTER)]
    return [*q, (1 - projection.lapse[:, 0]) * (projection.cover_left > 1)]


def first_year_claims(
    months: Integers, before: Floats, after: Floats, staying: Floats | float
) -> Floats:
    """Each policy's chance of a death claim in the first projection year."""
    time = to_anniversary(months)
    alive = (1 - before) ** time
    return np.where(time == 1, before, 1 - alive * (1 - staying * (1 - (1 - after) ** (1 - time))))


def for_amounts(per_unit: Floats, amounts: Floats) -> Floats:
    """Multiply values per 1 of each amount by those amounts, and add them up, in each column.

    >>> for_amounts(np.array([[1, 2], [10, 20]]), np.array([[3, 4], [5, 6]]))
    array([ 53., 128.])
    """
    return checks.floats(np.einsum("...ac,ac->...c", per_unit, amounts))


def yearly_expenses(assumptions: Assumptions, years: int) -> Floats:
    """A policy's maintenance expense in each projection year."""
    growth = (1 + assumptions.expense_inflation) ** np.arange(years)
    return checks.floats(assumptions.expense * growth)


class Rates:
    """The yearly rates of some lives of one set, which hold whatever their months and modes.

    Arrays have a column per life. A list has an array for each part of the year.

    Args:
        projection: Their deaths and lapses.
        assumptions: Their product's basis.
        interest: The region's discount rate.
        guarantee_years: For group business, the years left on its rates.
    """

    def __init__(
        self,
        projection: Projection,
        assumptions: Assumptions,
        interest: float,
        guarantee_years: float | None,
    ) -> None:
        self._projection, self.assumptions = projection, assumptions
        self._improved: dict[tuple[float, ...], list[Floats]] = {}
        self._log_survival: dict[tuple[Shock, bool], list[Floats]] = {}
        self.discount = 1 / (1 + interest)
        self.counted = counted_years(guarantee_years, projection.covered.shape[1])
        self.years_left = np.minimum(projection.cover_left, len(self.counted))
        self.lapse = projection.lapse.T.copy()
        self.matures = np.arange(1, len(self.lapse) + 1)[:, None] >= projection.cover_left
        self.staying = (1 - self.lapse) * ~self.matures
        # The treaty's rates were set in advance, so they do not move with a shock.
        self.treaty_mortality = self._mortality(BEST_ESTIMATE.improvement)

    def keep_treaty(self, agreed: Projection) -> None:
        """Take the treaty's rates from the same lives on another basis, wherever it has any."""
        self.treaty_mortality = [q.copy() for q in self.treaty_mortality]
        for part, q in enumerate(self.treaty_mortality):
            rates = agreed.best_estimate(older=part).T[: len(q)]
            np.copyto(q[: len(rates)], rates, where=rates > 0)

    @cached_property
    def cash_values(self) -> Floats:
        """The cash value on each anniversary, per 1 of gross face amount."""
        return self._projection.cash_values.T.copy()

    @cached_property
    def benefits(self) -> dict[str, Floats]:
        """What leavers take on each anniversary, per 1 of the face amount that reaches it."""
        maturities = self.cash_values * self.matures
        surrenders = (self.cash_values - maturities) * self.lapse
        return {"surrenders": surrenders, "maturities": maturities}

    @cached_property
    def premiums(self) -> list[Floats]:
        """The yearly premium, as a multiple of that of the policy year in force."""
        before = self._projection.premiums.T.copy()
        return [before, np.roll(before, -1, axis=0)]

    def log_survival(self, shock: Shock, years: int) -> list[Floats]:
        """log(1 - q), for those years at least. Survival over a time s is exp(s log(1 - q))."""
        if (key := (shock, years == 1)) not in self._log_survival:
            rates = (q[:1] if years == 1 else q for q in self._mortality(shock.improvement))
            with np.errstate(divide="ignore"):
                logs = [np.log1p(-shock.applied_to(q)) for q in rates]
            self._log_survival[key] = [np.maximum(log, _CERTAIN_DEATH) for log in logs]
        return self._log_survival[key]

    def _mortality(self, improvement: tuple[float, ...]) -> list[Floats]:
        if improvement not in self._improved:
            rates = (self._projection.best_estimate(improvement, older=n) for n in (BEFORE, AFTER))
            self._improved[improvement] = [q.T.copy() for q in rates]
        return self._improved[improvement]


class Flow(NamedTuple):
    """In each year, a policy that is in force `when` costs its `amount` x `rate` x `share`."""

    name: str
    amount: str
    when: int  # at the start of BEFORE or AFTER, or on the ANNIVERSARY before anyone leaves
    rate: Floats  # by year, and by model point unless it has only one column
    share: Floats | float  # by model point
    time: Floats  # by model point: the years from the start of the projection year to the payment


class Liabilities(NamedTuple):
    """The best-estimate liability of a policy in force, per 1 of each amount that it depends on.

    The last two axes of each array are the amount and the model point.
    """

    amounts: list[str]
    now: Floats
    after_first_year: Floats  # valued now
    staying: Floats  # on each anniversary, valued at the start of its projection year

    def stacked(self, amounts: Amounts) -> Floats:
        """Some policies' amounts, with a row for each of those that the liability depends on."""
        return np.array([amounts[name] for name in self.amounts])


class Terms:
    """All that no shock to mortality changes, for some model points. Arrays have a column for each.

    Args:
        rates: The rates of their lives.
        life: Each model point's column in `rates`.
        months: The whole months since its anniversary, or WHOLE_YEARS.
        mode: Its number of premiums a year.
        years: How many to project. By default, up to the end of the longest cover.
    """

    def __init__(
        self, rates: Rates, life: Integers, months: Integers, mode: Integers, years: int = 0
    ) -> None:
        self.rates, self._life, self.mode = rates, life, mode
        self.years = years or int(rates.years_left[life].max())
        self.to_now = rates.counted[: self.years] * rates.discount ** np.arange(self.years)
        self.anniversary = time = to_anniversary(months)
        self.starts, self.lengths = (0 * time, time), (time, 1 - time)
        self.staying = self.spread(rates.staying)
        self.flows = list(self._flows())

    def spread(self, by_life: NDArray[Any]) -> Floats:
        """Give each model point its life's column."""
        return by_life[: self.years].take(self._life, axis=1)

    def due(self, part: int, mode: Integers | int) -> Floats:
        """How many of a year's due dates fall in this part. One of them is the anniversary."""
        before = np.floor(self.anniversary * mode)
        return checks.floats(before if part == BEFORE else mode - before)

    def _flows(self) -> Iterator[Flow]:
        basis = self.rates.assumptions
        for part, (start, length) in enumerate(zip(self.starts, self.lengths, strict=True)):
            if basis.expense:
                expenses = yearly_expenses(basis, self.years)[:, None]
                yield Flow("expenses", "policies", part, expenses, length, start)
            if (share := self.due(part, mode=1) * (basis.reinsurance_rate or 0)).any():
                q = self.spread(self.rates.treaty_mortality[part])
                yield Flow("reinsurance_premiums", "ceded", part, q, share, start)
        if any(basis.cash_value.values()):
            for name, benefits in self.rates.benefits.items():
                yield Flow(name, "face", ANNIVERSARY, self.spread(benefits), 1, self.anniversary)


class CashFlows:
    """The cash flows of some model points, under a shock in every year of their terms."""

    def __init__(self, terms: Terms, shock: Shock = BEST_ESTIMATE) -> None:
        self.terms, self.years, self.discount = terms, terms.years, terms.rates.discount
        self._log_survival = list(map(terms.spread, terms.rates.log_survival(shock, self.years)))
        self.survival = [np.exp(terms.lengths[n] * self._log_survival[n]) for n in (BEFORE, AFTER)]
        self._staying = self.survival[BEFORE] * terms.staying

    @cached_property
    def in_force(self) -> Floats:
        """The share in force at the start of each year, and at the end of the last."""
        in_force = np.ones((self.years + 1, len(self.terms.mode)))
        for year, staying in enumerate(self._staying * self.survival[AFTER]):
            np.multiply(in_force[year], staying, out=in_force[year + 1])
        return in_force

    def value(self, sums: Amounts) -> float:
        """The present value of all the model points."""
        return float(self.terms.to_now @ sum(self.yearly(sums, self.discount).values()))

    def yearly(self, sums: Amounts, discount: float) -> dict[str, Floats]:
        """Each kind of cash flow by year, valued at the year's start with this discount factor."""
        totals: dict[str, Floats] = defaultdict(lambda: np.zeros(self.years))
        for flow in self._flows(discount):
            in_force = self._in_force_at[flow.when]
            amounts = sums[flow.amount] * flow.share * discount**flow.time
            if flow.rate.shape[1] == 1:
                totals[flow.name] += flow.rate[:, 0] * (in_force @ amounts)
            else:
                totals[flow.name] += (flow.rate * in_force) @ amounts
        return totals

    def liabilities(self) -> Liabilities:
        """Work back from the end of the cover, for each amount in turn."""
        flows = list(self._flows(self.discount))
        names = list(dict.fromkeys(flow.amount for flow in flows))
        to_now = self.terms.to_now[:, None]
        from_next_year = self.survival[AFTER][:-1] * (to_now[1:] / to_now[:-1])
        staying = np.zeros((self.years, len(names), len(self.terms.mode)))
        opening = np.zeros_like(staying[:2])  # at the start of the first two years
        for flow in flows:
            amount = names.index(flow.amount)
            cost = flow.rate * (flow.share * self.discount**flow.time)
            if flow.when == ANNIVERSARY:
                cost *= self.survival[BEFORE]
            if flow.when == AFTER:
                staying[:, amount] += cost
            else:
                opening[:, amount] += cost[:2]
                staying[:-1, amount] += from_next_year * cost[1:]
        from_next_anniversary = from_next_year * self._staying[1:]
        for year in reversed(range(self.years - 1)):
            staying[year] += from_next_anniversary[year] * staying[year + 1]
        opening = (opening + self._staying[:2, None] * staying[:2]) * to_now[:2, None]
        return Liabilities(names, opening[0], opening[1:].sum(axis=0), staying)

    def _flows(self, discount: float) -> Iterator[Flow]:
        """Every cash flow. `discount` brings a part's premiums back to the start of that part."""
        terms = self.terms
        for part, (start, length) in enumerate(zip(terms.starts, terms.lengths, strict=True)):
            yield Flow("claims", "net", part, 1 - self.survival[part], 1, start + length / 2)
            if (due := terms.due(part, terms.mode)).any():
                rate = self._premiums(part, due, discount)
                yield Flow("premiums", "premium", part, rate, -due / terms.mode, start)
        yield from terms.flows

    def _premiums(self, part: int, due: Floats, discount: float) -> Floats:
        """The average, over a part's due dates, of premium x survival x discount from its start."""
        terms, mode, multiples = self.terms, self.terms.mode, np.ones((self.years, 1))
        if terms.rates.assumptions.premium_steps:
            multiples = terms.spread(terms.rates.premiums[part])
        if (mode == 1).all():
            return multiples
        # The terms make a geometric series. Its ratio must stay below 1, to avoid 0/0.
        decay = self._log_survival[part] + min(np.log(discount), -1e-100)
        series = np.expm1(decay * (due / mode)) / np.expm1(decay / mode)
        if part == BEFORE:
            series *= np.exp(decay * (terms.anniversary - due / mode))  # to the first date
        return checks.floats(series * (multiples / np.maximum(due, 1)))

    @cached_property
    def _in_force_at(self) -> dict[int, Floats]:
        opening = self.in_force[:-1]
        reaching, staying = opening * self.survival[BEFORE], opening * self._staying
        return {BEFORE: opening, ANNIVERSARY: reaching, AFTER: staying}
