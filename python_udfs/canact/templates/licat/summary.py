"""The first page: the requirement, what drove it, what was assumed and what needs attention."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from canact.files.policies.assumed import beside_assumptions
from canact.language import Text, _
from canact.licat import Region
from canact.licat.aggregation import RISKS
from canact.templates.audit import assumed_by
from canact.templates.kit import (
    Book,
    Cells,
    Draft,
    Sheet,
    Style,
    entries,
    fields,
    pages,
    review,
    styles,
    words,
)
from canact.templates.kit.answer import ASSUMED
from canact.templates.kit.charts import Axis, Series, waterfall_chart
from canact.templates.kit.sheet import height_of, lines_needed
from canact.templates.licat import blocks, sets
from canact.templates.licat.cash_flows import RESERVE
from canact.templates.licat.sets import given, unless_missing
from canact.valuation.licat_run import LicatRun

_TOTAL = _("Total requirement, before the scalar")
_K, _DIVERSIFICATION = _("Requirement K"), _("Less: diversification")
_CREDIT_MARKET = _("Credit and market")
_SCOPE = _(
    "OSFI's LICAT (2025). Quebec insurers file under the AMF's own guideline, which canact was not "
    "checked against."
)


class _Line(NamedTuple):
    """A row of the table. It adds up `terms`, which are named rows of blocks, or earlier lines."""

    label: Text
    terms: str  # with a space between them, and a minus sign before one that is taken off
    name: str = ""  # the defined name of its total for all regions
    is_total: bool = False  # whether its terms are earlier lines


def _less(credit: Text) -> Text:
    return _("Less: {credit}", credit=Text(*(one[0].lower() + one[1:] for one in credit)))


_OTHERS = (*(f"ir_{risk}" for risk in RISKS if risk not in blocks.CALCULATED), "pc")
_RISKS = {
    **{
        risk: _Line(RISKS[risk], f"Blocks_{risk}", f"{risk.capitalize()}_requirement")
        for risk in blocks.CALCULATED
    },
    "a": _Line(_CREDIT_MARKET, "Aggregation_a"),
    "others": _Line(
        _("Morbidity, segregated funds, P&C"), " ".join(f"Aggregation_{key}" for key in _OTHERS)
    ),
}
_LINES = {
    **_RISKS,
    "sum": _Line(_("Sum of the risks"), " ".join(_RISKS), is_total=True),
    # The credit as it is used, which cannot take a block's mortality risk below 0.
    "within": _Line(_less(blocks.MORTALITY_CREDIT), "Blocks_mortality -Aggregation_ir_mortality"),
    "u": _Line(blocks.STEPS["u"], "sum -within", "Undiversified_requirement", is_total=True),
    "between": _Line(_("Less: diversification between risks"), "Aggregation_u -Aggregation_k"),
    "k": _Line(_K, "u -between", "Diversified_requirement", is_total=True),
    "par": _Line(_less(blocks.PAR_CREDIT), "Par_credit"),
    "adjustable": _Line(_less(blocks.ADJUSTABLE_CREDIT), "Adjustable_credit"),
    "net": _Line(_("K after the credits"), "k -par -adjustable", is_total=True),
}
_BARS = {  # the waterfall's steps, each with the lines that it adds up
    RISKS["mortality"]: "mortality",
    RISKS["longevity"]: "longevity",
    _("Lapse"): "lapse_sensitive lapse_supported",
    RISKS["expense"]: "expense",
    _CREDIT_MARKET: "a",
    _("Other risks"): "others",
    _DIVERSIFICATION: "-within -between",
    _K: "k",
}

_TOP = 10  # the table's headings
_ROWS = {key: row for row, key in enumerate(_LINES, start=_TOP + 1)}
_TOTAL_ROW = _TOP + len(_LINES) + 2
_CHART = range(_TOTAL_ROW + 2, _TOTAL_ROW + 13)
_REGIONS, _WORKINGS = "CDEFGH", "IJKLMNOPQRS"  # the workings are hidden
_ROW_HEIGHT, _GAP = 14, 6
_PAGE_HEIGHT = 925  # points, at the smallest scale that prints
_CHECKS_PRINTED = 3  # under a run's notes; any others show on screen
_LINE_LENGTH = 152  # characters of prose across the page
_AMOUNT, _BOLD_AMOUNT = styles.CELL | styles.AMOUNT, styles.TOTAL | styles.AMOUNT
_MILLIONS = '[>=1000000]#,##0.0,," M";[>0]#,##0;'


def write_summary(book: Book, run: LicatRun | None, entered: Cells, about: pages.Sections) -> None:
    """`entered` has the values of the yellow cells, by name."""
    widths = [39, 14, *[12.3] * len(_REGIONS), *[0] * len(_WORKINGS)]
    sheet = Sheet(book, words.SUMMARY, widths, wide=False, one_page=True, unprinted=len(_WORKINGS))
    sheet.title(book.title)
    sheet.write("A2", _SCOPE, styles.NOTE)
    identity = [fields.COMPANY, fields.VALUATION_DATE, fields.UNIT]
    fields.write_fields(sheet, 3, "B:C", identity, entered)
    pages.set_heights(sheet, range(3, 6), _ROW_HEIGHT)
    for row in (6, _TOP - 1, _TOTAL_ROW + 1):
        pages.set_heights(sheet, range(row, row + 1), _GAP)
    _write_comparisons(sheet, run, entered)
    _write_answer(sheet)
    _write_regions(sheet)
    _write_table(sheet, entered)
    _write_waterfall(sheet)
    _add_checks(sheet)

    book.checks_row = _write_notes(sheet, run) if run else _CHART.stop
    pages.write_about_below(sheet, book.checks_row + review.LINES + 1, about)
    if run:
        sheet.print_down_to(book.checks_row + _CHECKS_PRINTED)


def _write_comparisons(sheet: Sheet, run: LicatRun | None, entered: Cells) -> None:
    """Write the liabilities, and the 2004 requirement, beside the company's name."""
    book = sheet.book
    labels = _("Best-estimate liability"), RESERVE, _("Mortality by the 2004 formula")
    for row, label in enumerate(labels, start=3):
        sheet.write(f"D{row}:F{row}", label, styles.RIGHT | styles.NOTE | styles.INDENTED)
    unvalued = "COUNT(Sets_face)>COUNT(Sets_pv)"
    total = f"IF({unvalued},{book.literal(sets.MISSING)},SUM(Sets_pv,Annuities_pv))"
    sheet.formula("G3:H3", f"={total}", _AMOUNT, "Best_estimate")
    if run:
        sheet.formula("G4:H4", "=Reserve", _AMOUNT)
    else:
        sheet.input("G4:H4", entries.SIGNED, name="Reserve")
    sheet.input("G5:H5", entries.AMOUNT, entered.get("Capital_2004"), "Capital_2004")


def _write_answer(sheet: Sheet) -> None:
    book, large = sheet.book, styles.TOTAL | {"font_color": styles.NAVY}
    sheet.write("A7", _TOTAL, large | styles.WRAPPED)
    sheet.formula("B7:C7", "=Total_requirement", large | styles.AMOUNT | {"font_size": 16})
    pages.set_heights(sheet, range(7, 8), 28)

    risks, total = f"B{_TOP + 1}:B{_ROWS['others']}", f"B{_ROWS['sum']}"
    largest = f"INDEX({risks.replace('B', 'A')},MATCH(MAX({risks}),{risks},0))"
    driver = (
        f'{book.literal(_("Largest risk: "))}&{largest}&", "&ROUND(100*MAX({risks})/{total},0)&'
        f"{book.literal(_('% of the sum of the risks'))}"
    )
    driver = f'=IF(ISNUMBER({total}),IF({total}>0,{driver},""),"")'
    sheet.formula("D7:H7", driver, styles.INDENTED | styles.WRAPPED)
    is_partial = f"IFERROR(AND({total}>0,B{_ROWS['a']}=0),FALSE)"
    caution = _(
        "No credit or market risk is entered on Aggregation, so K is not yet a whole requirement."
    )
    sheet.formula("A8:H8", f'=IF({is_partial},{book.literal(caution)},"")', styles.ALERT)


def _write_regions(sheet: Sheet) -> None:
    """Head a column with each region that has a requirement, and blank out the other columns."""
    for row in range(_TOP + 1, _TOP + len(Region) + 1):  # a running count of those regions
        region = f"INDEX(List_regions,{row - _TOP})"
        is_used = f"SUMPRODUCT((Blocks_region={region})*(Aggregation_u<>0))>0"
        sheet.formula(f"I{row}", f"=N(I{row - 1})+IF(IFERROR({is_used},TRUE),1,0)")
    counts = f"$I{_TOP + 1}:$I{_TOP + len(Region)}"
    sheet.headings(_TOP, [_("From the risks to the total"), _("All regions")])
    for number, letter in enumerate(_REGIONS, start=1):
        region = f'=IFERROR(INDEX(List_regions,MATCH({number},{counts},0)),"")'
        sheet.formula(f"{letter}{_TOP}", region, styles.HEADING)
    sheet.make_room(_TOP, max(lines_needed(sheet.book.translate(r.label), 13) for r in Region))
    sheet.highlight(f"C{_TOP}:H{_ROWS['net']}", f'=C${_TOP}=""', styles.BLANK)


def _write_table(sheet: Sheet, entered: Cells) -> None:
    book = sheet.book
    for key, line in _LINES.items():
        row, style = _ROWS[key], _BOLD_AMOUNT if line.is_total else _AMOUNT
        sheet.write(f"A{row}", line.label, styles.TOTAL if line.is_total else styles.CELL)
        sheet.formula(f"B{row}", f"={_amount(book, line, 'B')}", style, line.name)
        for letter in _REGIONS:
            amount = f'=IF({letter}${_TOP}="","",{_amount(book, line, letter)})'
            sheet.formula(f"{letter}{row}", amount, style)
    net, operational = f"B{_ROWS['net']}", _TOTAL_ROW - 1
    sheet.write(f"A{operational}", _("Operational risk"), styles.CELL)
    sheet.input(
        f"B{operational}", entries.AMOUNT, entered.get("Operational_risk"), "Operational_risk"
    )
    sheet.write(f"A{_TOTAL_ROW}", _TOTAL, styles.TOTAL)
    total = given(book, net, f"{net}+Operational_risk")
    sheet.formula(f"B{_TOTAL_ROW}", f"={total}", _BOLD_AMOUNT, "Total_requirement")
    sheet.name("Summary_table", f"A{_TOP}:H{_TOTAL_ROW}")
    pages.set_heights(sheet, range(_TOP + 1, _TOTAL_ROW + 1), _ROW_HEIGHT)
    credit = "Blocks_mortality_credit"
    book.workings["Mortality_credit"] = "=" + unless_missing(book, "1", credit, f"SUM({credit})")


def _amount(book: Draft, line: _Line, letter: str) -> str:
    """The formula of a line in one column. Column B takes every block, whatever its region."""
    if line.is_total:
        cells = {key: f"{letter}{row}" for key, row in _ROWS.items()}
        needed = ",".join(cells[key.lstrip("-")] for key in line.terms.split())
        return given(book, needed, _added(line.terms, cells))
    names = [name.lstrip("-") for name in line.terms.split()]
    rows = f"{names[0].partition('_')[0]}_region={letter}${_TOP}"
    if letter == "B":
        rows, sums = "1", {name: f"SUM({name})" for name in names}
    else:
        sums = {name: f"SUMPRODUCT(--({rows}),{name})" for name in names}
    return unless_missing(book, rows, names[-1], _added(line.terms, sums))


def _added(terms: str, formulas: Mapping[str, str]) -> str:
    signed = (
        f"-{formulas[term[1:]]}" if term.startswith("-") else f"+{formulas[term]}"
        for term in terms.split()
    )
    return "".join(signed).removeprefix("+")


def _write_waterfall(sheet: Sheet) -> None:
    """Chart the steps that are not 0, side by side in the middle of the chart.

    Columns J to M have each step's name, amount, lower end and number among those that are drawn.
    Columns N to S have each bar's step, name, base, total, rise and fall.
    """
    first, last = _TOP + 1, _TOP + len(_BARS)
    cells = {key: f"B{row}" for key, row in _ROWS.items()}
    names, amounts, bases, numbers = (f"{letter}${first}:{letter}${last}" for letter in "JKLM")
    for row, (label, terms) in enumerate(_BARS.items(), start=first):
        sheet.write(f"J{row}", label)
        step, place = f"N{row}", f"{row - _TOP}-INT(({len(_BARS)}-M${last})/2)"
        amount = f"INDEX({amounts},{step})"
        formulas = [
            f"IF(ISNUMBER(Diversified_requirement),{_added(terms, cells)},0)",
            "0" if row == last else f"SUM(K${_TOP}:K{row})-MAX(K{row},0)",
            f"N(M{row - 1})+IF(ABS(K{row})>0.000001,1,0)",
            f"IF({place}<1,0,IFERROR(MATCH({place},{numbers},0),0))",
            f'IF({step}=0," ",INDEX({names},{step}))',
            f"IF({step}=0,0,INDEX({bases},{step}))",
            f"IF({step}={len(_BARS)},K${last},0)",
            f"IF(OR({step}=0,{step}={len(_BARS)}),0,MAX({amount},0))",
            f"IF({step}=0,0,MAX(-{amount},0))",
        ]
        for letter, formula in zip("KLMNOPQRS", formulas, strict=True):
            sheet.formula(f"{letter}{row}", f"={formula}")
    series = {"P": _("Running total"), "Q": _K, "R": _("Risk"), "S": _DIVERSIFICATION}
    waterfall_chart(
        sheet,
        f"A{_CHART[0]}:H{_CHART[-1]}",
        _("From the separate risks down to K"),
        f"O{first}:O{last}",
        [Series(name, f"{letter}{first}:{letter}{last}") for letter, name in series.items()],
        (Axis(), Axis(number_format=f"{_MILLIONS}0", low=0)),
        amounts=_MILLIONS,
    )


def _add_checks(sheet: Sheet) -> None:
    sheet.check(
        f"B{_ROWS['lapse_sensitive']}",
        "AND(SUMPRODUCT(--(MOD(Sets_code,2)=1))>0,SUM(Lapses_block_number)=0)",
        _("There is individual life insurance, but Lapses is empty, so K has no lapse risk."),
    )
    sheet.check(
        f"B{_ROWS['expense']}",
        "AND(SUM(Sets_code,Annuities_code)>0,SUM(Expenses_block_number)=0)",
        _("There is business, but Expenses is empty, so K has no expense risk."),
    )


def _write_notes(sheet: Sheet, run: LicatRun) -> int:
    """Write what the run assumed, and the warnings that fit on the page. Returns the next row."""

    def height(text: Text) -> float:
        return height_of(lines_needed(sheet.book.translate(text), _LINE_LENGTH))

    def write(top: int, heading: Text, texts: Sequence[Text], style: Style) -> int:
        sheet.write(f"A{top}", heading, styles.SECTION)
        for row, text in enumerate(texts, start=top + 1):
            sheet.paragraph(row, text, style)
            pages.set_heights(sheet, range(row, row + 1), height(text))
        return top + len(texts) + 1

    row = write(_CHART.stop, ASSUMED, assumed_by(run), styles.PLAIN)
    sheet.name("Run_assumed", f"A{row - 1}")
    warnings = [*run.not_given, *map(beside_assumptions, run.warnings)]
    if not warnings:
        return row
    room = (
        _PAGE_HEIGHT - sheet.layout.height(range(1, row + 1)) - (_CHECKS_PRINTED + 2) * height_of(1)
    )
    shown = []
    for warning in warnings:
        if height(warning) <= room:
            shown.append(warning)
            room -= height(warning)
    if more := len(warnings) - len(shown):
        shown.append(_("More warnings are on Audit: {count}.", count=more))
    sheet.shows_warnings = True
    return write(row, _("What needs attention"), shown, styles.ALERT)
