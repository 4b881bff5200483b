"""Policies added up into product groups, a batch at a time."""

import math
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from canact.capital import formula
from canact.capital.basis import Basis
from canact.capital.groups import Claims, Coverage, GroupKey, Line, ProductGroup
from canact.capital.projection import Life, unit_claims
from canact.checks import Floats
from canact.errors import CanactError, InputError
from canact.mortality import Sex
from canact.mortality.table import OLDEST_AGE

_CELL = [*GroupKey._fields, *Life._fields]
_YEARS = OLDEST_AGE + 1


@dataclass
class _ClaimSums:
    variance: float = 0.0
    expected: float = 0.0
    by_year: Floats = field(default_factory=lambda: np.zeros(_YEARS))

    def summary(self, duration: float | None) -> Claims:
        if duration is None:
            # With no claims there is no duration, and one year gives B its floor.
            duration = formula.macaulay_duration(self.by_year) if self.by_year.any() else 1.0
        return Claims(math.sqrt(self.variance), duration, self.expected)


@dataclass
class _GroupSums:
    lives: float = 0.0
    face: float = 0.0
    reserve: float = 0.0
    net: _ClaimSums = field(default_factory=_ClaimSums)
    unreinsured: _ClaimSums = field(default_factory=_ClaimSums)
    has_adjustable_reinsurance: bool = False


class Portfolio:
    """Sums that merge, so that memory grows with the distinct cells and not with the policies."""

    def __init__(self, basis: Basis, valuation_date: date | None) -> None:
        self._basis, self._date = basis, valuation_date
        self._sums: dict[GroupKey, _GroupSums] = {}
        self._cells: dict[tuple[Any, ...], tuple[GroupKey, Floats]] = {}

    def __len__(self) -> int:
        """The number of product groups so far."""
        return len(self._sums)

    def add(self, policies: pd.DataFrame) -> list[tuple[Any, InputError]]:
        """Add policies in force, and return the label and fault of any that the basis cannot value.

        The columns are the fields of GroupKey and Life, with count, face, ceded_face, reserve,
        adjustable_reinsurance and q. NaN stands for a number that is not given, "" for a text.
        """
        policies = policies.fillna(dict.fromkeys(("issue_age", "policy_year", "term"), -1))
        cell_of = policies.groupby(_CELL, sort=False).ngroup().to_numpy()
        first_rows = np.unique(cell_of, return_index=True)[1]
        q = policies["q"].to_numpy(dtype=np.float64)
        needs_rate = np.bincount(cell_of, np.isnan(q)) > 0

        keys, faults = [], {}
        claims = np.zeros((len(first_rows), _YEARS))
        columns = (policies[name].iloc[first_rows].tolist() for name in _CELL)
        for cell, values in enumerate(zip(*columns, needs_rate.tolist(), strict=True)):
            try:
                if values not in self._cells:
                    self._cells[values] = self._project(*values)
            except InputError as fault:
                faults[cell] = fault
                continue
            key, projected = self._cells[values]
            keys.append(key)
            claims[cell, : len(projected)] = projected
        if faults:
            rows = np.flatnonzero(np.isin(cell_of, list(faults)))
            return [(policies.index[row], faults[cell_of[row]]) for row in rows]

        self._accumulate(
            policies, np.where(np.isnan(q), claims[cell_of, 0], q), keys, cell_of, claims
        )
        return []

    def groups(self) -> list[ProductGroup]:
        def order(key: GroupKey) -> tuple[bool, bool, str, bool]:
            line, coverage, product, adjustable = key
            return line == Line.GROUP, coverage != Coverage.BASIC, product, adjustable

        return [self._group(key) for key in sorted(self._sums, key=order)]

    def _project(
        self,
        line: str,
        coverage: str,
        product: str,
        adjustable: bool,
        sex: str,
        smoker: str,
        issue_age: float,
        policy_year: float,
        term: float,
        needs_rate: bool,
    ) -> tuple[GroupKey, Floats]:
        """A cell's group and its claims per unit. A number that is not given is -1."""
        key = GroupKey(Line(line), Coverage(coverage), product, adjustable)
        assumptions = self._basis.of(product)
        if assumptions.duration is not None and not needs_rate:
            return key, np.zeros(0)
        given = {"sex": sex, "issue_age": issue_age >= 0, "policy_year": policy_year > 0}
        for name, known in given.items():
            if not known:
                raise InputError(name, None, "give it, or give q and the group's --duration")
        years = int(term) if term > 0 else None
        life = Life(Sex(sex), smoker, int(issue_age), int(policy_year), years)
        return key, unit_claims(life, assumptions, self._date)

    def _accumulate(
        self, policies: pd.DataFrame, q: Floats, keys: list[GroupKey], cell_of: Any, claims: Floats
    ) -> None:
        count, face, ceded, reserve = (
            policies[name].to_numpy(dtype=np.float64)
            for name in ("count", "face", "ceded_face", "reserve")
        )
        averaged = (policies["adjustable_reinsurance"] & ~policies["adjustable"]).to_numpy()
        net = face - ceded
        unreinsured = np.where(averaged, face, net)

        numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
        group_of_cell = np.array([numbers[key] for key in keys], dtype=np.int64)
        for key, number in numbers.items():
            cells = group_of_cell == number
            rows = cells[cell_of]
            sums = self._sums.setdefault(key, _GroupSums())
            n = count[rows]
            sums.lives += float(n.sum())
            sums.face += float(n @ net[rows])
            sums.reserve += float(n @ reserve[rows])
            sums.has_adjustable_reinsurance |= bool((unreinsured[rows] != net[rows]).any())
            for totals, benefit in ((sums.net, net[rows]), (sums.unreinsured, unreinsured[rows])):
                totals.variance += float(formula.claims_variance(q[rows], benefit, n).sum())
                totals.expected += float(n @ (q[rows] * benefit))
                cover = np.bincount(cell_of[rows], n * benefit, minlength=len(keys))
                totals.by_year += cover[cells] @ claims[cells]

    def _group(self, key: GroupKey) -> ProductGroup:
        sums, duration = self._sums[key], self._basis.of(key.product).duration
        group = ProductGroup(
            key=key,
            lives=sums.lives,
            naar=sums.face - sums.reserve,
            face=sums.face,
            claims=sums.net.summary(duration),
            unreinsured=(
                sums.unreinsured.summary(duration) if sums.has_adjustable_reinsurance else None
            ),
        )
        if group.naar < 0:
            raise CanactError(
                f"the group {key} has reserves of {sums.reserve:,.2f} on a net face amount of "
                f"{sums.face:,.2f}; give reserves per policy, net of reinsurance, in face's unit"
            )
        if group.face == 0 and not group.wholly_ceded:
            raise CanactError(
                f"the group {key} is wholly ceded under adjustable reinsurance, so its amount at "
                "risk over its face amount is 0/0; give it the product of a like, retained block"
            )
        return group
