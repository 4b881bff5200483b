"""A table with one record a row, made of input columns and formula columns."""

from collections.abc import Sequence
from typing import NamedTuple

from canact.language import Text, _
from canact.templates.kit import styles, words
from canact.templates.kit.addresses import area, corners, first_cell, letter_of
from canact.templates.kit.checks import Problems, first_problem
from canact.templates.kit.entries import Entry
from canact.templates.kit.sheet import Cells, Draft, Sheet
from canact.templates.kit.styles import Style

SAME_ARRAY = ""  # a column with this content continues the array formula on its left

_SPARE_ROWS = 10
_WIDEST_NAME = 60


class Column(NamedTuple):
    key: str
    heading: Text | str
    width: float
    # In a formula, {key} stands for that column's cell, and {unused} is true on an empty row.
    content: Entry | str
    style: Style = styles.AMOUNT


def when_used(formula: str) -> str:
    return f'=IF({{unused}},"",{formula})'


def check_column(book: Draft, problems: Problems, width: float = 19) -> Column:
    return Column(
        "check", words.CHECK, width, when_used(first_problem(book, problems)), styles.FLAG
    )


def widths_of(columns: Sequence[Column], rows: Sequence[Cells] = ()) -> list[float]:
    """The columns' widths, with the first one widened to fit the names that it holds."""
    first, *others = columns
    names = [row.get(first.key) for row in rows]
    spellings = (text for n in names for text in (n if isinstance(n, Text) else [str(n or "")]))
    needed = min(1.2 * max(map(len, spellings), default=0), _WIDEST_NAME)
    return [max(first.width, needed), *(column.width for column in others)]


def letters_of(columns: Sequence[Column]) -> dict[str, str]:
    return {column.key: letter_of(index) for index, column in enumerate(columns)}


def write_grid(
    sheet: Sheet, name: str, top: int, columns: Sequence[Column], rows: Sequence[Cells], room: int
) -> int:
    """Write headings on row `top`, name each column `name_key`, and return the next free row."""
    letters = letters_of(columns)
    inputs = [letters[column.key] for column in columns if isinstance(column.content, Entry)]
    first, last = top + 1, top + room
    blank_if_unused = _blank_if_unused(columns)
    sheet.headings(top, [column.heading for column in columns])

    for index, column in enumerate(columns):
        letter = letters[column.key]
        sheet.name(f"{name}_{column.key}", f"{letter}{first}:{letter}{last}")
        sheet.list_columns[f"{letter}{first}:{letter}{last}"] = f"{name}_{column.key}"
        if isinstance(column.content, Entry):
            sheet.validate(f"{letter}{first}:{letter}{last}", column.content)
        end = index
        while end + 1 < len(columns) and columns[end + 1].content == SAME_ARRAY:
            end += 1
        for row in range(first, last + 1):
            if isinstance(column.content, Entry):
                value = rows[row - first].get(column.key) if row - first < len(rows) else None
                sheet.write(f"{letter}{row}", value, styles.INPUT | column.content.style)
            elif column.content != SAME_ARRAY:
                cells = {key: f"{other}{row}" for key, other in letters.items()}
                unused = f"COUNTA({inputs[0]}{row}:{inputs[-1]}{row})=0"
                formula = column.content.format(unused=unused, **cells)
                if end > index:
                    extent = f"{letter}{row}:{letter_of(end)}{row}"
                    sheet.array(extent, formula, styles.CELL | column.style)
                else:
                    sheet.formula(f"{letter}{row}", formula, styles.CELL | column.style)
                    if row - first >= len(rows) and column.key in blank_if_unused:
                        sheet.book.know(sheet.xlsx.name, f"{letter}{row}", "")
    return last + 1


def hide_spare_rows(sheet: Sheet, name: str) -> None:
    """Show only one empty row under what is filled in a grid. Filling it shows the next."""
    columns = [cells for cells, own in sheet.list_columns.items() if own.startswith(f"{name}_")]
    typed = [corners(cells) for cells, __ in sheet.entries if cells in columns]
    (top, left, bottom, __), right = typed[0], typed[-1][3]
    cells = area(top, 0, bottom, corners(columns[-1])[3])
    hide_spare_cells(sheet, area(top, left, bottom, right), cells)


def hide_spare_cells(sheet: Sheet, typed: str, cells: str | None = None) -> None:
    """Show `cells`, by default those of `typed`, down to one row under the last that is typed."""
    top, left, bottom, right = corners(typed)
    from_row_above = f"${letter_of(left)}{top}:${letter_of(right)}${bottom + 1}"
    sheet.highlight(cells or typed, f"=COUNTA({from_row_above})=0", styles.BLANK)


def write_entry_area(sheet: Sheet, cells: str) -> None:
    """Colour cells for a long list, which prints as far as it is filled in and no further."""
    sheet.layout.open_ended = True
    # Empty cells with a colour of their own would print. Filled ones are left for checks to colour.
    sheet.highlight(cells, f"=ISBLANK({first_cell(cells)})", styles.INPUT)


def _blank_if_unused(columns: Sequence[Column]) -> set[str]:
    """The keys of the columns that are certain to be blank on an empty row."""
    keys = {column.key for column in columns if isinstance(column.content, Entry)}
    for column in columns:
        tests = ["{unused}", *(f'{{{key}}}=""' for key in keys)]
        if str(column.content).startswith(tuple(f'=IF({test},"",' for test in tests)):
            keys.add(column.key)
    return keys


def write_growing_grid(
    sheet: Sheet,
    name: str,
    note: Text,
    columns: Sequence[Column],
    rows: Sequence[Cells],
    *,
    room: int = 20,
    second_page: str = "",
    note_row: int = 3,
) -> int:
    """Write a grid that fills its sheet. Its headings are on row 5, and row 4 is left free.

    Args:
        room: The number of rows in a blank grid. A longer grid gets up to ten spare rows, as many
            as fit on its last page.
        second_page: The key of the column that starts the second page of a wide grid.
        note_row: The row for the note, 2 or 3. The other is left free.
    """
    if second_page:
        sheet.print_across(letters_of(columns)[second_page])
    sheet.keep_in_view(5, 1, heading_rows=2)
    sheet.paragraph(
        note_row, _("{note} {more_rows}", note=note, more_rows=words.MORE_ROWS), styles.NOTE
    )
    sheet.headings(5, [column.heading for column in columns])
    on_last_page = sheet.layout.last_row_of_page(5 + len(rows)) - 5
    room = max(room, min(len(rows) + _SPARE_ROWS, on_last_page))
    return write_grid(sheet, name, 5, columns, rows, room)
