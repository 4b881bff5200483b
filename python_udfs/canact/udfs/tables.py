"""The `table` argument: a name, a number, or a range holding the user's own table."""

import math

import numpy as np

from canact import checks
from canact.errors import InputError
from canact.files.numbers import number_readings
from canact.files.words import fold
from canact.mortality import MortalityTable, published_table
from canact.mortality.table import OLDEST_AGE
from canact.udfs import conversion
from canact.udfs.cells import Cell, Grid, is_blank, shape, transpose

OWN = "the table in the range"
_LAYOUTS = (
    "use two columns, ages and rates; or, for a select table, the headings age, 1, 2, ..., ultimate"
)


def named_table(name: str, cell: Cell) -> MortalityTable:
    if is_blank(cell) or isinstance(cell, bool):
        shown = cell if isinstance(cell, bool) else None
        raise conversion.WrongKindError(name, shown, 'give a name, such as "CIA9704 M NS ANB"')
    if isinstance(cell, float) and 0 < cell < 1:
        raise conversion.WrongKindError(name, cell, _LAYOUTS)
    if isinstance(cell, str) and not cell.strip().isdecimal():
        return published_table(cell)
    return published_table(conversion.whole_number(name, cell))


def is_own_table(grid: Grid) -> bool:
    """Names and numbers in one row or column broadcast instead."""
    return min(shape(grid)) > 1 and any(_is_number(cell) for row in grid for cell in row)


def own_table(name: str, grid: Grid) -> MortalityTable:
    size = shape(grid)
    grid = _trimmed(transpose(_trimmed(transpose(grid))))
    first, *headings = grid[0]
    if len(headings) > 1 and fold(str(headings[-1])).startswith("ult"):
        # Asking for these headings keeps columns of male and female rates from passing as select.
        years = [conversion.number(f"a heading of {name}", cell) for cell in headings[:-1]]
        if years != list(range(1, len(headings))):
            raise conversion.WrongKindError(name, size, _LAYOUTS)
        grid = grid[1:]
    else:
        across = len(headings) > 1 or any(isinstance(h, float) and h >= 1 for h in headings)
        if len(grid) == 2 and across:
            grid = transpose(grid)
        if len(grid[0]) != 2:
            raise conversion.WrongKindError(name, size, _LAYOUTS)
        if (isinstance(first, str) or first is None) and not any(map(_is_number, grid[0])):
            grid = grid[1:]
    if not grid:
        raise conversion.WrongKindError(name, size, _LAYOUTS)

    ages = [conversion.whole_number(f"an age of {name}", row[0]) for row in grid]
    checks.whole(f"an age of {name}", ages, 0, OLDEST_AGE)
    for expected, age in enumerate(ages, start=ages[0]):
        if age != expected:
            raise InputError(f"an age of {name}", age, f"ages rise by 1, so {expected} comes here")
    rates = np.array([[_rate(name, cell) for cell in row[1:]] for row in grid])
    select_period = rates.shape[1] - 1  # the last column is at the issue age plus this period
    return MortalityTable(OWN, ages[0] + select_period, rates[:, -1], ages[0], rates[:, :-1])


def _rate(name: str, cell: Cell) -> float:
    return math.nan if is_blank(cell) else conversion.number(f"a rate of {name}", cell)


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and bool(number_readings(cell)))


def _trimmed(grid: Grid) -> Grid:
    return grid[: max(i for i, row in enumerate(grid, start=1) if not all(map(is_blank, row)))]
