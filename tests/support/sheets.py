"""Reading workbooks with openpyxl, which shares no code with canact's own readers and writers."""

import math

import openpyxl


def stored_values(path):
    """Every cell's stored value, by (sheet, address). Empty text and no value are alike."""
    book = openpyxl.load_workbook(path, data_only=True)
    cells = ((sheet.title, cell) for sheet in book for row in sheet.iter_rows() for cell in row)
    return {(name, c.coordinate): c.value for name, c in cells if c.value not in (None, "")}


def error_cells(path):
    book = openpyxl.load_workbook(path, data_only=True)
    cells = ((sheet.title, cell) for sheet in book for row in sheet.iter_rows() for cell in row)
    return [(name, cell.coordinate, cell.value) for name, cell in cells if cell.data_type == "e"]


def differences(first, second):
    """The cells whose stored values differ by more than 1e-9 of their size."""

    def same(a, b):
        numbers = isinstance(a, int | float) and isinstance(b, int | float)
        return math.isclose(a, b, rel_tol=1e-9) if numbers else a == b

    ours, theirs = stored_values(first), stored_values(second)
    pairs = {key: (ours.get(key), theirs.get(key)) for key in ours.keys() | theirs.keys()}
    return {key: pair for key, pair in pairs.items() if not same(*pair)}


def named_cell(book, name, row=0):
    ((sheet, cells),) = book.defined_names[name].destinations
    return book[sheet][cells.partition(":")[0].replace("$", "")].offset(row=row)


def named_value(path, name, row=0):
    return named_cell(openpyxl.load_workbook(path, data_only=True), name, row).value


def formulas(path):
    book = openpyxl.load_workbook(path)
    cells = ((sheet.title, cell) for sheet in book for row in sheet.iter_rows() for cell in row)
    return {
        (name, cell.coordinate): getattr(cell.value, "text", cell.value)
        for name, cell in cells
        if cell.data_type == "f"
    }
