"""Life insurance added up into LICAT's sets, and each set put through the shocks.

Policies wait in a backlog, and are then valued together under the shocks that every set takes. The
level and trend shocks depend on those results, so the model points are kept in a temporary file for
a second pass.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache
from typing import NamedTuple

import numpy as np

from canact.capital.formula import claims_variance
from canact.checks import Floats, Integers
from canact.licat import cash_flows, lapse, shocks
from canact.licat.backlog import Backlog, OnValued, Rows, SharedLives
from canact.licat.cash_flows import WHOLE_YEARS, Amounts, CashFlows, Rates, Terms, for_amounts
from canact.licat.formula import Region
from canact.licat.sets import (
    NO_EXPENSES,
    ExpenseValues,
    LapseValues,
    MortalitySet,
    PresentValues,
    YearlyTotals,
    regional_level_factor,
)
from canact.licat.shocks import Shock, counted_years
from canact.projection.basis import Assumptions, Basis
from canact.projection.business import Coverage, GroupKey, Line
from canact.projection.decrements import Lives, Projection
from canact.projection.model_points import Fault, ModelPoints, Overflow
from canact.projection.policies import Policies, is_repeated, or_else

_TIMING = ("life", "months", "mode")  # what the policies of a model point have in common
_POINTS_AT_ONCE = 2048  # so that the arrays stay in the processor's cache


class SetKey(NamedTuple):
    region: Region
    block: str
    group: GroupKey

    @classmethod
    def of(
        cls, region: str, block: str, line: str, coverage: str, product: str, adjustable: bool
    ) -> "SetKey":
        return cls(Region(region), block, GroupKey.of(line, coverage, product, adjustable))

    @property
    def is_individual(self) -> bool:
        return self.group.line is Line.INDIVIDUAL


@dataclass
class _FirstPass:
    """A set's present values so far, under the shocks that do not depend on its designation."""

    best_estimate: float = 0.0
    designation: float = 0.0
    catastrophe: float = 0.0
    lapses: Floats = field(default_factory=lambda: np.zeros(len(lapse.LapseShocks._fields)))
    expenses: Floats = field(default_factory=lambda: np.array(NO_EXPENSES))
    yearly: YearlyTotals = field(default_factory=YearlyTotals)

    def lapse_values(self) -> LapseValues:
        shocked = lapse.LapseShocks(*(self.best_estimate + self.lapses).tolist())._asdict()
        up, down = shocked.pop("catastrophe_up"), shocked.pop("catastrophe_down")
        values = LapseValues(self.best_estimate, **shocked, catastrophe=up)
        return values if values.sensitive else values._replace(catastrophe=down)


class InsuranceBook:
    """Life insurance on best-estimate assumptions, which are the basis without its margin.

    Args:
        basis: The assumptions of each product.
        valuation_date: Improvement needs it.
        has_reserves: Whether the policies' reserves are their liabilities. Otherwise the present
            values of their cash flows are.
        on_valued: Is told each row's best estimate, by the time that `catch_up` returns.
        treaty_basis: The basis whose mortality sets the reinsurance premiums, if it is another.
    """

    def __init__(
        self,
        basis: Basis,
        valuation_date: date | None,
        has_reserves: bool,
        on_valued: OnValued | None,
        treaty_basis: Basis | None = None,
    ) -> None:
        self._treaty_basis = treaty_basis
        self._best_estimate = cache(lambda product: replace(basis.of(product), k=0))
        self._date, self._has_reserves = valuation_date, has_reserves
        self._lives = ModelPoints(
            ("region", "participating_block", *GroupKey._fields),
            SetKey.of,
            self._assumptions,
            valuation_date,
            overflow=True,
            first_rates=cash_flows.first_year_rates,
        )
        self._shared_lives = SharedLives()
        self.last_added: Policies | None = None  # each one's q, expected_claims and variance
        self._backlog = Backlog(self._value, on_valued)
        self._first_pass: dict[SetKey, _FirstPass] = defaultdict(_FirstPass)
        self._for_second_pass = Overflow()

    def __len__(self) -> int:
        """The number of sets so far."""
        return len(self._lives.keys)

    @property
    def old_age_policies(self) -> float:
        """The number of policies that came under the projection's rules for old ages."""
        return self._lives.old_age_total("policies")

    def add(self, policies: Policies) -> list[Fault]:
        """Add a batch of policies. If the basis cannot value some, add none and return those.

        The columns are a Portfolio's, with region, participating_block, premium, premium_mode,
        months_since_anniversary and life_id. Only registered reinsurance is in ceded_face.
        """
        if self._lives.is_full:
            self.catch_up()
        lives = self._lives.locate(policies)
        count, face, ceded = policies.count, policies.face, policies.ceded_face
        premium = policies.premium
        # Without a premium there are no cash flows, so a policy's own q is all that is needed.
        on_basis = np.isnan(policies.q) | ~np.isnan(premium)
        if faults := self._lives.check(policies.rows[on_basis], lives[on_basis]):
            return faults

        net, sets, keys = face - ceded, self._lives.group_of(lives), self._lives.keys
        part_years = [key.is_individual and self._assumptions(key).part_year for key in keys]
        months = or_else(policies.months_since_anniversary, WHOLE_YEARS).astype(np.int64)
        months[~np.take(part_years, sets)] = WHOLE_YEARS
        is_whole = months == WHOLE_YEARS
        q = cash_flows.first_year_claims(months, *self._lives.first_rates(lives))
        q = or_else(_own_first_year_claims(policies, months), q)
        first_years = [counted_years(self._guarantee_years(key), 1)[0] for key in keys]
        expected = count * q * net
        variance = claims_variance(q, np.take(first_years, sets) * net, count)
        self._lives.add(
            lives,
            policies=count,
            in_whole_years=count * is_whole,
            net=count * net,
            expected=expected,
            variance=variance,
            reserve=count * policies.reserve,
            without_premium=np.isnan(premium),
            not_projected=~on_basis,
        )
        if not is_repeated(ids := policies.life_id):  # a repeated id means there is no column
            self._shared_lives.add(ids, sets, variance)
        mode = np.where(is_whole, 1, np.fmax(policies.premium_mode, 1)).astype(np.int8)
        own: Rows = {
            "row": policies.rows,
            "life": lives,
            "months": months.astype(np.int8),
            "mode": mode,
        }
        own |= {"policies": count, "net": count * net, "ceded": count * ceded}
        own["premium"] = count * premium
        self._backlog.add(**(own if on_basis.all() else {n: x[on_basis] for n, x in own.items()}))
        figures = {"q": q, "expected_claims": expected, "variance": variance}
        self.last_added = Policies(policies.rows, figures)
        return []

    def catch_up(self) -> None:
        """Value the policies that have been added so far."""
        self._backlog.clear()

    def sets(self) -> list[MortalitySet]:
        """Every set with its present values, once all the policies have been added."""
        self.catch_up()
        totals = self._totals()
        in_order = sorted(totals, key=lambda key: (key.block, key.group.order()))
        sets = {key: self._set(key, totals[key]) for key in in_order}
        factors = {
            region: regional_level_factor(one for one in sets.values() if one.region is region)
            for region in Region
        }
        return [self._second_pass(key, one, factors[key.region]) for key, one in sets.items()]

    def _totals(self) -> dict[SetKey, dict[str, float]]:
        """Each set's sums, with the coverages of one life added up across like products."""
        totals, keys = self._lives.totals(), self._lives.keys
        pools = [(key.region, key.block, key.group.line, key.group.coverage) for key in keys]
        covariances = self._shared_lives.covariances(np.array(list(map(pools.index, pools)), int))
        for key, covariance in zip(keys, covariances.tolist(), strict=True):
            totals[key]["variance"] += covariance
        return totals

    def _value(self, policies: Rows) -> Floats:
        """Add these policies to their sets' first pass, and return each row's best estimate."""
        best_estimates = np.empty(len(policies["life"]))
        for key, projection, rows, life in self._by_projection(policies["life"]):
            rates = self._rates(key, projection)
            points, order, point = _model_points(policies, rows, life, rates.years_left)
            rows = rows[order]
            own = {name: policies[name][rows] for name in ("policies", "net", "ceded", "premium")}
            own["face"] = own["net"] + own["ceded"]
            points |= {name: np.bincount(point, x) for name, x in own.items()}
            after_first_year = []
            for start, some in _in_chunks(points):
                theirs = slice(*np.searchsorted(point, [start, start + _POINTS_AT_ONCE]))
                amounts = {name: x[theirs] for name, x in own.items()}
                now, later = self._value_points(key, rates, some, point[theirs] - start, amounts)
                best_estimates[rows[theirs]] = now
                after_first_year.append(later)
            points["after_first_year"] = np.hstack(after_first_year)
            deaths = key.region.catastrophe_deaths(key.group.coverage is Coverage.ACCIDENTAL)
            catastrophe = _with_first_year(Shock(extra_deaths=deaths), rates, points)
            self._first_pass[key].catastrophe += catastrophe
            kept = projection.lives._asdict() | points
            self._for_second_pass.keep([(self._lives.keys.index(key), kept)])
        return best_estimates

    def _by_projection(
        self, lives: Integers
    ) -> Iterator[tuple[SetKey, Projection, Integers, Integers]]:
        """Project the lives in chunks. With each come its rows, and each row's life within it."""
        by_life, counts = np.argsort(lives), np.bincount(lives)
        starts = np.cumsum(counts) - counts
        for key, some, projection in self._lives.project(np.flatnonzero(counts)):
            sizes = counts[some]
            places = np.repeat(np.arange(len(some)), sizes)
            shifts = starts[some] - (np.cumsum(sizes) - sizes)
            yield key, projection, by_life[np.arange(len(places)) + shifts[places]], places

    def _value_points(
        self, key: SetKey, rates: Rates, points: Rows, point: Integers, rows: Amounts
    ) -> tuple[Floats, Floats]:
        """Add some model points to the first pass. `point` is the index of each row's model point.

        Returns each row's best estimate, and each model point's value after the first year.
        """
        totals, terms = self._first_pass[key], _terms(rates, points)
        flows = CashFlows(terms)
        liabilities, discounted = flows.liabilities(), flows.yearly(points, flows.discount)
        present_values = terms.to_now * sum(discounted.values())
        counted = rates.counted[: flows.years]
        paid = {name: counted * x for name, x in flows.yearly(points, discount=1).items()}
        paid["premiums"] *= -1
        in_force = flows.in_force[:-1] @ points["policies"]
        totals.yearly.add(**paid, policies=in_force, present_value=present_values)
        totals.best_estimate += float(present_values.sum())
        totals.designation += CashFlows(terms, shocks.DESIGNATION).value(points)
        # The first year counts in full: a short guarantee's 75% does not reduce expense risk.
        expenses = discounted["expenses"] * np.append(1, terms.to_now[1:])
        totals.expenses += shocks.with_expense_shock(expenses)
        if key.is_individual:
            totals.lapses += lapse.shocks(flows, liabilities, points, point, rows)
        return (
            for_amounts(liabilities.now.take(point, axis=1), liabilities.stacked(rows)),
            for_amounts(liabilities.after_first_year, liabilities.stacked(points)),
        )

    def _set(self, key: SetKey, sums: Mapping[str, float]) -> MortalitySet:
        """A set's results from the first pass."""
        found, values, lapse_values = self._first_pass[key], None, None
        if not sums["without_premium"]:
            values = PresentValues(found.best_estimate, found.designation, found.catastrophe)
            lapse_values = found.lapse_values() if key.is_individual else None
        lacks_expenses = sums["not_projected"] and self._assumptions(key).expense
        reserve = sums["reserve"] if self._has_reserves else None
        return MortalitySet(
            region=key.region,
            block=key.block,
            key=key.group,
            lives=sums["policies"],
            face=sums["net"],
            claims_sd=math.sqrt(sums["variance"]),
            expected_claims=sums["expected"],
            liability=reserve if self._has_reserves else values and values.best_estimate,
            values=values,
            lapse_values=lapse_values,
            expense_values=None if lacks_expenses else ExpenseValues(*found.expenses.tolist()),
            reserve=reserve,
            in_whole_years=sums["in_whole_years"],
            cash_flows=found.yearly.columns() if values else {},
        )

    def _second_pass(self, key: SetKey, one: MortalitySet, factor: float | None) -> MortalitySet:
        """The set with its trend and level risks, given the factor for life supported business."""
        if one.values is None:
            return one
        trend_shock, size = shocks.LIFE_SUPPORTED_TREND, factor
        if one.values.death_supported:
            trend_shock, size = shocks.DEATH_SUPPORTED_TREND, shocks.DEATH_SUPPORTED_LEVEL.level
        trend = level = first_year = 0.0
        for kept in self._for_second_pass.parts(self._lives.keys.index(key)):
            lives = Lives(*map(kept.pop, Lives._fields))
            rates = self._rates(key, Projection(lives, self._assumptions(key), self._date))
            for _, points in _in_chunks(kept):
                terms = _terms(rates, points)
                trend += CashFlows(terms, trend_shock).value(points)
                if size is not None:
                    level += CashFlows(terms, Shock(size)).value(points)
            if size is not None:
                first_year += _with_first_year(Shock(size), rates, kept)
        values = one.values._replace(trend=trend)
        if size is not None:
            values = values._replace(level=level, level_first_year=first_year)
        return replace(one, values=values, level_shock=size)

    def _rates(self, key: SetKey, projection: Projection) -> Rates:
        own, interest = self._assumptions(key), key.region.discount_rate
        rates = Rates(projection, own, interest, self._guarantee_years(key))
        if self._treaty_basis and own.reinsurance_rate:
            agreed = self._treaty_basis.of(key.group.product)
            rates.keep_treaty(Projection(projection.lives, agreed, self._date))
        return rates

    def _guarantee_years(self, key: SetKey) -> float | None:
        return None if key.is_individual else self._assumptions(key).guarantee_years

    def _assumptions(self, key: SetKey) -> Assumptions:
        return self._best_estimate(key.group.product)


def _own_first_year_claims(policies: Policies, months: Integers) -> Floats:
    """Each row's own q, if it has one, for as much of the first year as its cover lasts."""
    q = policies.q.copy()
    ends = policies.policy_year == policies.term
    q[ends] = cash_flows.first_year_claims(months[ends], q[ends], q[ends], staying=0)
    return q


def _model_points(
    policies: Rows, rows: Integers, life: Integers, years_left: Integers
) -> tuple[Rows, Integers, Integers]:
    """Sort some rows into model points: those of one life, month and premium mode.

    Returns the model points, the order of the rows, and the model point of each row in that order.
    Like modes and lengths of cover come together, so that a chunk does no more work than it needs.
    """
    timing = life, policies["months"][rows], policies["mode"][rows]
    sort_by = timing[2], years_left[life], *timing[:2]
    codes = np.ravel_multi_index(sort_by, [int(x.max()) + 1 for x in sort_by])
    order = np.argsort(codes)
    is_first = np.diff(codes[order], prepend=-1) > 0
    points = {name: x[order[is_first]] for name, x in zip(_TIMING, timing, strict=True)}
    return points, order, np.cumsum(is_first) - 1


def _in_chunks(points: Rows) -> Iterator[tuple[int, Rows]]:
    for start in range(0, len(points["life"]), _POINTS_AT_ONCE):
        yield start, {name: x[start : start + _POINTS_AT_ONCE] for name, x in points.items()}


def _terms(rates: Rates, points: Rows, years: int = 0) -> Terms:
    return Terms(rates, points["life"], points["months"], points["mode"], years)


def _with_first_year(shock: Shock, rates: Rates, points: Rows) -> float:
    """The present value with a shock in the first year, whose survivors keep their liabilities."""
    first_year = CashFlows(_terms(rates, points, years=1), shock)
    return first_year.value(points) + float(first_year.in_force[1] @ points["after_first_year"])
