"""Every function gives the same answer in Python, headless, through VBA and in LibreOffice.

The cases come from the catalogue, so a new function joins by itself.
"""

from collections import defaultdict
from itertools import accumulate

import openpyxl
import pytest
import xlsxwriter
from pyopenvba.interpreter import MISSING, VBAArray
from xlsxwriter.utility import xl_rowcol_to_cell

from canact.files.package import Package
from canact.hosts.workbooks.recalculation import recalculate
from canact.udfs import CellError, ErrorCode, call
from canact.udfs.cells import shape, to_grid
from support.cases import MOST_ARGUMENT_ROWS, Cells, all_cases
from support.excel import Excel

CASES = list(all_cases())
RESULT_COLUMN = 40


def expected(case):
    grid = to_grid(call(case.name, *case.values))
    return grid[:1] if case.name == "CANACT_ERRORS" else grid  # each process has its own reasons


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """The cases laid out in workbooks: each one's path, and the first row of each of its cases.

    Blanks are kept apart, as LibreOffice refuses two calls that differ only by a blank and a 0.
    """
    grouped = defaultdict(list)
    for index, case in enumerate(CASES):
        grouped[case.label if case.label.startswith("blank") else "others"].append(index)
    books = {}
    for name, indexes in grouped.items():
        path = tmp_path_factory.mktemp("routes") / f"{name}.xlsx"
        heights = [max(len(expected(CASES[index])), MOST_ARGUMENT_ROWS) for index in indexes]
        books[path] = dict(zip(indexes, accumulate(heights, initial=0), strict=False))
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet("S")
            for index, top in books[path].items():
                case = CASES[index]
                for position, value in case.layout(top)[0].items():
                    sheet.write(*position, f"={value.code}" if type(value) is CellError else value)
                rows, columns = shape(expected(case))
                extent = top, RESULT_COLUMN, top + rows - 1, RESULT_COLUMN + columns - 1
                sheet.write_array_formula(*extent, case.formula(top))
    return books


def results(places, read):
    found = {}
    for index, top in places.items():
        rows, columns = shape(expected(CASES[index]))
        found[index] = [
            [read(top + 1 + r, RESULT_COLUMN + 1 + c) for c in range(columns)] for r in range(rows)
        ]
    return found


@pytest.fixture(scope="module")
def headless(books):
    found = {}
    for path, places in books.items():
        values = recalculate(Package.open(path))
        found |= results(places, lambda *position, values=values: values["S", position])
    return found.__getitem__


@pytest.fixture(scope="module")
def libreoffice(books, office):
    found = {}
    for copy, places in zip(office.convert(*books), books.values(), strict=True):

        def read(row, column, sheet=openpyxl.load_workbook(copy, data_only=True).active):  # noqa: B008
            cell = sheet.cell(row, column)
            if cell.data_type == "e":
                return CellError(ErrorCode(cell.value))
            return "" if cell.value is None else cell.value

        found |= results(places, read)
    return found.__getitem__


@pytest.fixture(scope="module")
def vba(addin, xlwings):
    excel = Excel(addin, xlwings)

    def constant(value):
        if not isinstance(value, list):
            return MISSING if value is None else to_grid(value)[0][0]
        grid = to_grid(value)
        if len(grid) == 1:  # Excel passes a row of constants with one dimension
            return VBAArray([(1, len(grid[0]))], items=grid[0])
        items = [cell for column in zip(*grid, strict=True) for cell in column]
        return VBAArray([(1, len(grid)), (1, len(grid[0]))], items=items)

    def route(index):
        case = CASES[index]
        cells, addresses = case.layout()
        excel.range("A1:AZ10").vba_get("ClearContents")
        for position, value in cells.items():
            entry = f"={value.code}" if type(value) is CellError else value
            entry = f"'{value}" if isinstance(value, str) else entry
            excel.range(xl_rowcol_to_cell(*position)).vba_set("Value", entry)
        arguments = [
            excel.range(address) if isinstance(argument, Cells) else constant(argument)
            for address, argument in zip(addresses, case.arguments, strict=True)
        ]
        return excel.call(case.name, *arguments)[: 1 if case.name == "CANACT_ERRORS" else None]

    return route


@pytest.mark.parametrize("route", ["headless", "vba", "libreoffice"])
@pytest.mark.parametrize("index", range(len(CASES)), ids=[f"{c.name}-{c.label}" for c in CASES])
def test_agrees_with_python(index, route, request):
    case, found = CASES[index], request.getfixturevalue(route)(index)
    if route == "libreoffice" and case.label.startswith("error in a range"):
        # Calc does not call an add-in on a range that holds an error: the whole result is one.
        assert all(isinstance(cell, CellError) for row in found for cell in row)
        return
    assert found == [
        [pytest.approx(cell, rel=1e-12) if isinstance(cell, float) else cell for cell in row]
        for row in expected(case)
    ]
