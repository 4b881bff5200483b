"""A table of like rows: yellow columns to fill, and formula columns that follow them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name

from canact.language import Text
from canact.templates import styles
from canact.templates.kit import Entry, Sheet, Value
from canact.templates.styles import Style

SAME_ARRAY = ""  # as a formula: the column continues the array formula on its left


class Column(NamedTuple):
    key: str
    heading: Text | str
    width: float
    content: Entry | str  # in a formula, {key} is that column's cell and {unused} an empty row
    style: Style = styles.AMOUNT


def write_grid(
    sheet: Sheet,
    name: str,
    top: int,
    columns: Sequence[Column],
    rows: Sequence[Mapping[str, Value]],
    spare_rows: int,
) -> int:
    """Write headings on row `top`, name each column `name_key`, and return the next free row."""
    letters = {column.key: xl_col_to_name(index) for index, column in enumerate(columns)}
    inputs = [letters[column.key] for column in columns if isinstance(column.content, Entry)]
    first, last = top + 1, top + len(rows) + spare_rows
    sheet.headings(top, [column.heading for column in columns])
    sheet.xlsx.freeze_panes(top, 0)
    sheet.xlsx.repeat_rows(top - 1)

    for index, column in enumerate(columns):
        letter = letters[column.key]
        sheet.name(f"{name}_{column.key}", f"{letter}{first}:{letter}{last}")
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
                    extent = f"{letter}{row}:{xl_col_to_name(end)}{row}"
                    sheet.array(extent, formula, styles.CELL | column.style)
                else:
                    sheet.formula(f"{letter}{row}", formula, styles.CELL | column.style)
    return last + 1
