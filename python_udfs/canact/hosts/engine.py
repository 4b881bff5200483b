"""The formualizer engine, extended with canact's functions, arrays, and the reasons for errors.

The engine keeps a message with each error as it moves through a formula. canact's reasons travel
there, so an error in a result carries its own reason and never another's.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from typing import Any

import formualizer
from openpyxl.utils.cell import get_column_letter

from canact.udfs import formulas
from canact.udfs.calling import call_on_grids
from canact.udfs.catalogue import FUNCTIONS
from canact.udfs.cells import (
    Cell,
    CellError,
    ErrorCode,
    Grid,
    flatten,
    shape,
    simplify,
    to_grid,
    transpose,
)
from canact.udfs.formulas import Call
from canact.xlsx import arrays
from canact.xlsx.calculator import Watch

_KINDS = {
    ErrorCode.NULL: "Null",
    ErrorCode.DIV0: "Div",
    ErrorCode.VALUE: "Value",
    ErrorCode.REF: "Ref",
    ErrorCode.NAME: "Name",
    ErrorCode.NUM: "Num",
    ErrorCode.NA: "Na",
    ErrorCode.SPILL: "Spill",
    ErrorCode.CALC: "Calc",
}
_CODES = {kind: code for code, kind in _KINDS.items()}
_ADDRESS = r"(?<![\w.$])\$?[A-Z]{1,3}\$?[0-9]+(?![\w.(])"
_POSITION = r"(?<=[,=])[1-9][0-9]*(?=[,)])"  # but not 0, for which INDEX gives a whole row
_VARYING = re.compile(f"{_ADDRESS}|{_POSITION}")
_NUMBERED = re.compile(r"(?<![\w.$])ZZZ([0-9]+)(?![\w.(])")
# Such as J:J, Sheet!$J:$K or, as LibreOffice writes it, $Sheet.J:J.
_WHOLE_COLUMN = re.compile(r"(?:(?:'.*'|[\w$]+)[!.])?\$?[A-Z]{1,3}:\$?[A-Z]{1,3}", re.I)
_OURS = "canact: "  # starts the messages that are not the engine's own
# Where a lone formula goes: away from A1, and in column A, since the engine reserves memory for
# every cell above it and to its left.
_PLACE = "calc", 2**20, 1
# The workbooks' own checks ask these of every input, and they need no engine.
_TYPE_TESTS = {"ISBLANK": type(None), "ISERROR": CellError, "ISNUMBER": float, "ISTEXT": str}


def prepare(formula: str, *, is_array: bool = False, names: arrays.Names = arrays.NO_NAMES) -> str:
    """The formula as the engine must be given it. See `arrays.by_element` for the options."""
    # The formulas of a row or column differ only in their addresses, or in a position such as the
    # 3 of INDEX(Names,1,3), and splitting one is slow. So those pieces are numbered, and what is
    # left is prepared once.
    pieces: list[str] = []

    def numbered(piece: re.Match[str]) -> str:
        pieces.append(piece[0])
        return f"ZZZ{len(pieces)}"

    pattern = _prepared_pattern(_VARYING.sub(numbered, formula), is_array, names)
    return _NUMBERED.sub(lambda found: pieces[int(found[1]) - 1], pattern)


def new_workbook(content: bytes | None = None) -> formualizer.Workbook:
    """An engine workbook, either empty or loaded from the content of an .xlsx file.

    It runs on one thread, since several would only take turns waiting for Python.
    """
    evaluation = formualizer.EvaluationConfig()
    evaluation.enable_parallel = False
    config = formualizer.WorkbookConfig(eval_config=evaluation)
    if content is None:
        return formualizer.Workbook(config=config)
    return formualizer.Workbook.from_bytes(content, config=config)


def register(workbook: formualizer.Workbook, watch: Watch | None = None) -> None:
    """Give a workbook canact's functions, and the ones that `prepare` writes."""

    def run(name: str, whole_columns: str, *arguments: Any) -> Any:
        grids = [from_engine(argument) for argument in arguments]
        if watch:
            watch(name, grids)
        return to_engine(call_on_grids(name, grids, [int(p) for p in whole_columns.split()]))

    answers: dict[str, Any] = {}  # a row of totals may take the same MOD(Codes,10) in every cell

    def each(*arguments: Any) -> Any:
        if (call := repr(arguments)) not in answers:
            answers[call] = _each(*arguments)
        return answers[call]

    for name in FUNCTIONS:
        workbook.register_function(name, partial(run, name, ""))
    workbook.register_function("CANACT_ON_COLUMNS", run)
    workbook.register_function(arrays.EACH, each)
    workbook.register_function("CANACT_FIRST_ERROR", _first_error)
    _register_accents(workbook)


def value_of(workbook: formualizer.Workbook, text: str) -> Grid:
    """The value of a prepared formula that lies in no cell."""
    kept: list[Grid] = []
    # Handing the value to a function takes it whole, with no need for room to spill.
    workbook.register_function("CANACT_KEEP", lambda value: kept.append(from_engine(value)))
    workbook.add_sheet(_PLACE[0])
    workbook.set_formula(*_PLACE, f"=CANACT_KEEP(({text}))")
    own_value = workbook.evaluate_cell(*_PLACE)
    return kept[-1] if kept else from_engine(own_value)


def keeping_reasons(text: str) -> str:
    """The formula rewritten so that an error keeps its reason through SUM and similar functions."""

    def kept(call: Call) -> Call | str:
        inner = ",".join(call.arguments)
        is_aggregate = arrays.plain_name(call.name) in arrays.AGGREGATES
        if is_aggregate and ("CANACT_" in inner or formulas.names_canact(inner)):
            return f"IFERROR({call},CANACT_FIRST_ERROR({call},{inner}))"
        return call

    return formulas.rewrite_calls(text, kept)


def place(workbook: formualizer.Workbook, grid: Grid) -> str:
    """Put values on a sheet of their own, and give their address."""
    sheet = f"values_{len(workbook.sheet_names)}"
    workbook.add_sheet(sheet)
    workbook.set_values_batch(sheet, 1, 1, _engine_rows(grid))
    rows, columns = shape(grid)
    return f"{sheet}!A1" + f":{get_column_letter(columns)}{rows}" * (rows * columns > 1)


def from_engine(value: Any) -> Grid:
    """An engine value as a grid of canact's cells."""
    rows = value if isinstance(value, list) else [[value]]
    return to_grid([[_error(c) if isinstance(c, dict) else c for c in row] for row in rows])


def to_engine(grid: Grid) -> Any:
    """A grid of canact's cells as an engine value."""
    return simplify(_engine_rows(grid))


def fitted(grid: Grid, rows: int, columns: int) -> Grid:
    """Fill a range as an array formula does: repeat a lone row or column, and pad with #N/A."""

    def cell(row: int, column: int) -> Cell:
        row, column = row * (len(grid) > 1), column * (len(grid[0]) > 1)
        inside = row < len(grid) and column < len(grid[0])
        return grid[row][column] if inside else CellError(ErrorCode.NA)

    return [[cell(row, column) for column in range(columns)] for row in range(rows)]


@cache
def is_built_in(name: str) -> bool:
    """Whether the engine has a function of that name."""
    try:
        new_workbook().register_function(arrays.plain_name(name), print)
    except Exception:  # the engine refuses to replace one of its own, with no class of its own
        return True
    return False


@lru_cache(maxsize=4096)
def _prepared_pattern(formula: str, is_array: bool, names: arrays.Names) -> str:
    if not formulas.names_canact(formula):
        return arrays.by_element(formula, is_array=is_array, names=names)
    text = arrays.by_element(formulas.with_plain_calls(formula), is_array=is_array, names=names)
    return formulas.rewrite_calls(text, _prepared_call)


def _prepared_call(call: Call) -> Call:
    if not call.is_canacts:
        return call
    # The engine would pass 0 for a skipped argument.
    arguments = tuple(argument if argument.strip() else '""' for argument in call.arguments)
    whole = [str(i) for i, text in enumerate(arguments) if _WHOLE_COLUMN.fullmatch(text.strip())]
    if whole:
        named = map(formulas.quoted, (call.name, " ".join(whole)))
        return Call("", "CANACT_ON_COLUMNS", (*named, *arguments))
    return call._replace(arguments=arguments)


def _each(name: str, *arguments: Any) -> Any:
    """Call a built-in function once for each element, in a workbook made for the purpose."""
    grids = [from_engine(argument) for argument in arguments]
    if name in _TYPE_TESTS and len(grids) == 1:
        return simplify([[type(cell) is _TYPE_TESTS[name] for cell in row] for row in grids[0]])
    varying = [index for index in range(len(grids)) if index in arrays.SCALAR_ARGUMENTS[name]]
    rows, columns = map(max, zip(*(shape(grids[index]) for index in varying), strict=True))
    elements = transpose([flatten(fitted(grids[index], rows, columns)) for index in varying])

    workbook = new_workbook()
    _register_accents(workbook)
    workbook.add_sheet("each")
    workbook.set_values_batch("each", 1, 2, _engine_rows(elements))
    texts = [
        f"each!{get_column_letter(2 + varying.index(index))}{{0}}"
        if index in varying
        else place(workbook, grid)
        for index, grid in enumerate(grids)
    ]
    call = f"{name}({','.join(texts)})"
    if len(elements) == 1:  # the result may then be a whole row or column
        found = value_of(workbook, call.format(1))
        return to_engine([[_passed_on(cell, elements[0]) for cell in row] for row in found])
    numbers = range(1, len(elements) + 1)
    workbook.set_formulas_batch("each", 1, 1, [[f"={call.format(number)}"] for number in numbers])
    workbook.set_temporal_egress("serial")
    workbook.evaluate_all()
    (values,) = from_engine([[workbook.get_value("each", number, 1) for number in numbers]])
    cells = list(map(_passed_on, values, elements))
    return to_engine([cells[start : start + columns] for start in range(0, len(cells), columns)])


def _register_accents(workbook: formualizer.Workbook) -> None:
    """Replace the built-ins that know the case of no accented letter."""

    def run(compute: Callable[..., Cell], *arguments: Any) -> Any:
        cells = [cell for argument in arguments for cell in flatten(from_engine(argument))]
        if len(cells) != len(arguments):
            return to_engine([[CellError(ErrorCode.VALUE)]])
        error = next((cell for cell in cells if isinstance(cell, CellError)), None)
        return to_engine([[error or compute(*map(_as_text, cells))]])

    ours: dict[str, Callable[..., Cell]] = {
        "UPPER": str.upper,
        "LOWER": str.lower,
        "SEARCH": _search,
    }
    for name, compute in ours.items():
        workbook.register_function(name, partial(run, compute), allow_override_builtin=True)


def _as_text(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    return str(cell).upper() if isinstance(cell, bool) else f"{cell:.15G}"


def _search(sought: str, text: str, start: str = "1") -> Cell:
    """Where a text with the wildcards ? and * starts, in any case. ~ escapes a wildcard."""
    pieces = re.findall(r"~[?*~]|.", sought, re.S)
    pattern = "".join({"?": ".", "*": ".*"}.get(p) or re.escape(p[-1]) for p in pieces)
    skipped = int(float(start or 0)) - 1
    found = 0 <= skipped <= len(text) and re.compile(pattern, re.I | re.S).search(text, skipped)
    return found.start() + 1.0 if found else CellError(ErrorCode.VALUE)


def _first_error(result: Any, *arguments: Any) -> Any:
    given = [cell for argument in arguments for cell in flatten(from_engine(argument))]
    return to_engine([[_passed_on(from_engine(result)[0][0], given)]])


def _passed_on(result: Cell, given: Sequence[Cell]) -> Cell:
    """The result or, if it is an error, the same error among the arguments, with its reason."""
    is_passed_on = isinstance(result, CellError) and result in given
    return given[given.index(result)] if is_passed_on else result


def _error(found: dict[str, str]) -> CellError:
    message = found.get("message") or ""
    origin = message.removeprefix(_OURS) if message.startswith(_OURS) else ""
    return CellError(_CODES.get(found.get("kind", ""), ErrorCode.VALUE), origin=origin)


def _engine_rows(grid: Grid) -> list[list[Any]]:
    def error(cell: CellError) -> dict[str, str]:
        message = _OURS + (cell.reason or cell.origin)
        return {"type": "Error", "kind": _KINDS[cell.code], "message": message}

    return [[error(cell) if isinstance(cell, CellError) else cell for cell in row] for row in grid]
