"""A policy file as batches of checked values."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import islice, takewhile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from canact.files.conventions import AmbiguousError
from canact.files.numbers import number_readings
from canact.files.policies import headings
from canact.files.policies.fields import FIELDS
from canact.files.policies.options import ReadOptions
from canact.files.policies.problems import LISTED, Problems
from canact.files.policies.values import ColumnReader
from canact.files.table import Cells, as_text, is_blank
from canact.files.words import SEXES

BATCH_ROWS = 50_000

_TOTAL = re.compile(r"(grand |sous.?|sub.?)?(total|totals|totaux|somme|sum)\b(?P<more>.*\w)?", re.I)


class PolicyReader:
    def __init__(self, path: Path, options: ReadOptions, *, has_duration: bool) -> None:
        self.table = headings.open_policies(path, options)
        self.columns = headings.match_columns(self.table, options)
        headings.require_columns(self.table, self.columns, has_duration=has_duration)
        self.problems = Problems(self.table)
        self.totals_rows: list[int] = []
        self._readers = {
            name: ColumnReader(self.table, index, FIELDS[name], options)
            for name, index in self.columns.items()
            if name != "policy_id"
        }
        self._id_hashes: list[Any] = []
        self._unlabelled_rows = 0

    def batches(self) -> Iterator[pd.DataFrame]:
        """The policies, labelled by row number, with a column for every field.

        A bad cell is added to `problems`, and holds its field's default.
        """
        rows = self.table.rows()
        while batch := dict(islice(rows, BATCH_ROWS)):
            for number in [n for n, cells in batch.items() if self._is_total(n, cells)]:
                self.totals_rows.append(number)
                del batch[number]
            if batch:
                self._check_widths(batch)
                yield self._read(batch)
            self.problems.stop_if_full()

    def blanks(self) -> dict[str, int]:
        """The number of blank cells so far, for each field that has any."""
        return {name: column.blanks for name, column in self._readers.items() if column.blanks}

    def repeated_ids(self) -> tuple[int, list[str]]:
        """How many rows repeat an earlier policy_id, and the first few such ids."""
        if not self._id_hashes:
            return 0, []
        hashes = np.sort(np.concatenate(self._id_hashes))
        repeats = hashes[1:][hashes[1:] == hashes[:-1]]
        wanted = set(repeats.tolist())
        examples: dict[str, None] = {}
        for cell in self.table.column(self.columns["policy_id"]) if wanted else ():
            if hash(as_text(cell)) in wanted:
                examples[as_text(cell)] = None
                if len(examples) == min(3, len(wanted)):
                    break
        return len(repeats), list(examples)

    def _read(self, batch: dict[int, Cells]) -> pd.DataFrame:
        numbers = list(batch)
        values = {name: field.default for name, field in FIELDS.items()}
        by_column = list(zip(*batch.values(), strict=False))  # rows may run past the header
        for name, index in self.columns.items():
            cells = by_column[index]
            if name == "policy_id":
                ids = filter(None, map(as_text, cells))
                self._id_hashes.append(np.fromiter(map(hash, ids), dtype=np.int64))
            else:
                values[name] = self._column(name, numbers, cells)
        return pd.DataFrame(values, index=numbers)

    def _column(self, name: str, numbers: list[int], cells: Sequence[Any]) -> list[Any]:
        values, faults = self._readers[name].read(cells)
        if faults:
            for number, cell in zip(numbers, cells, strict=True):
                if cell in faults:
                    self.problems.add(number, self.columns[name], cell, str(faults[cell]))
                    if isinstance(faults[cell], AmbiguousError):
                        self.problems.stop_if_any()
        return values

    def _check_widths(self, batch: dict[int, Cells]) -> None:
        """In a text file, a value past the last heading means that the row's values slipped."""
        width, delimiter = len(self.table.headings), self.table.source.delimiter
        for number, cells in batch.items() if delimiter else ():
            if len(cells) > width and not all(map(is_blank, cells[width:])):
                remedy = f"it has more values than headings; quote any that holds {delimiter!r}"
                self.problems.add(number, None, None, remedy)

    def _is_total(self, number: int, cells: Cells) -> bool:
        """A row that describes no life, and is labelled a total or holds the sum of the faces."""
        if "sex" in self.columns:
            sex = cells[self.columns["sex"]]
            if sex in ("M", "F") or SEXES.meaning(sex):
                return False
        labels = (_TOTAL.match(cell.strip()) for cell in cells if isinstance(cell, str))
        # Without a sex to go by, "Total Protection" may be a product.
        if any(label and ("sex" in self.columns or not label["more"]) for label in labels):
            return True
        details = (self.columns.get(name) for name in ("policy_id", "sex", "issue_age", "q"))
        if any(index is not None and not is_blank(cells[index]) for index in details):
            return False
        return self._holds_sum_of_faces(number, cells)

    def _holds_sum_of_faces(self, number: int, cells: Cells) -> bool:
        def amount(row: Cells) -> float:
            cell = row[self.columns["face"]]
            readings = number_readings(cell).values() if isinstance(cell, str) else [cell]
            return next((value for value in readings if type(value) in (float, int)), math.nan)

        if self._unlabelled_rows == LISTED:  # each look rereads the file
            return False
        self._unlabelled_rows += 1
        above = takewhile(lambda row: row[0] < number, self.table.rows())
        faces = [amount(row) for _, row in above]
        return len(faces) > 1 and math.isclose(math.fsum(faces), amount(cells))
