"""Annuities added up into LICAT's sets, and each set put through the longevity shocks (6.3)."""

import math
from collections import defaultdict
from dataclasses import replace
from datetime import date
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from canact import checks
from canact.checks import Floats, Integers
from canact.errors import InputError
from canact.licat.backlog import Backlog, OnValued, Rows
from canact.licat.cash_flows import yearly_expenses
from canact.licat.formula import Region
from canact.licat.sets import NO_EXPENSES, AnnuitySet, ExpenseValues, YearlyTotals
from canact.licat.shocks import BEST_ESTIMATE, LONGEVITY_TREND, Shock, with_expense_shock
from canact.mortality.annuity_forms import AnnuityForm, Survival
from canact.projection.basis import Assumptions, Basis
from canact.projection.model_points import Fault, ModelPoints
from canact.projection.policies import Policies, repeated

_FORM = ["frequency", "arrears", "deferral_left", "guarantee_left", "term_left", "indexing"]
_KEY = ["region", "participating_block", "product", "registered"]
_NO_LIFE = -1  # in place of a second life's model point
_ANNUITIES_AT_ONCE = 1024  # so that the arrays stay in the processor's cache


class AnnuityKey(NamedTuple):
    region: Region
    block: str
    product: str
    registered: bool | None

    @classmethod
    def of(cls, region: str, block: str, product: str, registered: float) -> "AnnuityKey":
        """`registered` is NaN where it is not given."""
        return cls(
            Region(region), block, product, None if math.isnan(registered) else bool(registered)
        )

    @property
    def shocks(self) -> list[Shock]:
        """The best estimate, the trend shock, and the level shock if it is known."""
        shocks = [BEST_ESTIMATE, LONGEVITY_TREND]
        if self.registered is None and self.region.shock_depends_on_registration:
            return shocks
        return [*shocks, Shock(self.region.longevity_shock(self.registered))]


class AnnuityBook:
    """Annuities on best-estimate assumptions. They have no lapses, premiums or death benefits.

    Args:
        basis: The assumptions of each product.
        valuation_date: Improvement needs it.
        has_reserves: Whether the annuities have reserves, to show beside their best estimates.
        on_valued: Is told each row's best estimate, by the time that `catch_up` returns.
    """

    def __init__(
        self,
        basis: Basis,
        valuation_date: date | None,
        has_reserves: bool,
        on_valued: OnValued | None,
    ) -> None:
        self._has_reserves = has_reserves
        self._best_estimate = cache(
            lambda product: replace(basis.of(product), k=0, lapse=(0,), renewals={})
        )
        self._points = ModelPoints(
            _KEY, AnnuityKey.of, self._assumptions, valuation_date, overflow=True
        )
        self._backlog = Backlog(self._value, on_valued)
        self._yearly: dict[AnnuityKey, YearlyTotals] = defaultdict(YearlyTotals)
        self._values: dict[AnnuityKey, Floats] = {}  # under each of the key's shocks
        self._expenses: dict[AnnuityKey, Floats] = defaultdict(lambda: np.array(NO_EXPENSES))

    def __len__(self) -> int:
        """The number of sets so far."""
        return len(self._points.keys)

    def add(self, annuities: Policies) -> list[Fault]:
        """Add a batch of annuities. If the basis cannot value some, add none and return those.

        The columns are those of a `Life`, with region, participating_block, product, registered,
        count, payment, reserve, survivor_share, sex_2, issue_age_2, and the form: frequency (0 for
        one payment in the middle of each year), arrears, indexing, and deferral_left,
        guarantee_left and term_left, in years from the valuation date.
        """
        if self._points.is_full:
            self._backlog.clear()
        joint = annuities.survivor_share > 0
        lives = _with_second_lives(annuities, np.flatnonzero(joint))
        first, second = np.split(self._points.locate(lives), [len(annuities)])
        faults = self._points.check(annuities.rows, first)
        faults += map(_of_second_life, self._points.check(annuities.rows[joint], second))
        if faults:
            return faults

        count = annuities.count
        payments = count * annuities.payment
        self._points.add(first, lives=count, payments=payments, reserve=count * annuities.reserve)
        seconds = np.full(len(annuities), _NO_LIFE)
        seconds[joint] = second
        self._backlog.add(
            **{name: annuities[name] for name in _FORM},
            survivor_share=np.where(joint, annuities.survivor_share, 0),
            row=annuities.rows,
            set=self._points.group_of(first),
            first=first,
            second=seconds,
            count=count,
            payments=payments,
        )
        return []

    def catch_up(self) -> None:
        """Value the annuities that have been added so far."""
        self._backlog.clear()

    def sets(self) -> list[AnnuitySet]:
        """Every set with its present values, once all the annuities have been added."""
        self.catch_up()
        totals, sets = self._points.totals(), []
        for key in sorted(totals, key=lambda key: (key.block, key.product, str(key.registered))):
            best_estimate, trend, *level = self._values[key].tolist()
            sets.append(
                AnnuitySet(
                    **key._asdict(),
                    lives=totals[key]["lives"],
                    payments=totals[key]["payments"],
                    best_estimate=best_estimate,
                    level_value=level[0] if level else None,
                    trend_value=trend,
                    expense_values=ExpenseValues(*self._expenses[key].tolist()),
                    reserve=totals[key]["reserve"] if self._has_reserves else None,
                    cash_flows=self._yearly[key].columns(),
                )
            )
        return sets

    def _value(self, rows: Rows) -> Floats:
        """Add these annuities' part to each set's present values. Equal ones are valued once."""
        alike = ["set", *_FORM, "first", "second", "survivor_share"]
        equal = pd.DataFrame(rows, copy=False).groupby(alike, as_index=False)
        merged = equal.sum()
        per_unit = np.empty((2, len(merged)))  # the best estimate per contract, and per 1 a year
        for _, annuities in merged.groupby("set"):
            key = self._points.keys[annuities["set"].iloc[0]]
            points = np.union1d(annuities["first"], annuities["second"])
            columns = {name: annuities[name].to_numpy() for name in annuities.columns}
            guaranteed = np.ceil(columns["deferral_left"] + columns["guarantee_left"]).astype(int)
            q = self._rates(key, points, guaranteed.max() + 1)
            survival = Survival.of(q)
            first, second = (np.searchsorted(points, columns[x]) for x in ("first", "second"))
            # Annuities of like guarantees and lengths are valued together, and for no longer.
            lasts = ((q < 1).any(axis=0) * np.arange(1, q.shape[2] + 1)).max(axis=1)
            years = np.max([lasts[first], lasts[second], guaranteed], axis=0) + 1
            is_joint = annuities["survivor_share"] > 0
            for places in annuities.groupby(["frequency", "arrears", is_joint]).indices.values():
                in_order = np.take(places, np.lexsort((years[places], guaranteed[places])))
                for start in range(0, len(places), _ANNUITIES_AT_ONCE):
                    chosen = in_order[start : start + _ANNUITIES_AT_ONCE]
                    some = {name: column[chosen] for name, column in columns.items()}
                    lives = (survival[:, x[chosen], : years[chosen].max()] for x in (first, second))
                    per_unit[:, annuities.index[chosen]] = self._add_values(key, some, *lives)
        per_contract, per_payment = per_unit[:, equal.ngroup()]
        return checks.floats(per_contract * rows["count"] + per_payment * rows["payments"])

    def _rates(self, key: AnnuityKey, points: Integers, horizon: int) -> Floats:
        """Mortality by shock, model point and year, for `horizon` years at least."""
        q = np.ones((len(key.shocks), len(points), horizon))
        for _, some, projection in self._points.project(points[points != _NO_LIFE]):
            rows, years = np.searchsorted(points, some), projection.covered.shape[1]
            if (more := years + 1 - q.shape[2]) > 0:
                q = np.pad(q, [(0, 0), (0, 0), (0, more)], constant_values=1)
            for rates, shock in zip(q, key.shocks, strict=True):
                shocked = shock.applied_to(projection.best_estimate(shock.improvement))
                rates[rows, :years] = np.where(projection.covered, shocked, 1)
        return q

    def _add_values(
        self, key: AnnuityKey, annuities: Rows, first: Survival, second: Survival
    ) -> tuple[Floats, Floats]:
        """Value annuities of one frequency and timing, on survival by shock, annuity and year.

        Returns each one's best estimate in two parts: its expenses, and payments of 1 a year.
        """
        interest, share = key.region.discount_rate, annuities["survivor_share"]
        form, count, payments = _form(annuities), annuities["count"], annuities["payments"]
        joint = second if share.any() else None
        unit_values = form.yearly_values(first, interest, joint, share)
        in_force = _in_force(annuities, first, joint)
        expenses = yearly_expenses(self._assumptions(key), first.years)
        discounted = expenses * (1 + interest) ** -np.arange(len(expenses))
        contracts = count @ in_force  # by shock and year
        values = payments @ unit_values + contracts * discounted
        self._values[key] = self._values.get(key, 0) + values.sum(axis=1)
        self._expenses[key] += with_expense_shock(contracts[0] * discounted)
        self._yearly[key].add(
            policies=contracts[0],
            payments=payments @ form.yearly_values(first[0], 0, joint and joint[0], share),
            expenses=contracts[0] * expenses,
            present_value=values[0],
        )
        return in_force[0] @ discounted, unit_values[0].sum(axis=1)

    def _assumptions(self, key: AnnuityKey) -> Assumptions:
        return self._best_estimate(key.product)


def _form(annuities: Rows) -> AnnuityForm:
    frequency, deferral = int(annuities["frequency"][0]), annuities["deferral_left"]
    return AnnuityForm(
        frequency=frequency or 1,
        arrears=bool(annuities["arrears"][0]),
        mid_period=not frequency,
        deferral=deferral,
        guarantee=annuities["guarantee_left"],
        term=annuities["term_left"] - deferral,
        indexing=annuities["indexing"],
    )


def _in_force(annuities: Rows, first: Survival, second: Survival | None) -> Floats:
    """The chance, at the start of each year, that a contract may still pay something."""
    years, deferral = np.arange(first.years), annuities["deferral_left"]
    since_deferral = years - deferral[:, None]
    guaranteed = (since_deferral >= 0) & (since_deferral < annuities["guarantee_left"][:, None])
    in_force = np.where(guaranteed, first.at(deferral)[..., None], first.alive)
    if second:
        in_force += (1 - in_force) * second.alive
    return checks.floats(in_force * (years < annuities["term_left"][:, None]))


def _with_second_lives(annuities: Policies, joint: Integers) -> Policies:
    """Every contract's first life, then the second lives of the contracts at positions `joint`.

    A second life shares its contract's table and policy year, but not its first life's health.
    """
    lives = annuities.select(np.append(np.arange(len(annuities)), joint))
    is_first = np.arange(len(lives)) < len(annuities)
    return lives.assign(
        sex=lives.sex.where(is_first, lives.sex_2),
        smoker=lives.smoker.where(is_first, repeated("", len(lives))),
        issue_age=np.where(is_first, lives.issue_age, lives.issue_age_2),
        rating=np.where(is_first, lives.rating, 1),
        flat_extra=np.where(is_first, lives.flat_extra, 0),
    )


def _of_second_life(fault: Fault) -> Fault:
    row, error = fault
    if error.argument not in ("sex", "issue_age"):
        return fault
    return Fault(row, InputError(f"{error.argument}_2", error.value, error.advice))
