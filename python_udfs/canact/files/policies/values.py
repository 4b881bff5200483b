"""The cells of one column, read as the values of its field."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from itertools import repeat
from typing import Any

from canact.files import dates, numbers
from canact.files.conventions import BadValueError, Convention
from canact.files.policies.fields import Date, Field, Label, Number
from canact.files.policies.options import ReadOptions
from canact.files.table import Table, as_text, is_blank
from canact.files.workbook_files import NOT_CALCULATED

_REMEMBERED = 100_000  # distinct values, so that memory does not grow with the file
_DATE_REMEDY = "use a date with a four-digit year, such as 2015-03-31"


def date_number(day: date) -> int:
    return day.year * 10_000 + day.month * 100 + day.day


class ColumnReader:
    def __init__(self, table: Table, index: int, field: Field, options: ReadOptions) -> None:
        self.blanks = 0
        self._field = field
        self._known: dict[Any, Any] = {}
        self._spellings: dict[str, str] = {}
        column = partial(table.column, index)
        # Canadians do not put points between thousands, but a file with semicolons may.
        points_are_decimal = table.source.delimiter != ";"
        self._numbers = Convention(
            numbers.number_readings,
            column,
            remedy=field.kind.remedy if isinstance(field.kind, Number) else "",
            question="the mark could separate decimals or thousands, and no other value in the "
            "column tells which; add --decimal point or --decimal comma",
            settled=options.decimal,
            usual=lambda text: numbers.POINT if points_are_decimal and "," not in text else None,
        )
        self._dates = Convention(
            dates.date_readings,
            column,
            remedy=_DATE_REMEDY,
            question="the day or the month could come first, and no other date in the column "
            "tells which; add --date-order dmy or --date-order mdy",
            settled=options.date_order,
        )

    def read(self, cells: Sequence[Any]) -> tuple[list[Any], dict[Any, BadValueError]]:
        """The values, with the default for blank and bad cells, and each bad cell's fault."""
        if len(self._known) > _REMEMBERED:
            self._known.clear()
        faults = {}
        for cell in dict.fromkeys(cells):  # columns repeat themselves, so read each value once
            if is_blank(cell):
                self._known[cell] = self._field.default
                self.blanks += cells.count(cell)
            elif cell not in self._known:
                try:
                    self._known[cell] = self._value(cell)
                except BadValueError as fault:
                    faults[cell] = fault
        return list(map(self._known.get, cells, repeat(self._field.default))), faults

    def _value(self, cell: Any) -> Any:
        kind = self._field.kind
        if cell == NOT_CALCULATED:
            raise BadValueError("open the workbook, recalculate it and save it")
        if isinstance(kind, Number):
            return self._number(cell, kind)
        if isinstance(kind, Date):
            return float(date_number(self._date(cell)))
        if isinstance(kind, Label):
            text = as_text(cell)
            if text in ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"):
                raise BadValueError("mend the formula that gives this error")
            return self._spellings.setdefault(text.casefold(), text)
        meaning = kind.meaning(cell)
        if meaning is None:
            raise BadValueError(kind.remedy)
        return meaning

    def _number(self, cell: Any, kind: Number) -> float:
        value = self._numbers.read(cell) if isinstance(cell, str) else cell
        if (
            type(value) not in (float, int)
            or not kind.low <= value <= kind.high
            or (kind.whole and value != int(value))
        ):
            raise BadValueError(kind.remedy)
        return float(value)

    def _date(self, cell: Any) -> date:
        if isinstance(cell, str):
            return self._dates.read(cell)
        day = dates.date_from_number(cell) if type(cell) in (float, int) else cell
        if not isinstance(day, date):
            raise BadValueError(_DATE_REMEDY)
        return day
