"""Value a policy file by both the capital formula and the simulation, to compare them."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from canact.capital import Basis
from canact.capital.portfolio import Portfolio
from canact.capital.simulation.comparison import Comparison, Settings, both_methods
from canact.capital.simulation.policies import SimulatedPolicies
from canact.files.basis import BasisData, as_basis
from canact.files.output import all_or_none
from canact.files.policies.policy_file import PolicyData, PolicyFile, RunRecord
from canact.files.tables.schema import ReadOptions
from canact.language import Text, _
from canact.progress import Progress, silent
from canact.projection.business import Coverage, Line
from canact.projection.policies import Policies
from canact.valuation.common import RatedRows, as_date, short_repr
from canact.valuation.detail import DetailPath, open_capital_detail

CASH_FLOWS = _(
    "Death claims less annual premiums, both net of reinsurance, with no expenses or cash values. "
    "Premiums are level unless the basis has premium_steps. Mortality, with its margin, and lapses "
    "follow the basis, and present values are at 5%."
)


@dataclass(frozen=True, repr=False)
class SimulationRun(RunRecord):
    """Policies' capital by the 2004 formula and by simulation, in their own unit.

    Attributes:
        comparison: The formula's capital beside each method's.
        warnings: What the person who signs the run should know.
    """

    comparison: Comparison
    warnings: list[Text]

    def to_frame(self) -> pd.DataFrame:
        """A row for the formula and for each method, with volatility, catastrophe and total."""
        return self.comparison.to_frame()

    def __repr__(self) -> str:
        formula, simulated = self.comparison.formula, self.comparison.transform.capital
        return short_repr(self, self.warnings, formula=formula.total, simulated=simulated.total)


@all_or_none()
def simulate_policy_file(
    path: PolicyData,
    *,
    valuation_date: date | str | None = None,
    basis: BasisData | None = None,
    options: ReadOptions | None = None,
    settings: Settings | None = None,
    progress: Progress = silent,
    detail: DetailPath = None,
    force: bool = False,
) -> SimulationRun:
    """Value policies by the formula and by simulation. See `canact.valuation.simulate`."""
    day, used_basis = as_date(valuation_date), Basis() if basis is None else as_basis(basis)
    settings = settings or Settings()
    file = PolicyFile(path, valuation_date=day, basis=used_basis, options=options, also=["premium"])
    portfolio, simulated = Portfolio(used_basis, day), SimulatedPolicies(used_basis, day)
    cautions: Counter[Text] = Counter()
    rated = RatedRows()
    with open_capital_detail(detail, path, used_basis, options, portfolio, force=force) as lines:
        for rows, used in progress(file.read(), str(_("Reading"))):
            if len(used) and (faults := simulated.add(used) or portfolio.add(used)):
                file.refuse(faults)
                continue
            file.check_groups(len(portfolio))
            cautions.update(_cautions(used))
            rated.watch(used)
            lines.write(rows, portfolio.last_added if len(used) else None)
        lines.finish(groups := portfolio.groups())
        simulations = both_methods(*simulated.risks(settings.lapses), settings, progress)

    warnings = [
        *file.warnings(
            default_basis=basis is None, old_age=portfolio.old_age_policies, groups=groups
        ),
        *rated.warnings(),
        *(text.fill(rows=rows) for text, rows in cautions.items() if rows),
    ]
    return SimulationRun(
        **vars(file.record()), comparison=Comparison(groups, *simulations), warnings=warnings
    )


def _cautions(policies: Policies) -> dict[Text, int]:
    rows = {
        _(
            "Rows without a premium, simulated with the premium (0 or more) at which their mean "
            "loss is their reserve: {rows}. Give a premium column to use your own, or 0 for claims "
            "alone."
        ): np.isnan(policies.premium),
        _(
            "Rows with both a premium and a ceded amount, whose premium was taken as net of "
            "reinsurance premiums: {rows}. If it is gross, as canact licat takes it, give the net "
            "premium here."
        ): (policies.premium > 0) & (policies.ceded_face > 0),
        _(
            "Rows whose own q serves for next year only, after which the basis applies: {rows}."
        ): ~np.isnan(policies.q),
        _(
            "Rows that are adjustable, or have adjustable reinsurance, which the formula allows "
            "for and the simulation takes as guaranteed: {rows}."
        ): policies.adjustable | policies.adjustable_reinsurance,
        _(
            "Group or accidental death rows, each simulated as separate lives on the basis until "
            "its term ends: {rows}."
        ): policies.line.equal(Line.GROUP) | policies.coverage.equal(Coverage.ACCIDENTAL),
    }
    return {text: int(found.sum()) for text, found in rows.items()}
