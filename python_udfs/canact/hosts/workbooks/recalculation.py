"""The value of every formula in a workbook, from the headless engine."""

from typing import Any

import formualizer

from canact.errors import CanactError
from canact.files.package import Package
from canact.files.xlsx import WORKBOOK
from canact.hosts import headless
from canact.hosts.workbooks.worksheet import Position, worksheets
from canact.udfs.cells import Cell, CellError, ErrorCode
from canact.udfs.formulas import calls_canact

Values = dict[tuple[str, Position], Cell]  # by sheet name and position


def recalculate(package: Package) -> Values:
    copy = Package(package.to_bytes(), package.name)
    for name in copy.xml(WORKBOOK).iterfind(".//{*}definedName"):
        name.text = headless.prepare(name.text or "")
    wanted = []
    for sheet in worksheets(copy):
        for formula in sheet.formulas():
            # The engine knows only arrays that spill. So empty each range, and size the result.
            for position in formula.positions:
                sheet.store(position, None)
                wanted.append((sheet.name, position))
            if text := formula.element.text:
                text = headless.prepare(text)
                if (is_array := formula.element.get("t") == "array") or calls_canact(text):
                    text = f"CANACT_FIT({text},{len(formula.rows)},{len(formula.columns)})"
                if is_array:
                    formula.element.attrib.clear()
                formula.element.text = text

    try:
        engine = formualizer.Workbook.from_bytes(copy.to_bytes())
        engine.set_temporal_egress("serial")
        headless.register(engine)
        engine.register_function("CANACT_FIT", _fit)
        engine.evaluate_all()
    except Exception as error:  # the engine's failures share no class
        raise CanactError(f"{package.name} cannot be recalculated here ({error})") from error
    return {
        (sheet, position): headless.from_engine(engine.get_value(sheet, *position))[0][0]
        for sheet, position in wanted
    }


def _fit(value: Any, rows: float, columns: float) -> Any:
    """Fill a range as an array formula does: repeat a lone row or column, and pad with #N/A."""
    grid = headless.from_engine(value)

    def cell(row: int, column: int) -> Cell:
        row, column = row * (len(grid) > 1), column * (len(grid[0]) > 1)
        if row >= len(grid) or column >= len(grid[0]):
            return CellError(ErrorCode.NA)
        return 0.0 if grid[row][column] is None else grid[row][column]

    return headless.to_engine([[cell(r, c) for c in range(int(columns))] for r in range(int(rows))])
