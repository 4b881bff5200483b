"""The form itself: the four types of product, line by line as in annex F."""

from collections.abc import Iterator
from typing import NamedTuple

from canact.capital.groups import Coverage, Line
from canact.language import Text
from canact.templates import kit, styles
from canact.templates.capital_final import wording as w
from canact.templates.capital_final.groups import row_code
from canact.templates.capital_final.inputs import Cells, Inputs

_LETTERS = dict(
    zip(
        ("a", "b", "c", "lives", "years", "naar", "face", "volatility", "catastrophe", "check"),
        "CDEFGHIJKL",
        strict=True,
    )
)
_HEADINGS: list[Text | str] = [
    *("", "", "A", "B", "C", w.LIVES, Text("Guarantee (years)", "Garantie (années)")),
    *(w.NAAR, w.FACE, w.VOLATILITY, w.CATASTROPHE, w.CHECK),
]
_KINDS = [
    (True, "adjustable", Text("a) Adjustable", "a) Rajustable")),
    (False, "other", Text("b) Other", "b) Autre")),
]
_COMPONENTS = {
    "volatility": "IF({unused},0,CAPITAL_VOL({a},{b},{naar},{face}))",
    "catastrophe": f"IF({{unused}},0,{w.CATASTROPHE_CALL})",
}


class Row(NamedTuple):
    key: str
    label: Text
    cells: dict[str, kit.Entry | str]  # in a formula, {key} is on this row and {base[key]} above
    counted: bool = True


def type_name(line: Line, coverage: Coverage) -> str:
    """With _volatility, _catastrophe or _naar, the defined name of that type's total."""
    return f"{line.title()}_{coverage}"


def write(book: kit.Book, inputs: Inputs) -> None:
    widths = [14, 37, 14, 7, 15, 11, 11, 19, 19, 15, 15, 18]
    sheet = kit.Sheet(book, Text("Form", "Formulaire"), widths)
    sheet.title(Text("Individual and group life", "Vie individuelle et collective"))
    sheet.headings(3, _HEADINGS)
    sheet.xlsx.freeze_panes(3, 2)
    sheet.xlsx.fit_to_pages(1, 1)
    number = 4
    for (line, coverage), title in w.TYPES.items():
        sheet.write(f"A{number}", title, styles.SECTION)
        counted = []
        for adjustable, key, kind in _KINDS:
            sheet.write(f"A{number + 1}", kind)
            for row in _rows(line, coverage, adjustable):
                number += 1
                name = f"{type_name(line, coverage)}_{key}_{row.key}"
                _write_row(sheet, number, row, name, adjustable, inputs.form_rows.get(name, {}))
                counted += [number] * row.counted
        _write_total(sheet, number + 1, counted, type_name(line, coverage))
        number += 3
    sheet.name("Form_check", f"L4:L{number - 2}")


def _rows(line: Line, coverage: Coverage, adjustable: bool) -> Iterator[Row]:
    yield _seriatim(row_code(line, coverage, adjustable))
    if line == Line.GROUP:
        label = Text("Non-seriatim: own contracts", "Non seriatim : contrats autonomes")
        basic = Text("Non-seriatim", "Non seriatim")
        yield Row(
            "estimate", basic if coverage == Coverage.BASIC else label, _estimated(adjustable)
        )
    if coverage == Coverage.ACCIDENTAL:
        known: dict[str, kit.Entry | str] = {"a": w.AMOUNT, "b": w.FACTOR, "c": w.AMOUNT}
        known |= {"lives": w.AMOUNT, "naar": w.AMOUNT, "face": w.AMOUNT, **_COMPONENTS}
        label = Text("Comparison: basic cover, seriatim", "Comparaison : base, seriatim")
        yield Row("base", label, known, counted=False)
        yield _scaled("scaled")
        if line == Line.GROUP:
            label = Text(
                "Comparison: basic cover, non-seriatim", "Comparaison : base, non seriatim"
            )
            yield Row("estimated_base", label, _estimated(adjustable), counted=False)
            yield _scaled("estimated_scaled")


def _seriatim(code: int) -> Row:
    """Several groups on one row: A and volatility by root sum of squares, and B implied."""

    def total(*keys: str) -> str:
        return f"SUMPRODUCT(--(Groups_row={code}),{','.join(f'Groups_{key}' for key in keys)})"

    cells: dict[str, kit.Entry | str] = {
        "b": 'IF({a}*{naar}>0,{volatility}/CAPITAL_VOL({a},1,{naar},{face}),"")',
        **{key: f"SQRT({total(key, key)})" for key in ("a", "volatility")},
        **{key: total(key) for key in ("c", "lives", "naar", "face", "catastrophe")},
    }
    label = Text("Seriatim (Groups, row {})", "Seriatim (Groupes, ligne {})")
    return Row("seriatim", label.fill(code), cells)


def _estimated(adjustable: bool) -> dict[str, kit.Entry | str]:
    guaranteed = 'IF({years}="",NA(),CAPITAL_GROUP_B({years}))'
    return {
        "a": 'IF({unused},"",CAPITAL_GROUP_SD({c},{lives}))',
        "b": f'IF({{unused}},"",{"CAPITAL_GROUP_B(0,TRUE)" if adjustable else guaranteed})',
        **dict.fromkeys(("c", "lives", "naar", "face"), w.AMOUNT),
        **({} if adjustable else {"years": w.YEARS}),
        **_COMPONENTS,
    }


def _scaled(key: str) -> Row:
    cells: dict[str, kit.Entry | str] = {
        "naar": w.AMOUNT,
        "volatility": "IF({unused},0,CAPITAL_ADD_VOL({base[volatility]},{naar},{base[naar]}))",
        "catastrophe": "IF({unused},0,CAPITAL_ADD_CAT({base[catastrophe]},{naar},{base[naar]}))",
    }
    return Row(
        key,
        Text("    AD&D scaled from the row above", "    DMA déduite de la ligne précédente"),
        cells,
    )


def _write_row(
    sheet: kit.Sheet, number: int, row: Row, name: str, adjustable: bool, values: Cells
) -> None:
    book = sheet.book
    cells = {key: f"{letter}{number}" for key, letter in _LETTERS.items()}
    base = {key: f"{letter}{number - 1}" for key, letter in _LETTERS.items()}
    yellow = [cells[key] for key, content in row.cells.items() if isinstance(content, kit.Entry)]
    context = {"unused": f"COUNTA({','.join(yellow)})=0", "adjustable": str(adjustable).upper()}
    look = styles.CELL | (styles.PLAIN if row.counted else styles.NOTE | {"italic": True})

    contents = dict(row.cells)
    if yellow:
        above = f'IF({{naar}}>{{face}},{book.literal(w.NAAR_ABOVE_FACE)},"")'
        otherwise = above if "face" in contents else '""'
        contents["check"] = f"IF(ISERROR({{volatility}}),{book.literal(w.INCOMPLETE)},{otherwise})"
    sheet.write(f"B{number}", row.label, look)
    for key, cell in cells.items():
        content = contents.get(key)
        if isinstance(content, kit.Entry):
            sheet.input(cell, content, values.get(key))
            sheet.name(f"{name}_{key}", cell)
        elif content:
            style = {"b": styles.FACTOR, "check": styles.FLAG}.get(key, styles.AMOUNT)
            sheet.formula(cell, "=" + content.format(base=base, **cells, **context), look | style)
        else:
            sheet.write(cell, None, styles.CELL if key == "check" else styles.UNUSED)


def _write_total(sheet: kit.Sheet, number: int, counted: list[int], name: str) -> None:
    sheet.write(f"A{number}:G{number}", w.TOTAL, styles.TOTAL)
    for key in ("face", "check"):
        sheet.write(f"{_LETTERS[key]}{number}", None, styles.TOTAL)
    for key, total in (
        ("naar", "SUM({})"),
        ("volatility", "SQRT(SUMSQ({}))"),
        ("catastrophe", "SUM({})"),
    ):
        letter = _LETTERS[key]
        formula = "=" + total.format(",".join(f"{letter}{row}" for row in counted))
        sheet.formula(f"{letter}{number}", formula, styles.TOTAL | styles.AMOUNT)
        sheet.name(f"{name}_{key}", f"{letter}{number}")
