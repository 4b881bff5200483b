"""From cells to the values that the core takes."""

from typing import TypeVar

import numpy as np

from canact.checks import Floats
from canact.errors import InputError
from canact.files.numbers import POINT, number_readings
from canact.files.words import FLAGS, SEXES, Vocabulary
from canact.mortality import Sex
from canact.udfs.cells import Cell, CellError, Grid, PassThrough, is_blank, shape

T = TypeVar("T")


class WrongKindError(InputError):
    """An argument is blank, or is not the kind of value wanted."""


def number(name: str, cell: Cell) -> float:
    if isinstance(cell, float):
        return cell
    _refuse_missing(name, cell, "give a number")
    readings = number_readings(cell) if isinstance(cell, str) else {}
    if not readings:
        raise WrongKindError(name, cell, "use a number")
    if len(set(readings.values())) > 1 and "," in str(cell):
        either = " or ".join(f"{value:g}" for value in readings.values())
        raise WrongKindError(name, cell, f"that text could be {either}; enter it as a number")
    return readings[POINT] if POINT in readings else next(iter(readings.values()))


def whole_number(name: str, cell: Cell) -> int:
    value = number(name, cell)
    # Like a spreadsheet, look at 15 digits: 0.1*3*200 shows as 60 and is meant as 60.
    if abs(value) > 1e15 or float(f"{value:.15g}") != round(value):
        raise InputError(name, value, "use a whole number")
    return round(value)


def flag(name: str, cell: Cell) -> bool:
    return _word(name, cell, FLAGS)


def sex(name: str, cell: Cell) -> Sex:
    return _word(name, cell, SEXES)


def text(name: str, cell: Cell) -> str:
    _refuse_missing(name, cell, "give a text")
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()


def vector(name: str, grid: Grid) -> Floats:
    """A row or a column of numbers, less its trailing blanks. A single cell has no dimension."""
    if shape(grid) == (1, 1):
        return np.array(number(name, grid[0][0]))
    if min(shape(grid)) > 1:
        raise WrongKindError(name, shape(grid), "use one row or one column")
    cells = [cell for row in grid for cell in row]
    while len(cells) > 1 and is_blank(cells[-1]):
        cells.pop()
    return np.array([number(f"item {i} of {name}", cell) for i, cell in enumerate(cells, start=1)])


def _word(name: str, cell: Cell, vocabulary: Vocabulary[T]) -> T:
    _refuse_missing(name, cell, vocabulary.remedy)
    meaning = vocabulary.meaning(cell)
    if meaning is None:
        raise WrongKindError(name, cell, vocabulary.remedy)
    return meaning


def _refuse_missing(name: str, cell: Cell, remedy: str) -> None:
    if isinstance(cell, CellError):
        raise PassThrough(cell)
    if is_blank(cell):
        raise WrongKindError(name, None, remedy)
