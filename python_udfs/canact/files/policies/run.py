"""One run of a policy file through the capital formula."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import pandas as pd

from canact.capital import Basis
from canact.capital.groups import ProductGroup, total_capital
from canact.capital.portfolio import Portfolio
from canact.errors import CanactError
from canact.files import limits
from canact.files.policies import in_force
from canact.files.policies.cautions import Cautions
from canact.files.policies.in_force import Status
from canact.files.policies.options import ReadOptions
from canact.files.policies.reader import PolicyReader
from canact.language import Text


@dataclass
class Tally:
    rows: int = 0
    policies: float = 0.0
    face: float = 0.0  # count times face, before reinsurance


@dataclass(frozen=True)
class CapitalRun:
    file: str
    valuation_date: date | None
    basis: Basis
    columns: dict[str, str]  # our name -> the file's heading
    ignored_columns: list[str]
    tallies: dict[Status, Tally]
    groups: list[ProductGroup]
    warnings: list[Text]

    @property
    def rows_read(self) -> int:
        return sum(tally.rows for tally in self.tallies.values())

    @property
    def gross(self) -> float:
        return total_capital(self.groups)


def value_policy_file(
    path: Path,
    *,
    valuation_date: date | None = None,
    basis: Basis | None = None,
    duration: float | None = None,
    options: ReadOptions | None = None,
) -> CapitalRun:
    """`duration` replaces the projection of every product for which the basis gives none."""
    default_basis = basis is None
    basis = _with_duration(basis or Basis(), duration)
    has_duration = any(a.duration for a in (basis.default, *basis.products.values()))
    reader = PolicyReader(path, options or ReadOptions(), has_duration=has_duration)
    table, columns = reader.table, reader.columns
    if valuation_date is None and "issue_date" in columns and "policy_year" not in columns:
        raise CanactError(f"{table} has issue dates; give the valuation date: --date YYYY-MM-DD")

    portfolio = Portfolio(basis, valuation_date)
    cautions = Cautions(reader, basis, valuation_date)
    tallies = {status: Tally() for status in Status}
    for policies in reader.batches():
        _complete(policies, basis, valuation_date)
        _check(policies, reader)
        policies = policies[~policies.index.isin(reader.problems.rows)]
        statuses = in_force.statuses(policies)
        for status, tally in tallies.items():
            rows = policies[statuses == status.value]
            tally.rows += len(rows)
            tally.policies += float(rows["count"].sum())
            tally.face += float(rows["count"] @ rows["face"])
        used = policies[statuses == Status.USED.value]
        if len(portfolio) + used["product"].nunique() > 2 * limits.PRODUCT_GROUPS:
            raise _too_many_groups(reader)
        cautions.watch(used)
        for row, fault in portfolio.add(used):
            if fault.argument in columns:
                reader.problems.add(row, columns[fault.argument], fault.value, fault.remedy)
            else:
                reader.problems.add(row, None, None, str(fault))
    reader.problems.stop_if_any()

    if len(portfolio) > limits.PRODUCT_GROUPS:
        raise _too_many_groups(reader)
    if not tallies[Status.USED].rows:
        aside = ", ".join(f"{s.replace('_', ' ')}: {t.rows}" for s, t in tallies.items() if t.rows)
        raise CanactError(
            f"{table} has no policy in force ({aside or 'no rows'}); check it and --date"
        )
    groups = portfolio.groups()
    return CapitalRun(
        file=str(table),
        valuation_date=valuation_date,
        basis=basis,
        columns={name: table.headings[index] for name, index in columns.items()},
        ignored_columns=[
            h for i, h in enumerate(table.headings) if h and i not in columns.values()
        ],
        tallies=tallies,
        groups=groups,
        warnings=list(cautions.texts(groups, default_basis=default_basis)),
    )


def _with_duration(basis: Basis, duration: float | None) -> Basis:
    if duration is None:
        return basis
    return Basis(
        replace(basis.default, duration=duration),
        {name: replace(a, duration=a.duration or duration) for name, a in basis.products.items()},
    )


def _complete(policies: pd.DataFrame, basis: Basis, valuation_date: date | None) -> None:
    """Work out from dates the ages and policy years that are not given."""
    if valuation_date:
        from_date = in_force.policy_year_at(valuation_date, policies["issue_date"])
        policies["policy_year"] = policies["policy_year"].fillna(from_date)
    if policies["birth_date"].notna().any():
        from_birth = in_force.issue_age_from_birth(policies, basis)
        policies["issue_age"] = policies["issue_age"].fillna(from_birth)


def _check(policies: pd.DataFrame, reader: PolicyReader) -> None:
    """The rules that span columns. The portfolio asks for what only a projection needs."""
    columns, problems = reader.columns, reader.problems
    for row in policies.index[policies["face"].isna()]:
        problems.add(row, columns["face"], None, "every policy needs its face amount")
    for row, ceded in policies["ceded_face"][policies["ceded_face"] > policies["face"]].items():
        problems.add(row, columns["ceded_face"], ceded, "use at most the policy's face amount")
    for row in policies.index[policies["birth_date"] > policies["issue_date"]]:
        problems.add(row, None, None, "the birth date is after the issue date; mend one of them")
    if (dated := columns.get("policy_year", columns.get("issue_date"))) is not None:
        for row in policies.index[policies["policy_year"].isna()]:
            if row not in problems.rows:
                problems.add(row, dated, None, "every policy needs its policy year or issue date")


def _too_many_groups(reader: PolicyReader) -> CanactError:
    return CanactError(
        f"{reader.table} has over {limits.PRODUCT_GROUPS:,} product groups; product should name "
        "groups of similar duration, so --map it to another column or --ignore it"
    )
