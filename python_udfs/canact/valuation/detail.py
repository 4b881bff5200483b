"""The detail file: a line for every row of the policy file, for an auditor to check the form.

By product group, `expected_claims` sums to the form's C (next year's expected claims), and
`variance` to the square of its A (their standard deviation).
"""

import os
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from canact.capital import Basis
from canact.capital.formula import claims_variance
from canact.capital.groups import ProductGroup
from canact.capital.portfolio import Portfolio
from canact.checks import Floats, Integers
from canact.files.lines import check_lines_file, writing_lines
from canact.files.policies.in_force import Status
from canact.files.policies.policy_file import PolicyData
from canact.files.tables.schema import ReadOptions
from canact.projection.policies import Labels, Policies

DetailPath = str | os.PathLike[str] | None

MOST_WAITING = 1_200_000  # lines of LICAT's detail, which take about 100 bytes each

_LABEL = pa.dictionary(pa.int32(), pa.string())
_TYPES = {str: _LABEL, float: pa.float64(), bool: pa.bool_()}
_COLUMNS = {
    "row": pa.int64(),
    "policy_id": pa.string(),
    **dict.fromkeys(("status", "line", "coverage", "product"), _LABEL),
    "adjustable": pa.bool_(),
    **dict.fromkeys(("policies", "q", "benefit", "expected_claims", "variance"), pa.float64()),
}
_SUMMED = ("expected_claims", "variance")  # 0, and not blank, on a row that was set aside


class Detail:
    """Writes the lines of a detail file. If no file was asked for, it does nothing."""

    def __init__(
        self, schema: Any, append: Callable[[Any], None] | None, kept: Sequence[Any] = ()
    ) -> None:
        self.schema, self.append, self._kept = schema, append, kept

    def __bool__(self) -> bool:
        return self.append is not None

    def write(self, rows: Policies, figures: Policies | None) -> None:
        """Write a line for each row in one batch of the policy file.

        Args:
            rows: Every row of the batch, including those that were set aside.
            figures: For the rows that were valued: q, expected_claims, variance, and any other
                column of the detail that `rows` lacks. None if no row was valued.
        """
        if self.append:
            self.append(self.lines(rows, figures))

    def to_frame(self) -> Any:
        """The lines as a DataFrame, if they were kept in memory."""
        return pa.concat_tables(self._kept).to_pandas()

    def lines(self, rows: Policies, figures: Policies | None) -> Any:
        """The lines that `write` would write, as an Arrow table."""
        rows = rows.assign(
            row=rows.rows, policies=rows["count"], benefit=rows["face"] - rows["ceded_face"]
        )
        figures = figures or Policies(np.empty(0, np.int64), {})
        used = np.searchsorted(rows.rows, figures.rows)

        def column(name: str) -> Any:
            if name in rows and name != "q":
                return rows[name]
            values = np.full(len(rows), 0.0 if name in _SUMMED else np.nan)
            if name in figures:
                values[used] = figures[name]
            return values

        arrays = [_array(column(field.name), field.type) for field in self.schema]
        return pa.table(arrays, schema=self.schema)


class CapitalDetail:
    """Writes the detail of the 2004 formula. Call `write` for each batch, and then `finish`.

    With adjustable reinsurance, a group's A is the average of two standard deviations: one with
    that reinsurance and one without. A policy's share of A² is therefore known only after its whole
    group has been read. From the first such policy on, lines wait in a temporary file.
    """

    def __init__(self, detail: Detail, portfolio: Portfolio, stack: ExitStack) -> None:
        self._detail, self._portfolio, self._stack = detail, portfolio, stack
        self._waiting: Any = None
        self._writer: Any = None

    def write(self, rows: Policies, figures: Policies | None) -> None:
        """Write one batch. `figures` is the portfolio's `last_added`, if any row was valued."""
        if not self._detail.append:
            return
        gap, group = np.zeros(len(rows)), np.zeros(len(rows), np.int64)
        if figures is not None:
            used = np.searchsorted(rows.rows, figures.rows)
            count = rows["count"][used]
            q, net, unreinsured = (
                figures[name] for name in ("q", "benefit", "unreinsured_benefit")
            )
            variance = claims_variance(q, net, count)
            gap[used] = claims_variance(q, unreinsured, count) - variance
            group[used] = figures["group"]
            figures = figures.assign(
                expected_claims=count * q * (net + unreinsured) / 2,
                variance=variance,
                unreinsured_benefit=np.where(unreinsured == net, np.nan, unreinsured),
            )
        lines = self._detail.lines(rows, figures)
        if self._writer or gap.any():
            self._hold(lines.append_column("gap", [gap]).append_column("group", [group]))
        else:
            self._detail.append(lines)

    def finish(self, groups: Sequence[ProductGroup]) -> None:
        """Write the lines in the temporary file, now that each group's totals are known."""
        if not (self._writer and self._detail.append):
            return
        by_key = {group.key: group.unreinsured_weight for group in groups}
        weights = np.array([by_key[key] for key in self._portfolio.keys])
        self._writer.close()
        self._waiting.seek(0)
        for batch in pa.ipc.open_stream(self._waiting):
            net, gap, group = (batch[name].to_numpy() for name in ("variance", "gap", "group"))
            columns = dict(zip(batch.schema.names, batch.columns, strict=True))
            columns["variance"] = pa.array(net + weights[group] * gap)
            self._detail.append(pa.table(columns, schema=self._detail.schema))

    def _hold(self, lines: Any) -> None:
        if not self._writer:
            self._waiting = self._stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            self._writer = pa.ipc.new_stream(self._waiting, lines.schema)
        self._writer.write_table(lines)


class LicatDetail:
    """Writes the detail of LICAT.

    Policies are valued many batches at a time, so their lines wait for their best estimates.
    """

    COLUMNS: ClassVar = {
        "region": str,
        "participating_block": str,
        "payment": float,
        "best_estimate": float,
    }

    def __init__(self, detail: Detail) -> None:
        self._detail = detail
        self._waiting: list[Any] = []
        self._valued: list[tuple[Integers, Floats]] = []

    @property
    def is_full(self) -> bool:
        """Whether it is time to value the policies whose lines are waiting, and to `write`."""
        return sum(map(len, self._waiting)) >= MOST_WAITING

    def hold(self, rows: Policies, figures: Policies | None) -> None:
        """Take one batch, with the arguments of `Detail.write`."""
        if len(rows):
            self._waiting.append(self._detail.lines(rows, figures))

    def note_best_estimates(self, rows: Integers, best_estimates: Floats) -> None:
        """Take the best estimates of some rows, by their numbers."""
        self._valued.append((rows, best_estimates))

    def write(self) -> None:
        """Write the lines that are waiting. A row that was set aside has no liability."""
        if self._waiting and self._detail.append:
            lines = pa.concat_tables(self._waiting)
            rows = lines["row"].to_numpy()
            column = np.where(pc.equal(lines["status"], str(Status.USED)), np.nan, 0)
            for valued, values in self._valued:
                column[np.searchsorted(rows, valued)] = values
            columns = [*lines.columns[:-1], _array(column, pa.float64())]
            self._detail.append(pa.table(columns, schema=lines.schema))
        self._waiting, self._valued = [], []


def inputs_of(policies: PolicyData, basis: Basis, options: ReadOptions | None) -> list[Path]:
    """The files that a run reads, which none of its outputs may replace."""
    named = policies, options and options.layout, *(file.path for file in basis.files)
    return [Path(each) for each in named if isinstance(each, str | os.PathLike)]


@contextmanager
def open_detail(
    path: DetailPath | bool,
    policies: PolicyData,
    basis: Basis,
    options: ReadOptions | None,
    *,
    force: bool,
    columns: Mapping[str, type] = {},
) -> Iterator[Detail]:
    """Open a run's detail file. It appears only if the block ends without an error.

    Args:
        path: A .csv or .parquet file, True to keep the lines in memory, or None for no detail.
        policies: The run's policies. The detail may not replace their file.
        basis: The run's basis. The detail may not replace any of its files.
        options: How the policies are read. The detail may not replace their layout.
        force: Whether the file may replace another.
        columns: Further columns, each with its type: str, float or bool.
    """
    schema = pa.schema(_COLUMNS | {name: _TYPES[kind] for name, kind in columns.items()})
    if path is None or isinstance(path, bool):
        kept: list[Any] = []
        yield Detail(schema, kept.append if path else None, kept)
        return
    inputs = inputs_of(policies, basis, options)
    check_lines_file(Path(path), force=force, inputs=inputs)
    with writing_lines(Path(path), schema, force=force) as append:
        yield Detail(schema, append)


@contextmanager
def open_capital_detail(
    path: DetailPath,
    policies: PolicyData,
    basis: Basis,
    options: ReadOptions | None,
    portfolio: Portfolio,
    *,
    force: bool,
) -> Iterator[CapitalDetail]:
    """The same as `open_detail`, for a run that adds its policies to `portfolio`."""
    columns = {"unreinsured_benefit": float}
    with ExitStack() as stack:
        detail = open_detail(path, policies, basis, options, force=force, columns=columns)
        yield CapitalDetail(stack.enter_context(detail), portfolio, stack)


def _array(values: Any, kind: Any) -> Any:
    """Convert a column to an Arrow array of that type. NaN becomes a blank."""
    if isinstance(values, Labels):
        values = values.to_arrow()
    elif isinstance(values, np.ndarray):
        values = pa.array(values, from_pandas=True)
    return values.cast(kind)
