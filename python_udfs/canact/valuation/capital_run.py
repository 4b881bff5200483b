"""Value a policy file under the 2004 capital formula, and gather what its forms need."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

from canact.capital import Basis
from canact.capital.groups import Contributor, GroupTotals, ProductGroup, total_capital
from canact.capital.portfolio import Portfolio
from canact.capital.versions import Version
from canact.errors import CanactError
from canact.files.basis import BasisData, as_basis
from canact.files.hashes import steady_inputs
from canact.files.output import all_or_none
from canact.files.policies.group_totals import TotalsFile
from canact.files.policies.policy_file import PolicyData
from canact.files.tables.schema import ReadOptions
from canact.language import Text, _
from canact.projection.business import Coverage
from canact.valuation.common import RatedRows, as_date, short_repr
from canact.valuation.detail import DetailPath, open_capital_detail
from canact.valuation.explanation import NOTHING, ExplainedRun, Explainer, Request
from canact.valuation.revaluation import CapitalValuation, Extract, Valuation, capital_result

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class CapitalRun(ExplainedRun):
    """Mortality capital under the CIA's 2004 formula (204061), in the policies' own unit.

    Attributes:
        groups: The product groups, in the order of the form.
        warnings: What the person who signs the run should know.
        largest: The ten policies that add most to A, the largest first.

    >>> import pandas as pd
    >>> policy = {"sex": "M", "issue_age": 40, "policy_year": 1, "term": 20, "face": 500_000}
    >>> value_policy_file(pd.DataFrame([policy])).to_frame()[["A", "B", "C"]].round(2)
             A     B      C
    0  9872.28  2.55  195.0
    """

    groups: list[ProductGroup]
    warnings: list[Text]
    largest: tuple[Contributor, ...] = field(default=(), kw_only=True)

    @property
    def gross(self) -> float:
        """Gross capital in the formula's final version."""
        return total_capital(self.groups)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each product group, with the columns of the JSON's `groups`."""
        import pandas as pd

        frame = pd.DataFrame([group.to_dict() for group in self.groups])
        return frame.assign(
            line=frame["line"].map(str), coverage=frame["coverage"].map(str), seriatim=True
        )

    def __repr__(self) -> str:
        return short_repr(self, self.warnings, gross=self.gross, groups=len(self.groups))


@all_or_none()
@steady_inputs()
def value_policy_file(
    path: PolicyData,
    *,
    valuation_date: date | str | None = None,
    basis: BasisData | None = None,
    duration: float | None = None,
    options: ReadOptions | None = None,
    detail: DetailPath = None,
    force: bool = False,
    explain: Request = NOTHING,
    version: Version = Version.FINAL,
) -> CapitalRun:
    """Value policies under the CIA's 2004 mortality capital formula (204061).

    Args:
        path: A policy file, or a DataFrame with its columns.
        valuation_date: The date of the valuation. Issue dates and improvement need it.
        basis: The assumptions, in any form that `as_basis` takes.
        duration: The claims' duration in years, for every product that has none of its own.
        options: How to read the policies.
        detail: A .csv or .parquet file to write, with a line for every row read.
        force: Whether that file may replace one that exists.
        explain: Any movement or sensitivities to work out too.
        version: The version of the formula in which those are given.

    >>> import pandas as pd
    >>> policy = {"face": 100_000, "q": 0.002, "count": 10_000}
    >>> round(value_policy_file(pd.DataFrame([policy]), duration=10).groups[0].claims_sd)
    446766
    """
    day, used_basis = as_date(valuation_date), Basis() if basis is None else as_basis(basis)
    if duration is not None:
        used_basis = used_basis.with_duration(duration)

    def engine(name: Text, basis: Basis, day: date | None, *__: object) -> Valuation:
        return CapitalValuation(name, basis, day, version)

    extract = Extract(path, day, used_basis, options)
    file = extract.open()
    explainer = Explainer(explain, extract, file.columns, engine, [detail], duration)
    portfolio, rated = Portfolio(used_basis, day), RatedRows()
    with open_capital_detail(detail, path, used_basis, options, portfolio, force=force) as lines:
        for rows, used in explainer.showing_progress(file.read()):
            if len(used) and (faults := portfolio.add(used)):
                file.refuse(faults)
                continue
            file.check_groups(len(portfolio))
            rated.watch(used)
            explainer.add(used)
            lines.write(rows, portfolio.last_added if len(used) else None)
        lines.finish(groups := portfolio.groups())
    warnings = file.warnings(
        default_basis=basis is None, old_age=portfolio.old_age_policies, groups=groups
    )
    run = CapitalRun(
        **vars(file.record()),
        groups=groups,
        warnings=warnings + rated.warnings(),
        largest=portfolio.largest,
    )
    return explainer.explained(run, lambda: capital_result(groups, version))


@dataclass(frozen=True)
class Filing:
    """All that fills one version of the form: a policy file's run, and any group totals."""

    version: Version
    run: CapitalRun
    totals: TotalsFile | None = None

    def __post_init__(self) -> None:
        named = {g.key._replace(product=g.key.product.casefold()) for g in self.run.groups}
        for key in (block.key for block in self.blocks):
            if key._replace(product=key.product.casefold()) in named:
                message = _(
                    "the group {key} is both in the policy file and in the group totals; remove "
                    "one, or rename it if it is other business",
                    key=key.text,
                )
                raise CanactError(message)

    @property
    def blocks(self) -> list[GroupTotals]:
        return self.totals.blocks if self.totals else []

    @property
    def groups(self) -> list[ProductGroup]:
        """The policy file's product groups, then the groups that are known only by their totals."""
        return [*self.run.groups, *(block.estimate for block in self.blocks)]

    @property
    def warnings(self) -> list[Text]:
        of_totals = self.totals.warnings if self.totals else []
        return [*self.run.warnings, *of_totals, *self._first_survey_warnings()]

    def _first_survey_warnings(self) -> Iterator[Text]:
        if self.version != Version.FIRST:
            return
        basic = [group for group in self.groups if group.key.coverage == Coverage.BASIC]
        if any(group.unreinsured for group in basic):
            yield _(
                "The first survey has no rule for adjustable reinsurance, so it counts like any "
                "other."
            )
        if len(basic) > 1 and any(group.claims.present_value is None for group in basic):
            yield _(
                "Groups whose claims were not projected are weighted in the company's duration by "
                "a present value estimated from C and their duration."
            )
        if self.blocks:
            yield _(
                "The first survey has no rule for group totals, so they take the later versions' A "
                "and B."
            )


@dataclass(frozen=True)
class Outcome:
    """A filing's capital, in the unit of its files.

    If a started form was filled, the amounts include its entries, and an amount is None where the
    form shows an error.
    """

    gross: float | None
    net: float | None
    warnings: list[Text]
    started_form: str | None = None

    @classmethod
    def of(cls, filing: Filing) -> "Outcome":
        """The outcome with no started form. Net equals gross, since the files hold no credits."""
        gross = filing.version.gross(filing.groups)
        return cls(gross, gross, filing.warnings)
