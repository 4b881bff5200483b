"""Speed in the sheet: single cells and templates in LibreOffice, ranges, and the first answer."""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
import xlsxwriter
from measure import Ratio, process_cost, seconds, side_by_side

from canact.hosts import ASSETS
from canact.hosts.install import libreoffice
from canact.hosts.install.machine import Machine
from canact.hosts.libreoffice import extension
from canact.udfs import CellError, call
from canact.udfs.cells import cell_types, to_grid

SINGLE_CELLS, RANGE_CELLS = 10_000, 100_000
WORKBOOKS = Path(__file__).parents[1] / "workbooks"
OFFICE_PYTHON = "/usr/bin/python3"  # the one that has python3-uno

# The baseline: the same functions, given the same arguments, return 0 inside LibreOffice.
IDLE_ADDIN = """
import json

class AddIn:
    def __init__(self, settings_file, locale):
        self.functions = json.loads(settings_file.read_text())["functions"]

    def methods(self):
        return {function["method"]: lambda *arguments: ((0.0,),) for function in self.functions}
"""
FIRST_ANSWER = {
    "Excel's server": (
        "from canact.hosts.excel import server; assert server.MI_2017(60.0, 2018.0, 'M')[0][3] > 0"
    ),
    "LibreOffice's worker": (
        "from canact.hosts.libreoffice.worker import answer; "
        "assert answer(dict(name='MI_2017', arguments=[60.0, 2018.0, 'M'], reasons={}))[0][0] > 0"
    ),
}

SPOILERS: dict[str, Callable[[float], Any]] = {
    "blank": lambda value: None,
    "text": lambda value: "n/a",
    "out of range": lambda value: -value,
}

Timer = Callable[[Path], float]


def ratios(folder: Path) -> Iterator[Ratio]:
    yield from ranges()
    yield from spoiled_ranges()
    yield from first_answers()
    if not shutil.which("soffice"):
        raise SystemExit("the other figures of this benchmark need LibreOffice")
    idle_source = shutil.copytree(ASSETS / "libreoffice", folder / "idle" / "libreoffice")
    (idle_source / "pythonpath" / "canact_calc" / "addin.py").write_text(IDLE_ADDIN)
    with calc(folder / "a", ASSETS) as real, calc(folder / "b", folder / "idle") as idle:
        yield from single_cells(folder, real, idle)
        yield whole_columns(folder, real, idle)
        yield from templates(real)


def arguments(count: int) -> dict[str, list[list[Any]]]:
    """For each function, `count` values of each argument."""
    random = np.random.default_rng(2017)

    def between(*bounds: tuple[float, float]) -> list[list[Any]]:
        return [random.uniform(low, high, count).tolist() for low, high in bounds]

    ages_and_years = np.floor(between((1, 121), (1970, 2060))).tolist()
    return {
        "MI_2017": [*ages_and_years, random.choice(["M", "F"], count).tolist()],
        "DTE2_REVISED": between((0.002, 0.004), (0.001, 0.002), (0.5, 0.9), (0.01, 0.1), (0.5, 1)),
        "CAPITAL_VOL": between((1e3, 1e6), (1, 3), (1e6, 1e7), (1e7, 1e8)),
    }


def ranges() -> Iterator[Ratio]:
    """The baseline turns each range given into an array, and the result's array into rows."""
    for name, values in arguments(RANGE_CELLS).items():
        singles = [column[0] for column in values]
        first = 2 if name == "DTE2_REVISED" else 0  # a range of its rates is one run-off
        columns = [[[value] for value in column] for column in values[first:]]
        across = [values[first + 1][:100]]
        layouts = {
            "a column": [columns[0]],
            "a row": [[values[first]]],
            "a column each": columns,
            "a column by a row": [columns[0][: RANGE_CELLS // 100], across],
        }
        for layout, grids in layouts.items():
            given = [*singles[:first], *grids, *singles[first + len(grids) :]]
            result = to_grid(call(name, *given))
            if CellError in cell_types(result):
                raise SystemExit(f"{name} gave an error on {layout}")
            # A column by a row has few cells going in, so there the result goes both ways.
            cells = [result] if layout == "a column by a row" else grids
            took, baseline = side_by_side(
                partial(seconds, partial(call, name, *given), 1),
                partial(seconds, partial(there_and_back, cells, np.array(result)), 1),
            )
            label = f"{name}, {RANGE_CELLS:,} cells, {layout} / NumPy and back"
            yield compared(label, took, baseline, at_most=3)


def spoiled_ranges() -> Iterator[Ratio]:
    """A tenth of a column's cells, taken at random, against the same column clean."""
    random = np.random.default_rng(19)
    for name, values in arguments(RANGE_CELLS).items():
        varied = 2 if name == "DTE2_REVISED" else 0
        given: list[Any] = [column[0] for column in values]

        def run(
            column: list[list[Any]], name: str = name, at: int = varied, given: Any = given
        ) -> float:
            return seconds(partial(call, name, *given[:at], column, *given[at + 1 :]), 1)

        clean = [[value] for value in values[varied]]
        is_spoiled = random.random(RANGE_CELLS) < 0.1
        for label, spoil in SPOILERS.items():
            pairs = zip(values[varied], is_spoiled, strict=True)
            column = [[spoil(value) if spoiled else value] for value, spoiled in pairs]
            took, baseline = side_by_side(partial(run, column), partial(run, clean))
            title = f"{name}, {RANGE_CELLS:,} cells, a tenth {label} / clean"
            yield compared(title, took, baseline, at_most=2)


def there_and_back(grids: list[Any], result: np.ndarray) -> None:
    for grid in grids:
        np.array(grid)
    result.tolist()


def first_answers() -> Iterator[Ratio]:
    def process_seconds(code: str) -> float:
        return process_cost(["-c", code]).seconds

    for host, code in FIRST_ANSWER.items():
        took, baseline = side_by_side(
            partial(process_seconds, code), partial(process_seconds, "import xlwings")
        )
        yield compared(f"First MI_2017 from {host} / import xlwings", took, baseline, at_most=1.5)


def single_cells(folder: Path, real: Timer, idle: Timer) -> Iterator[Ratio]:
    def measured(label: str, name: str, columns: list[list[Any]]) -> Ratio:
        path = write_calls(folder / f"{label}.xlsx", name, columns)
        took, baseline = side_by_side(partial(real, path), partial(idle, path))
        title = f"{label}, {SINGLE_CELLS:,} cells in Calc / an add-in that returns 0"
        return compared(title, took, baseline, at_most=3)

    values = arguments(SINGLE_CELLS)
    for name, columns in values.items():
        yield measured(name, name, columns)
    ages, *others = values["MI_2017"]
    # On a 0 the extension reads the sheet, to tell it from an empty cell.
    yield measured("MI_2017 with zeros", "MI_2017", [[age - 1 for age in ages], *others])
    # It cannot read ahead where an argument is itself a formula.
    yield measured("MI_2017 on formulas", "MI_2017", [[f"={age}" for age in ages], *others])


def whole_columns(folder: Path, real: Timer, idle: Timer) -> Ratio:
    with xlsxwriter.Workbook(path := folder / "columns.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("J1", ["q", *np.linspace(0.001, 0.1, 100)])
        sheet.write_column("K1", ["Benefit", *np.linspace(1e4, 1e6, 100)])
        sheet.write("A1", "=CAPITAL_SD(J:J,K:K)")
    took, baseline = side_by_side(partial(real, path), partial(idle, path))
    title = "CAPITAL_SD(J:J,K:K) on 100 rows in Calc / an add-in that returns 0"
    return compared(title, took, baseline, at_most=2)


def write_calls(path: Path, name: str, columns: list[list[Any]]) -> Path:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for row, values in enumerate(zip(*columns, strict=True), start=1):
            references = ",".join(f"{letter}{row}" for letter in "BCDEF"[: len(values)])
            sheet.write_row(f"A{row}", [f"={name}({references})", *values])
    return path


def templates(real: Timer) -> Iterator[Ratio]:
    for path in sorted(WORKBOOKS.glob("*.en.xlsx")):
        took = min(real(path) for _ in range(3))
        yield Ratio(f"{path.name} recalculated in LibreOffice, seconds", took)


@contextmanager
def calc(folder: Path, assets: Path) -> Iterator[Timer]:
    """A LibreOffice with its own profile, whose extension is built from `assets`."""
    environ = os.environ | {
        "PATH": f"{Path(OFFICE_PYTHON).parent}{os.pathsep}{os.environ['PATH']}",
        "UserInstallation": (folder / "profile").as_uri(),
        "UNO_SHARED_PACKAGES": (folder / "shared").as_uri(),
    }
    with patch.object(extension, "ASSETS", assets):
        libreoffice.install(Machine(python=Path(sys.executable), environ=environ))
    command = [OFFICE_PYTHON, "-I", str(Path(__file__).with_name("calc_timer.py"))]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environ, text=True) as timer:

        def recalculate(path: Path) -> float:
            assert timer.stdin and timer.stdout
            own = folder / path.name  # LibreOffice locks what it opens
            print(own if own.exists() else shutil.copy(path, own), file=timer.stdin, flush=True)
            took, errors = timer.stdout.readline().split()
            if int(errors):
                raise SystemExit(f"{path.name} shows an error in LibreOffice")
            return float(took)

        yield recalculate


def compared(name: str, took: float, baseline: float, at_most: float) -> Ratio:
    detail = f"{1000 * took:.1f} ms / {1000 * baseline:.1f} ms"
    return Ratio(name, took / baseline, at_most=at_most, detail=detail)
