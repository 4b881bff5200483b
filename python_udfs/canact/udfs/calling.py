"""Calling a function on cells: blanks, broadcasting and errors, the same for every host."""

from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

from canact.errors import InputError, NotFoundError, did_you_mean
from canact.udfs import reasons
from canact.udfs.catalogue import FUNCTIONS, VECTOR, Check, Function, Parameter
from canact.udfs.cells import (
    Cell,
    CellError,
    ErrorCode,
    Grid,
    PassThrough,
    Size,
    is_blank,
    shape,
    simplify,
    to_grid,
    transpose,
)
from canact.udfs.conversion import WrongKindError

LARGEST_RESULT = 2**20  # cells: one whole column
LONGEST_TEXT = 255  # older Excel turns an array that holds a longer one into #VALUE!

Arguments = Sequence[tuple[Parameter, Grid]]


def call(name: str, *arguments: Any) -> Cell | Grid:
    """What a formula would give. A list is a row, a list of lists a range, and None a blank.

    >>> call("CAPITAL_VOL", 1000, 2, [900, 500], 1000)
    [[4500.0, 2500.0]]
    >>> call("CAPITAL_B", "soon").reason
    'duration is "soon"; use a number'
    """
    return simplify(call_on_grids(name, [to_grid(argument) for argument in arguments]))


def call_on_grids(name: str, grids: Sequence[Grid]) -> Grid:
    """The hosts' way in. It never raises: every failure is an error value, with its reason."""
    function = FUNCTIONS.get(name.upper())
    if function is None:
        reason = f"canact has no such function; {did_you_mean(name, FUNCTIONS)}".rstrip("; ")
        result: Grid = [[CellError(ErrorCode.NAME, reason)]]
    else:
        with np.errstate(all="ignore"):  # an overflow becomes #NUM! on the way back
            outcome = _attempt(function, _broadcast, function, grids)
        result = [[outcome]] if isinstance(outcome, CellError) else outcome
    for row in result:
        for cell in row:
            if isinstance(cell, CellError) and cell.reason:
                reasons.record(name.upper(), cell)
    return result


def passes(name: str, check: Check) -> bool:
    """Whether a function gives the result that its declaration expects."""
    row, column = check.at or (1, 1)
    result = call_on_grids(name, [to_grid(argument) for argument in check.arguments])
    cell = result[row - 1][column - 1] if row <= len(result) and column <= len(result[0]) else None
    if isinstance(check.expected, str) or not isinstance(cell, float):
        return cell == check.expected
    return abs(cell - check.expected) <= check.tolerance


def _broadcast(function: Function, grids: Sequence[Grid]) -> Grid:
    if len(grids) > len(function.parameters):
        raise WrongKindError("the number of arguments", len(grids), f"use {function.signature}")
    arguments = [(p, grid or [[None]]) for p, grid in zip_longest(function.parameters, grids)]
    values = [_read(function, parameter, grid) for parameter, grid in arguments]
    size = _common_size([(p, grid) for (p, _), grid in zip(arguments, values, strict=True)])
    results = [
        [
            _compute(function, [grid[r % len(grid)][c % len(grid[0])] for grid in values])
            for c in range(size.columns)
        ]
        for r in range(size.rows)
    ]
    return _arrange(results, arguments)


def _read(function: Function, parameter: Parameter, grid: Grid) -> list[list[Any]]:
    """The argument's values, with an error in place of each that cannot be read."""
    name, kind = parameter.name, parameter.kind
    if kind.whole_range and kind.is_whole_range(grid):
        if parameter.optional and all(is_blank(cell) for row in grid for cell in row):
            return [[parameter.default]]
        return [[_attempt(function, kind.whole_range, name, grid)]]
    assert kind.each_cell is not None
    return [
        [
            parameter.default
            if parameter.optional and is_blank(cell)
            else _attempt(function, kind.each_cell, name, cell)
            for cell in row
        ]
        for row in grid
    ]


def _common_size(arguments: Arguments) -> Size:
    common = Size(1, 1)
    for parameter, grid in arguments:
        size = shape(grid)
        if any(1 not in pair and pair[0] != pair[1] for pair in zip(size, common, strict=True)):
            remedy = f"it must match the arguments before it, which make {common}"
            raise WrongKindError(parameter.name, size, remedy)
        common = Size(*map(max, size, common))
    if common.rows * common.columns > LARGEST_RESULT:
        raise InputError("the result", common, f"ask for at most {LARGEST_RESULT:,} cells at once")
    return common


def _compute(function: Function, values: list[Any]) -> Grid:
    if errors := [value for value in values if isinstance(value, CellError)]:
        return [[min(errors, key=lambda error: bool(error.reason))]]  # an error cell comes first
    result = to_grid(_attempt(function, function.compute, *values))
    return [[_shortened(cell) for cell in row] for row in result]


def _shortened(cell: Cell) -> Cell:
    too_long = isinstance(cell, str) and len(cell) > LONGEST_TEXT
    return f"{str(cell)[: LONGEST_TEXT - 1]}…" if too_long else cell


def _arrange(results: list[list[Grid]], arguments: Arguments) -> Grid:
    """Lay out each element's result, which may be a series of values or a table.

    A series lies as the first vector argument does, and otherwise in a row. Several series lie
    side by side: a column of rates against a row of lapses gives a column for each lapse.
    """
    blocks = [block for row in results for block in row]
    size = max(map(shape, blocks))
    if size == (1, 1):
        return [[block[0][0] for block in row] for row in results]
    vectors = (grid for parameter, grid in arguments if parameter.kind is VECTOR)
    in_columns = size.rows == 1 and len(next(vectors, [[None]])) > 1
    if len(blocks) == 1:
        return transpose(blocks[0]) if in_columns else blocks[0]

    varied = Size(len(results), len(results[0]))
    if size.rows > 1:
        raise WrongKindError("an argument", varied, "this gives a table, so use single values")
    if (varied.rows if in_columns else varied.columns) > 1:
        lie = "a column, so use one value or a row" if in_columns else "a row, so use a column"
        raise WrongKindError("an argument", varied, f"each result is {lie}")
    series = [block[0] * (size.columns // len(block[0])) for block in blocks]  # errors fill theirs
    return transpose(series) if in_columns else series


def _attempt(function: Function, step: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return step(*arguments)
    except PassThrough as passed:
        return passed.error
    except InputError as error:
        codes = {WrongKindError: ErrorCode.VALUE, NotFoundError: ErrorCode.NA}
        error.argument = function.core_names.get(error.argument, error.argument)
        return CellError(codes.get(type(error), ErrorCode.NUM), str(error))
    except Exception as error:  # a host must get an error value, whatever went wrong
        return CellError(ErrorCode.VALUE, f"a fault in canact, please report it: {error!r}")
