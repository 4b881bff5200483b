"""Value a policy file for LICAT's mortality, longevity, lapse and expense risks."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from canact.capital import Basis
from canact.capital.groups import total_capital
from canact.errors import CanactError, InputError
from canact.files.basis import BasisData, as_basis
from canact.files.hashes import steady_inputs
from canact.files.lines import check_lines_file, writing_lines
from canact.files.output import all_or_none
from canact.files.policies.fields import ON_REQUEST
from canact.files.policies.in_force import is_annuity
from canact.files.policies.policy_file import PolicyData
from canact.files.tables.schema import ReadOptions
from canact.language import Text, _
from canact.licat.sets import (
    FIGURES,
    AnnuitySet,
    BlockRisk,
    MortalitySet,
    RegionalRisk,
    YearlyTotals,
    annuities_of,
    best_estimate_of,
    sets_of,
    total,
)
from canact.valuation import licat_rows, licat_warnings
from canact.valuation.common import RatedRows, as_date, short_repr
from canact.valuation.detail import DetailPath, LicatDetail, inputs_of, open_detail
from canact.valuation.explanation import NOTHING, ExplainedRun, Explainer, Request
from canact.valuation.licat_books import Books
from canact.valuation.licat_revaluation import LicatValuation, licat_result
from canact.valuation.revaluation import Extract

TOTALS = (
    "mortality",
    "longevity",
    "lapse_sensitive",
    "lapse_supported",
    "expense",
    "mortality_credit",
)

_SET_KEY = {
    **dict.fromkeys(("business", "region", "block", "line", "coverage", "product"), "string"),
    **dict.fromkeys(("adjustable", "registered"), "boolean"),
}
_MONTH_FIELDS = ("issue_date", "months_in_force", "issue_month")


@dataclass(frozen=True, repr=False)
class LicatRun(ExplainedRun):
    """LICAT's requirements for a policy file, in the file's unit, with the record of the run.

    None stands for a result that cannot be given, and `not_given` says why. Each total is the sum
    over regions and blocks, before any diversification between risks: see `licat.aggregate`.

    >>> annuity = {"sex": "F", "issue_age": 70, "policy_year": 1, "payment": 1000, "registered": 1}
    >>> run = licat_of_policy_file(pd.DataFrame([annuity]))
    >>> run.mortality, run.longevity > 0
    (0.0, True)
    """

    regions: Sequence[RegionalRisk]
    capital_2004: float | None  # of the same life insurance, on the basis with its margin
    not_given: list[Text]
    warnings: list[Text]
    detail: pd.DataFrame | None = field(default=None, kw_only=True, compare=False)  # if asked for

    @property
    def best_estimate(self) -> float | None:
        """The projected liability of all the life insurance and annuities, net of reinsurance."""
        return best_estimate_of(self.regions)

    @property
    def cash_flows(self) -> pd.DataFrame:
        """The best-estimate cash flows: a row for each set and projection year.

        `policies` are in force at the year's start. The cash flows are positive amounts, with
        claims net of reinsurance. Their net `present_value` adds up to the set's best estimate.
        """
        sets = self.to_frame().reindex(columns=list(_SET_KEY)).astype(_SET_KEY)
        flows = [one.cash_flows for one in self.every_set]
        years = [len(own.get("policies", ())) for own in flows]
        rows = sets.loc[sets.index.repeat(years)]
        columns = {n: np.hstack([own.get(n, ()) for own in flows]) for n in YearlyTotals.COLUMNS}
        return rows.assign(year=rows.groupby(level=0).cumcount() + 1, **columns).reset_index(
            drop=True
        )

    @property
    def mortality(self) -> float | None:
        """The requirement for mortality risk, before `mortality_credit`."""
        return total(region.mortality for region in self.regions)

    @property
    def mortality_credit(self) -> float | None:
        """The credit between life supported and death supported business."""
        return total(region.mortality_credit for region in self.regions)

    @property
    def longevity(self) -> float | None:
        """The requirement for longevity risk."""
        return total(region.longevity for region in self.regions)

    @property
    def lapse_sensitive(self) -> float | None:
        """The requirement for the lapse risk of lapse sensitive sets."""
        return total(region.lapse_sensitive for region in self.regions)

    @property
    def lapse_supported(self) -> float | None:
        """The requirement for the lapse risk of lapse supported sets."""
        return total(region.lapse_supported for region in self.regions)

    @property
    def expense(self) -> float | None:
        """The requirement for expense risk."""
        return total(region.expense for region in self.regions)

    @property
    def blocks(self) -> list[BlockRisk]:
        """Each region's non-participating business, then its participating blocks."""
        return [block for region in self.regions for block in region.blocks]

    @property
    def sets(self) -> list[MortalitySet]:
        """The sets of life insurance."""
        return sets_of(self.regions)

    @property
    def annuities(self) -> list[AnnuitySet]:
        """The sets of annuities."""
        return annuities_of(self.regions)

    @property
    def every_set(self) -> list[MortalitySet | AnnuitySet]:
        """The sets of life insurance, then those of annuities."""
        return [*self.sets, *self.annuities]

    def to_frame(self, by: str = "set") -> pd.DataFrame:
        """The results as a table, whose columns are the keys of the command's JSON.

        Args:
            by: What a row is. Each "set" of life insurance or of annuities has its components,
                and each "block" or "region" has its requirements too.
        """
        if by == "set":
            insurance = (set_figures(one) | {"business": "insurance"} for one in self.sets)
            annuities = (annuity_figures(one) | {"business": "annuity"} for one in self.annuities)
            return pd.DataFrame([*insurance, *annuities])
        if by == "block":
            return pd.DataFrame(map(block_figures, self.blocks))
        if by == "region":
            return pd.DataFrame(map(region_figures, self.regions))
        raise InputError("by", by, _('use "set", "block" or "region"'))

    def __repr__(self) -> str:
        return short_repr(self, self.warnings, **_figures(self, *TOTALS))


@all_or_none()
@steady_inputs()
def licat_of_policy_file(
    path: PolicyData,
    *,
    valuation_date: date | str | None = None,
    basis: BasisData | None = None,
    options: ReadOptions | None = None,
    detail: DetailPath | bool = None,
    force: bool = False,
    cash_flows: DetailPath = None,
    explain: Request = NOTHING,
) -> LicatRun:
    """Work out LICAT's mortality, longevity, lapse and expense risks of some policies.

    Args:
        path: A policy file, or a DataFrame with the same columns. Amounts are per policy, and
            premiums and payments are yearly.
        valuation_date: Cash flows start on the day after. Improvement and issue dates need it.
        basis: Best-estimate assumptions, in any form that `as_basis` takes. Its k/e is left out.
        options: How to read the file, where its headings and values do not say.
        detail: A .csv or .parquet file to write, with a line for every row read. With True,
            those lines are kept as the run's `detail` instead.
        force: Whether the files written may replace ones that exist.
        cash_flows: A .csv or .parquet file to write, with the run's `cash_flows`.
        explain: Any movement or sensitivities to work out too.

    >>> policy = {"sex": "M", "issue_age": 45, "policy_year": 5, "term": 20, "face": 250_000}
    >>> run = licat_of_policy_file(pd.DataFrame([policy | {"premium": 600, "count": 1000}]))
    >>> run.to_frame()[["lives", "designation"]]
        lives designation
    0  1000.0        life
    """
    day, given = as_date(valuation_date), None if basis is None else as_basis(basis)
    used = given or Basis()
    extract = Extract(path, day, used, options, also=ON_REQUEST)
    file = extract.open()
    if cash_flows is not None:
        check_lines_file(Path(cash_flows), force=force, inputs=inputs_of(path, used, options))
    explainer = Explainer(explain, extract, file.columns, LicatValuation, [detail, cash_flows])
    findings, rated = licat_warnings.Findings(used, file.columns), RatedRows()
    with open_detail(
        detail, path, used, options, force=force, columns=LicatDetail.COLUMNS
    ) as written:
        lines = LicatDetail(written)
        books = Books(used, day, file.columns, lines.note_best_estimates if written else None)
        for rows, in_force in explainer.showing_progress(file.read()):
            annuity = is_annuity(in_force)
            life = in_force.select(~annuity)
            findings.watch_annuities(in_force.select(annuity))
            findings.watch_insurance(life, licat_rows.registered_cessions(life, used))
            rated.watch(life)
            if faults := books.add(in_force):
                file.refuse(faults)
            else:
                explainer.add(in_force)
                if written:
                    lines.hold(books.as_valued(rows), books.insurance.last_added)
            file.check_groups(len(books))
            if lines.is_full:
                books.catch_up()
                lines.write()
        books.catch_up()
        lines.write()
        regions, record = books.regions(), file.record()

    sets, annuities = sets_of(regions), annuities_of(regions)
    not_given = list(licat_warnings.results_not_given(sets, annuities))
    try:
        groups = books.of_2004.groups()
        capital_2004 = total_capital(groups)
    except CanactError as error:
        groups, capital_2004 = [], None
        not_given.append(_("The 2004 requirement cannot be given: {error}.", error=error.text))
    old_age = max(books.of_2004.old_age_policies, books.insurance.old_age_policies)
    has_months = any(name in file.columns for name in _MONTH_FIELDS)
    run = LicatRun(
        **vars(record),
        regions=regions,
        capital_2004=capital_2004,
        not_given=not_given,
        warnings=[
            *file.warnings(default_basis=False, old_age=old_age, groups=groups),
            *licat_warnings.reserves_far_off(sets, annuities),
            *findings.warnings(),
            *licat_warnings.assumptions_made(regions, file.columns, given),
            *(licat_warnings.whole_years(sets, annuities) if has_months else ()),
            *rated.warnings(),
        ],
        detail=written.to_frame() if detail is True else None,
    )
    run = explainer.explained(run, lambda: licat_result(regions, capital_2004))
    if cash_flows is not None:
        table = pa.Table.from_pandas(run.cash_flows, preserve_index=False)
        table = table.cast(pa.schema(_as_written(each) for each in table.schema))
        with writing_lines(Path(cash_flows), table.schema, force=force) as append:
            append(table)
    return run


def _as_written(column: Any) -> Any:
    """Some versions of pandas give texts a type that the writer would not know for text."""
    return column.with_type(pa.string()) if _SET_KEY.get(column.name) == "string" else column


def region_figures(region: RegionalRisk) -> dict[str, Any]:
    """A region's results, by their names in the JSON."""
    return _figures(region, "region", *FIGURES, "level_factor")


def block_figures(block: BlockRisk) -> dict[str, Any]:
    """A block's results, by their names in the JSON."""
    return _figures(block, "region", "block", *FIGURES)


def set_figures(one: MortalitySet) -> dict[str, Any]:
    """A life insurance set's results, by their names in the JSON."""
    return {
        **_figures(one, "region", "block"),
        **one.key._asdict(),
        "A": one.claims_sd,
        "C": one.expected_claims,
        **_figures(one, "lives", "face", "liability", "reserve", "best_estimate"),
        **_figures(one, "in_whole_years", "designation", "level_shock"),
        **_figures(one, "volatility", "catastrophe", "level", "trend", "lapse_designation"),
        **_figures(one, "lapse_volatility", "lapse_catastrophe", "lapse_level_trend", "expense"),
    }


def annuity_figures(one: AnnuitySet) -> dict[str, Any]:
    """An annuity set's results, by their names in the JSON."""
    described = _figures(one, "region", "block", "product", "registered", "lives", "payments")
    return described | _figures(one, "reserve", "best_estimate", "level", "trend", "expense")


def _figures(source: object, *names: str) -> dict[str, Any]:
    return {name: getattr(source, name) for name in names}
