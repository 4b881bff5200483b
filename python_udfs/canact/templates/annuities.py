"""The annuities workbook: a list of pensioners, valued under MI-2017 and another scale."""

from collections.abc import Sequence
from dataclasses import replace

from canact.language import Language, Text, _
from canact.mortality import Sex
from canact.templates.kit import (
    Book,
    Cells,
    Entry,
    Sheet,
    Value,
    entries,
    fields,
    pages,
    styles,
    words,
)
from canact.templates.kit.answer import ASSUMED, percent, sentence, write_answer
from canact.templates.kit.charts import Axis, Mark, Series, xy_chart
from canact.templates.kit.fields import Field, write_fields
from canact.templates.kit.grid import (
    Column,
    check_column,
    hide_spare_cells,
    hide_spare_rows,
    letters_of,
    when_used,
    widths_of,
    write_growing_grid,
)

TITLE = _("Annuities under two improvement scales")

_ROOM, _CURVE_ROWS = 30, 6
_YEARS, _CHARTED_YEARS = 100, 60
_AGES, _YEARS_AHEAD = range(50, 101, 5), (0, 10, 20, 30)
# Each scale's key in defined names, and the formula that gives the scale.
_SCALES = {"mi": '"MI-2017"', "other": "Other_scale"}

_ABOUT: pages.Sections = {
    pages.WHAT: [
        _(
            "It values a list of pensioners at 1 January, under MI-2017 and under another "
            "improvement scale. Pensions may be joint, deferred, guaranteed, temporary or indexed. "
            "The pensioners and the spot rates that it comes with are invented."
        )
    ],
    pages.HOW: [
        _(
            "1. On Summary, fill in the yellow cells. The other scale may also be a flat rate, "
            "such as 1%. A single spot rate gives a flat curve."
        ),
        _("2. On Pensioners, replace the example with your own list."),
        _(
            "3. Read the totals on Summary, each year's payments on Cash flows, and the improved "
            "death rates on Projected table."
        ),
    ],
    words.METHOD: [
        _(
            "Ages are exact at 1 January. Lives are independent, and deaths are uniform within "
            "each year of age. Spot rates are annual effective rates, on a line between the terms "
            "and flat outside them."
        ),
        _(
            "The guarantee, the term and the indexing run from the end of the deferral. Guaranteed "
            "payments are certain once the pensioner reaches it. The survivor gets a share of any "
            "payment that the pensioner does not get, even after a death during the deferral."
        ),
    ],
    pages.SOURCE: [
        _(
            "MI-2017 and the timing are from the Canadian Institute of Actuaries' report on "
            "mortality improvement (217044). Unless you have imported the official rates, MI-2017 "
            "is canact's reconstruction. CIA2014, CPM2024 and CanMI-2024 are not included."
        )
    ],
}

_SEXES = {Sex.MALE: _("Men"), Sex.FEMALE: _("Women")}
_TABLE_NAMES = {Sex.MALE: "Male_table", Sex.FEMALE: "Female_table"}
_TABLES = [
    Text.join(" ", [table, sex])
    for table in ("CPM2014", "CPM2014 Public", _("CPM2014 Private"))
    for sex in (_("M"), Text.of("F"))
]
_LISTED_SCALE = entries.choice("List_scales", ["CPM-B", "CPM-B1", "CLIFR-2011", "AA", _("none")])
_A_SCALE = replace(
    _LISTED_SCALE,
    rule=(_LISTED_SCALE.rule or {}) | {"error_type": "information"},
    message=_("This is not in the list. A flat rate works too."),
)
_NEEDED = [
    Field("Valuation_year", words.VALUATION_YEAR, entries.whole(1970, 2200), 2026),
    Field("Male_table", _("Table for men"), entries.table(_TABLES), _TABLES[0]),
    Field("Female_table", _("Table for women"), entries.table(_TABLES), _TABLES[1]),
    Field("Multiple", _("Multiple of mortality"), entries.rate(0.1, 20, styles.WHOLE_PERCENT), 1),
    Field("Other_scale", _("Other scale"), _A_SCALE, "CPM-B"),
    Field("Frequency", _("Payments a year"), entries.whole(1, 52), 12),
    Field("Arrears", _("Paid in arrears"), entries.YES_OR_NO, words.NO),
]
_BASE_YEAR = Field("Base_year", _("Base year, if not the tables' own"), entries.whole(1900, 2200))
_CURVE = [(1, 0.03), (5, 0.033), (10, 0.037), (30, 0.042)]
_SETTLED = "Summary_is_filled"  # a hidden cell, which keeps array formulas short
_MORTALITY = 'Multiple,IF(Base_year="","",Base_year)'  # LibreOffice may read an empty cell as 0

_VALUE, _PAYMENTS = _("Present value"), _("Payments")
_PENSIONERS = _("Pensioners")


def build(language: Language) -> bytes:
    book = Book(language, TITLE)
    book.workings[_SETTLED] = f"=COUNTA({','.join(f.name for f in _NEEDED)})={len(_NEEDED)}"
    summary = Sheet(book, words.SUMMARY, [45, 24, 17, 19, 17], wide=False, one_page=True)
    _write_pensioners(book, example_pensioners())
    _write_summary(summary, _write_cash_flows(book))
    _write_projected_table(book)
    return book.finish()


def example_pensioners() -> list[Cells]:
    """The pensioners of an invented plan, which has every form of pension."""

    def survivor(share: float, sex: str, age: int) -> dict[str, Value]:
        return {"share": share, "sex_2": sex, "age_2": age}

    indexed: dict[str, Value] = {"indexing": 0.02}
    rows: list[tuple[str, int, float, dict[str, Value]]] = [
        ("M", 65, 32_400, survivor(0.6, "F", 62) | {"guarantee": 10}),
        ("F", 66, 27_900, survivor(0.6, "M", 69) | {"guarantee": 9}),
        ("F", 61, 21_600, indexed | {"guarantee": 15}),
        ("F", 61, 7_200, {"term": 4}),
        ("M", 71, 45_000, indexed | survivor(1, "F", 70)),
        ("M", 74, 18_300, {"guarantee": 1.5}),
        ("F", 78, 14_700, indexed),
        ("M", 82, 24_000, survivor(0.5, "F", 79)),
        ("F", 87, 9_600, {}),
        ("F", 93, 6_300, {}),
        ("M", 55, 19_500, indexed | {"deferral": 10, "guarantee": 10}),
        ("F", 52, 12_000, survivor(0.6, "F", 54) | {"deferral": 13}),
    ]
    return [
        {"id": f"R-{number:03}", "sex": sex, "age": age, "amount": amount, **form}
        for number, (sex, age, amount, form) in enumerate(rows, start=1)
    ]


def _write_summary(sheet: Sheet, cash_flows: Sheet) -> None:
    book = sheet.book
    sheet.title(TITLE)
    pages.write_mi_2017_source(sheet, 2)
    answer = _("Using {scale} in place of MI-2017 changes the value of the pensions by {share}%.")
    share = percent(book, "Difference_share", 2)
    write_answer(sheet, 4, sentence(book, answer, scale="D6", share=share))
    _write_totals(sheet)
    last = 5 + _CHARTED_YEARS
    series = [Series("B4", f"B6:B{last}"), Series("D4", f"D6:D{last}", Mark.DASHES)]
    years = Axis(_("Years from the valuation"), "0", 0, _CHARTED_YEARS)
    title, axes = _("Expected payments each year"), (years, Axis(number_format="#,##0", low=0))
    xy_chart(sheet, "A12:E27", title, f"G6:G{last}", series, axes, data=cash_flows)

    sheet.write("A29:B29", ASSUMED, styles.HEADING)
    example = {"Company": words.INVENTED, "Unit": words.DOLLARS}
    row = write_fields(sheet, 30, "B", [fields.COMPANY, fields.UNIT, *_NEEDED, _BASE_YEAR], example)
    sheet.write(f"A{row}", words.VALUATION_DATE, styles.CELL)
    first_of_january = '=IF(ISNUMBER(Valuation_year),Valuation_year&"-01-01","")'
    sheet.formula(f"B{row}", first_of_january, styles.CELL | styles.RIGHT, "Valuation_date")
    _write_curve(sheet, 29)
    pages.write_checks_and_about(sheet, row + 2, _ABOUT)


def _write_curve(sheet: Sheet, top: int) -> None:
    sheet.write(f"D{top}:E{top}", _("Spot rates"), styles.HEADING)
    sheet.headings(top + 1, [_("Term, in years"), _("Rate")], "D")
    kinds = entries.number(styles.CENTRED, 0.25, 100), entries.INTEREST
    first, last = top + 2, top + 1 + _CURVE_ROWS
    for column, (letter, entry) in enumerate(zip("DE", kinds, strict=True)):
        for index, row in enumerate(range(first, last + 1)):
            value = _CURVE[index][column] if index < len(_CURVE) else None
            sheet.write(f"{letter}{row}", value, styles.INPUT | entry.style)
        sheet.validate(f"{letter}{first}:{letter}{last}", entry)
    sheet.name("Spot_curve", f"D{first}:E{last}")
    hide_spare_cells(sheet, f"D{first}:E{last}")


def _write_totals(sheet: Sheet) -> None:
    """Write the totals by sex. All but the named ones are rounded so that the table adds up."""
    sheet.write("C5:E5", _VALUE, styles.HEADING)
    sheet.headings(6, [None, _("Yearly pension"), "MI-2017", None, words.DIFFERENCE])
    _write_scale_heading(sheet, "D6", "other")
    money, total = styles.CELL | styles.AMOUNT, styles.TOTAL | styles.AMOUNT
    for letter, key in zip("BCD", ("amount", "value_mi", "value_other"), strict=True):
        values, name = f"Pensioners_{key}", "" if key == "amount" else key.capitalize()
        sheet.formula(f"{letter}7", f"=ROUND({letter}9,0)-{letter}8", money)
        sheet.formula(f"{letter}8", f'=ROUND(SUMIF(Pensioners_sex,"F",{values}),0)', money)
        sheet.formula(f"{letter}9", f"=SUM({values})", total, name)
    for row, label in enumerate([*_SEXES.values(), words.TOTAL], start=7):
        look = total if label is words.TOTAL else money
        sheet.write(f"A{row}", label, look | styles.LEFT)
        sheet.formula(f"E{row}", f"=ROUND(D{row},0)-ROUND(C{row},0)", look)
    sheet.write("A10:D10", _("Difference, as a share"), styles.CELL)
    sheet.formula("E10", '=IF(C9=0,"",D9/C9-1)', styles.CELL | styles.RATE, "Difference_share")

    # A yearly pension is hardly ever under $100 or over $1 million.
    dollars = "AVERAGE(Pensioners_amount)*CHOOSE(MATCH(Unit,List_units,0),1000,1,1000000,NA())"
    sheet.check(
        "B31",
        f"OR({dollars}<100,{dollars}>1000000)",
        _("The average pension is under $100 or over $1 million a year. Check the unit."),
    )
    gaps = (f"ABS(SUM(Flows_value_{key})-Value_{key})>0.000001*Value_{key}" for key in _SCALES)
    sheet.check(
        "C9",
        f"OR({','.join(gaps)})",
        _(
            "The cash flows do not add up to the pensioners' values. Check that every row has its "
            "formulas."
        ),
    )


def _write_scale_heading(sheet: Sheet, cells: str, key: str) -> None:
    if key == "mi":
        sheet.write(cells, "MI-2017", styles.HEADING)
    else:
        is_rate = "IF(ISNUMBER(Other_scale),ABS(Other_scale)<1,FALSE)"
        percent_sign = sheet.book.literal(_("%"))
        as_rate = f"ROUND(100*Other_scale,4)&{percent_sign}"
        sheet.formula(cells, f'=IF({is_rate},{as_rate},Other_scale&"")', styles.HEADING)


def _write_pensioners(book: Book, rows: Sequence[Cells]) -> None:
    columns = [*_descriptions(), *_valuations(book)]
    letters = letters_of(columns)
    sheet = Sheet(book, _PENSIONERS, widths_of(columns), unprinted=1)
    sheet.title(_PENSIONERS)
    sheet.write(f"{letters['deferral']}4:{letters['term']}4", _("Years"), styles.HEADING)
    sheet.write(f"{letters['share']}4:{letters['age_2']}4", _("Survivor"), styles.HEADING)
    for key in _SCALES:
        _write_scale_heading(sheet, f"{letters[f'factor_{key}']}4:{letters[f'value_{key}']}4", key)
    end = write_growing_grid(
        sheet,
        "Pensioners",
        _(
            "Ages are at 1 January. For a pension in payment, give today's yearly amount and what "
            "is left of the guarantee. A blank term is for life."
        ),
        columns,
        rows,
        room=_ROOM,
        note_row=2,
    )
    sheet.name("Pensioners_range", f"{letters['sex']}6:{letters['age_2']}{end - 1}")
    hide_spare_rows(sheet, "Pensioners")
    pages.write_mi_2017_source(sheet, 4)


def _descriptions() -> list[Column]:
    """The input columns. After the identifier, they are in the order of ANNUITY_CASH_FLOWS."""

    def years(least: float) -> Entry:
        return entries.number(styles.CENTRED, least, 100)

    return [
        Column("id", _("Pensioner"), 12, entries.LABEL),
        Column("sex", words.SEX, 6, entries.SEX),
        Column("age", words.AGE, 6, entries.AGE),
        Column("amount", _("Yearly pension"), 11, entries.AMOUNT),
        Column("deferral", _("Deferral"), 9, years(0)),
        Column("guarantee", _("Guarantee"), 11, years(0)),
        Column("term", _("Term"), 7, years(0.05)),
        Column("indexing", _("Indexing"), 11, entries.rate(-0.2, 0.2)),
        Column("share", _("Share"), 8, entries.SHARE),
        Column("sex_2", words.SEX, 6, entries.SEX),
        Column("age_2", words.AGE, 6, entries.AGE),
    ]


def _valuations(book: Book) -> list[Column]:
    is_single = 'AND(COUNTA({sex_2},{age_2})=0,OR({share}=0,{share}=""))'
    is_complete = (
        f"AND(COUNTA({{sex}},{{age}},{{amount}})=3,"
        f"OR({is_single},COUNTA({{share}},{{sex_2}},{{age_2}})=3))"
    )
    first, second = (
        f'IF({{sex{n}}}="F",Female_table,Male_table),{{age{n}}},{{sex{n}}}' for n in ("", "_2")
    )
    form = ",".join(
        f'IF({{{key}}}="","",{{{key}}})' for key in ("deferral", "guarantee", "term", "indexing")
    )
    columns = []
    for key, scale in _SCALES.items():
        basis = f"Valuation_year,Spot_curve,{scale},Frequency,Arrears,{form},{_MORTALITY}"
        single, joint = (
            f"ANNUITY_VALUE({first},{basis})",
            f"ANNUITY_JOINT({first},{second},{{share}},{basis})",
        )
        factor = f"IF(AND({is_complete},{_SETTLED}),IF({is_single},{single},{joint}),NA())"
        columns += [
            Column(f"factor_{key}", _("Factor"), 9, when_used(factor), styles.FACTOR),
            Column(f"value_{key}", _VALUE, 12, when_used(f"{{amount}}*{{factor_{key}}}")),
        ]
    problems = {
        f"NOT({is_complete})": words.INCOMPLETE,
        f"NOT({_SETTLED})": _("Fill in Summary first"),
        "ISERROR({factor_mi}+{factor_other})": words.REFUSED,
    }
    difference = when_used("{value_other}-{value_mi}")
    return [
        *columns,
        Column("difference", words.DIFFERENCE, 10, difference),
        check_column(book, problems, 24),
    ]


def _write_cash_flows(book: Book) -> Sheet:
    sheet = Sheet(book, _("Cash flows"), [8, 16, 17, 16, 17, 14, 9], wide=False)
    sheet.title(_("Expected payments by calendar year"))
    pages.write_mi_2017_source(sheet, 3)
    sheet.headings(
        5, [words.YEAR, *2 * [_PAYMENTS, _VALUE], _("Difference in payments"), _("Years ahead")]
    )
    first, last = 6, 5 + _YEARS
    for (key, scale), (left, right) in zip(_SCALES.items(), (("B", "C"), ("D", "E")), strict=True):
        _write_scale_heading(sheet, f"{left}4:{right}4", key)
        flows = (
            "ANNUITY_CASH_FLOWS(Pensioners_range,Male_table,Female_table,Valuation_year,"
            f"Spot_curve,{_YEARS},{scale},Frequency,Arrears,{_MORTALITY})"
        )
        cells = f"{left}{first}:{right}{last}"
        sheet.array(cells, f"=IF({_SETTLED},{flows},NA())", styles.CELL | styles.AMOUNT)
        sheet.name(f"Flows_{key}", f"{left}{first}:{left}{last}")
        sheet.name(f"Flows_value_{key}", f"{right}{first}:{right}{last}")
    sheet.numbers("G", first, range(_YEARS))
    for row in range(first, last + 1):
        sheet.formula(f"A{row}", f"=Valuation_year+G{row}", styles.INDEX)
        sheet.formula(f"F{row}", f"=D{row}-B{row}", styles.CELL | styles.AMOUNT)
    is_over = f"=SUM($B{first}:$E${last})=0"
    sheet.highlight(f"A{first}:G{last}", is_over, styles.BLANK | {"font_color": "white"})
    sheet.keep_in_view(5, heading_rows=3)
    return sheet


def _write_projected_table(book: Book) -> None:
    name = _("Projected table")
    sheet = Sheet(book, name, [12] * 9, wide=False, one_page=True)
    sheet.title(name, _("Deaths per 1,000 at each age in each calendar year, with the multiple."))
    below = 12 + 2 * len(_AGES)
    pages.write_mi_2017_source(sheet, below - 1)
    places = (4, f"A{below}:D{below + 18}"), (8 + len(_AGES), f"F{below}:I{below + 18}")
    for (top, chart), (sex, label) in zip(places, _SEXES.items(), strict=True):
        sheet.write(f"A{top}", label, styles.SECTION)
        years, first, last = top + 2, top + 3, top + 2 + len(_AGES)
        sheet.write(f"A{years}", words.AGE, styles.HEADING)
        ages = sheet.numbers("A", first, _AGES)
        for (key, scale), letters in zip(_SCALES.items(), ("BCDE", "FGHI"), strict=True):
            left, right = letters[0], letters[-1]
            _write_scale_heading(sheet, f"{left}{top + 1}:{right}{top + 1}", key)
            for letter, ahead in zip(letters, _YEARS_AHEAD, strict=True):
                sheet.formula(f"{letter}{years}", f"=Valuation_year+{ahead}", styles.HEADING)
            life = f'{_TABLE_NAMES[sex]},{ages},"{sex}",{left}{years}:{right}{years}'
            sheet.array(
                f"{left}{first}:{right}{last}",
                f"=IF({_SETTLED},1000*(1-SURVIVAL({life},1,{scale},{_MORTALITY})),NA())",
                styles.CELL | styles.TWO_PLACES,
                f"Projected_{sex.name.lower()}_{key}",
            )
        later = _("{label}, 30 years on")
        xy_chart(
            sheet,
            chart,
            _("{label}: deaths per 1,000", label=label),
            ages,
            [
                Series(later.fill(label="MI-2017"), f"E{first}:E{last}"),
                Series(later.fill(label=_("Other scale")), f"I{first}:I{last}", Mark.DASHES),
                Series(words.VALUATION_YEAR, f"B{first}:B{last}"),
            ],
            (Axis(words.AGE, "0", _AGES[0], _AGES[-1]), Axis(logarithmic=True)),
        )
