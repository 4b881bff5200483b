"""Read the cells of one column as the values of its field, a block at a time."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from canact.checks import Floats, Mask
from canact.files.tables.blocks import Column, as_mask
from canact.files.tables.cells import (
    BadValueError,
    CellReader,
    Context,
    Date,
    Kind,
    Label,
    LabelReader,
    Number,
    WordReader,
    as_text,
    code_of,
)
from canact.files.tables.dates import DateReader
from canact.files.tables.numbers import COMMA, LIKELY_POINT, POINT, NumberReader, usual_numbers
from canact.files.tables.schema import Field
from canact.files.tables.table import Table

_REMEMBERED = 100_000  # distinct values, so that memory does not grow with the file
_SURE_DATE = (
    r"^(19[1-9]|2[01]\d)\d-((0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])"
    r"|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)$"
)
_SIGNS_OF = {
    POINT: r"\d,\d{3}[,.]\d",  # a comma that can only part thousands
    COMMA: r"\d\.\d{3}[,.]\d|\d,(\d\d?|\d{4,})(\D|$)|^\D*0,\d",
    LIKELY_POINT: r"^\D*[1-9]\d\d?,\d{3}\D*$",  # such as 300,000, where commas part the columns too
}


class TooManyFaultsError(Exception):
    """A block has so many bad cells that reading the rest would be slow, and likely pointless."""


@dataclass(frozen=True)
class Reading:
    """The values of one field in a block.

    `values`, `blank` and `faults` are indexed by the column's distinct cells, not by row. A blank
    or bad cell has the field's default value.
    """

    column: Column
    values: Any
    blank: Mask
    faults: dict[int, BadValueError]

    @cached_property
    def by_row(self) -> Any:
        return self.values.take(self.column.codes)

    @property
    def has_value(self) -> Mask:
        """Which rows have a value that is neither blank nor bad."""
        good = ~self.blank
        good[list(self.faults)] = False
        return np.ones(len(self.column.codes), bool) if good.all() else good.take(self.column.codes)


class ColumnReader:
    """Reads a field's column: usual numbers and dates all at once, and other cells one by one."""

    def __init__(self, kind: Kind, field: Field, context: Context) -> None:
        self._field = field
        self.cells = reader_of(kind, context)
        self._known: dict[Any, Any] = {}
        self._numeric_codes = [
            float(code) for code in field.codes if re.fullmatch(r"-?\d+(\.\d+)?", code)
        ]

    def read(self, column: Column, most_faults: int) -> Reading:
        field, blank = self._field, column.blank.copy()
        values: Any = np.full(len(blank), field.default, dtype=field.dtype)
        unread = ~blank
        if isinstance(self.cells, NumberReader):
            numbers = most_numbers(column, self.cells)
            fit = self.cells.kind.fits(numbers)
            if self._numeric_codes:
                fit &= ~np.isin(numbers, self._numeric_codes)
            values[fit] = numbers[fit] * field.factor
            unread &= ~fit

        elif isinstance(self.cells, DateReader) and not field.codes:
            days = _iso_dates(column)
            fit = days > 0
            values[fit] = days[fit]
            unread &= ~fit

        if len(self._known) > _REMEMBERED:
            self._known.clear()
        faults: dict[int, BadValueError] = {}
        places = np.flatnonzero(unread)
        for place, cell in zip(places.tolist(), column.cells(places), strict=True):
            try:
                value = self._known[cell] if cell in self._known else self.value(cell)
            except BadValueError as fault:
                faults[place] = fault.with_traceback(None)
                if len(faults) > most_faults:
                    raise TooManyFaultsError from None
            else:
                if value is None:
                    blank[place] = True
                else:
                    values[place] = value
        if field.codes.get("") is not None:
            values[column.blank] = field.codes[""]
            blank &= ~column.blank
        if field.if_blank:
            faults |= dict.fromkeys(np.flatnonzero(blank).tolist(), BadValueError(field.if_blank))
        return Reading(column, values, blank, faults)

    def value(self, cell: Any) -> Any:
        """The value of one cell, or None if it stands for a blank."""
        field = self._field
        if field.codes and (code := code_of(cell)) in field.codes:
            value = field.codes[code]
        elif field.missing and as_text(cell).casefold() in field.missing:
            value = None
        elif (value := self.cells.read(cell)) is not None and field.factor != 1:
            value *= field.factor
        self._known[cell] = value
        return value


def reader_of(kind: Kind, context: Context) -> CellReader:
    if isinstance(kind, Number):
        return NumberReader(kind, context)
    if isinstance(kind, Date):
        return DateReader(kind, context)
    return LabelReader() if isinstance(kind, Label) else WordReader(kind)


def suggested_marks(table: Table, indexes: Sequence[int]) -> set[str]:
    """The decimal marks that a table's delimiter and its columns of numbers point to."""
    marks = {COMMA} if table.source.delimiter == ";" else set()
    for block in table.blocks(indexes):
        for column in map(block.column, indexes):
            marks.update(mark for mark, sign in _SIGNS_OF.items() if column.matches(sign).any())
    return marks if table.source.delimiter == "," else marks - {LIKELY_POINT}


def quick_numbers(column: Column, mark: str | None, *, rates: bool) -> Floats:
    """The distinct cells that are numbers, or texts written in a usual way. The others are NaN."""
    numbers, texts = column.numbers.copy(), column.texts
    plain = as_mask(pc.ascii_is_decimal(texts))
    if not plain.all():
        fraction = rf"([{mark}][0-9]{{0,20}})?" if mark else ""
        plain = column.matches(rf"^-?[0-9]{{1,20}}{fraction}$")
    numbers[plain] = _as_floats(texts.filter(plain), mark)
    if (others := np.flatnonzero(np.isnan(numbers) & ~column.blank)).size:
        texts = texts.take(others)
        usual = as_mask(pc.match_substring_regex(texts, usual_numbers(mark, rates=rates)))
        texts = texts.filter(usual)
        digits = pc.utf8_trim(texts, " \xa0\u202f$%()+-")
        for separator in " \xa0\u202f" + (POINT if mark == COMMA else COMMA):
            digits = pc.replace_substring(digits, separator, "")
        signs = np.where(as_mask(pc.match_substring_regex(texts, "[-(]")), -1, 1)
        scales = np.where(as_mask(pc.match_substring(texts, "%")), 100, 1)
        numbers[others[usual]] = signs * _as_floats(digits, mark) / scales
    return numbers


def most_numbers(column: Column, reader: NumberReader) -> Floats:
    """Read a column's usual numbers all at once, and give NaN for its other distinct cells.

    If the decimal mark is not yet known, the first cell that has a mark is used to settle it.
    """
    convention, rates = reader.convention, reader.kind.is_rate
    numbers = quick_numbers(column, convention.settled, rates=rates)
    if convention.settled is None and np.isnan(numbers[~column.blank]).any():
        for text in column.cells(np.flatnonzero(column.matches(r"\d[.,]\d"))[:1]):
            with suppress(BadValueError):  # it comes up again when the cell is read
                reader.read(text)
                return quick_numbers(column, convention.settled, rates=rates)
    return numbers


def _iso_dates(column: Column) -> Floats:
    """The distinct cells that are dates such as 2015-03-31, as YYYYMMDD. The others are 0.

    29 February and far years, which may not exist or may stand for never, are left as 0.
    """
    days = np.zeros(len(column.texts))
    plain = column.matches(_SURE_DATE)
    days[plain] = _as_floats(pc.replace_substring(column.texts.filter(plain), "-", ""), None)
    return days


def _as_floats(texts: Any, mark: str | None) -> Floats:
    texts = pc.replace_substring(texts, COMMA, POINT) if mark == COMMA else texts
    return np.asarray(texts.cast(pa.float64()).to_numpy())
