"""A form's first page: the capital, what drove it, what was assumed and what needs attention."""

import re
from collections.abc import Callable, Sequence
from itertools import zip_longest

from canact.language import Text, _
from canact.templates.capital.form import Inputs
from canact.templates.kit import Book, Sheet, down, fields, pages, styles, words
from canact.templates.kit.answer import ASSUMED
from canact.templates.kit.checks import CHECK_ROWS, first_problem, write_checks, write_flag_count

WARNING_ROWS = 12  # for a run's warnings, hidden while empty
ASSUMED_ROWS = 6  # and for what it assumed, with room for runs that are added to it

NET = _("Net capital for life insurance")
GROSS = _("Gross capital for life insurance")

# It writes a table from the given row, in columns A to F, and returns the next free row.
Table = Callable[[Sheet, int], int]

_LARGEST = 5  # groups that are named
_BEFORE_FILING = _("Enter {entry} before you file: every page shows it.")
_UNIDENTIFIED = {
    'Company=""': _BEFORE_FILING.fill(entry=_("the company")),
    'Valuation_date=""': _BEFORE_FILING.fill(entry=_("the valuation date")),
}
_HAS_FIGURES = "IFERROR(Gross_capital<>0,TRUE)"
_START = _("Start with the yellow cells below, then Groups. Instructions are at the foot.")
_HEADLINE = styles.TOTAL | styles.TITLE


def write_summary(
    book: Book,
    inputs: Inputs,
    about: pages.Sections,
    capital: Table,
    contribution: str,
    settings: Sequence[fields.Field] = (),
) -> None:
    """`contribution` is an array formula for each row of Groups' part of gross capital."""
    sheet = Sheet(book, words.SUMMARY, [31, 29, 16, 18, 16, 18, 0], wide=False, unprinted=1)
    sheet.title(book.title)
    sheet.write("A4:D4", NET, _HEADLINE)
    sheet.formula("E4:F4", "=Net_capital", _HEADLINE | styles.AMOUNT)
    pages.set_heights(sheet, range(4, 5), 28)
    sheet.formula("A5", f'=IF({_HAS_FIGURES},"",{book.literal(_START)})', styles.NOTE)
    row = _write_largest(sheet, capital(sheet, 6) + 1, contribution)

    sheet.write(f"A{row + 1}", ASSUMED, styles.SECTION)
    identity = [fields.COMPANY, fields.VALUATION_DATE, fields.UNIT]
    row = fields.write_fields(sheet, row + 2, "C:F", [*identity, *settings], inputs.cells)
    for cell, name in ((f"A{row}", "Run_notice"), (f"G{row}", "Run_rates")):  # G is for the banner
        sheet.write(cell, inputs.cells.get(name), styles.NOTE)
        sheet.name(name, cell)
    row = _write_lines(sheet, row + 1, "Run_assumed", inputs.assumed, ASSUMED_ROWS, styles.NOTE)
    pages.write_about_below(sheet, _write_findings(sheet, row + 1, inputs.warnings), about)


def _write_largest(sheet: Sheet, top: int, contribution: str) -> int:
    """Rank the groups by their part of gross capital. Column G finds each one's row of Groups."""
    sheet.write(f"A{top}", _("The largest groups with policy data"), styles.SECTION)
    part = _("Part of gross capital")
    sheet.headings(top + 1, [words.PRODUCT, _("Kind"), words.LIVES, words.NAAR, _("Share"), part])
    ranked = f"IFERROR(({contribution})*(ROW(Groups_row)/1E+12-1),0)"  # the row breaks ties
    for rank, row in enumerate(range(top + 2, top + 2 + _LARGEST), start=1):
        # MATCH on the amounts themselves would take two close ones for equal in some engines.
        nth = f"SMALL({ranked},{rank})"
        found = f'=IF({nth}<0,MATCH(1,IF({ranked}={nth},1,0),0),"")'
        sheet.array(f"G{row}:G{row}", found)
        cells = {
            "A": ('INDEX(Groups_product,#)&""', {"shrink": True}),
            "B": ('INDEX(Groups_line,#)&" - "&INDEX(Groups_coverage,#)', {"shrink": True}),
            "C": ("N(INDEX(Groups_lives,#))", styles.AMOUNT),
            "D": ("INDEX(Groups_naar,#)", styles.AMOUNT),
            "E": (f"F{row}/Gross_capital", styles.PERCENT),
            "F": (re.sub(r"Groups_\w+", r"INDEX(\g<0>,#)", contribution), styles.AMOUNT),
        }
        for letter, (formula, style) in cells.items():
            formula = f'=IF(#="","",{formula})'.replace("#", f"G{row}")
            sheet.formula(f"{letter}{row}", formula, styles.CELL | style)
    sheet.highlight(f"A{top + 2}:F{row}", f'=$G{top + 2}=""', styles.BLANK)

    rest = f"ROUND(Gross_capital-SUM(F{top + 2}:F{row}),4)"
    totals = (_("All other business"), rest, styles.CELL), (GROSS, "Gross_capital", styles.TOTAL)
    for last, (label, formula, look) in enumerate(totals, start=row + 1):
        sheet.write(f"A{last}:D{last}", label, look)
        sheet.formula(f"E{last}", f'=IF(F{last}=0,"",F{last}/Gross_capital)', look | styles.PERCENT)
        sheet.formula(f"F{last}", f"={formula}", look | styles.AMOUNT)
    note = _(
        "Volatility is shared among the groups in proportion to their variance. Amounts are "
        "rounded, so a total may differ from its parts in the last digit."
    )
    sheet.paragraph(last + 1, note, styles.NOTE)
    return last + 2


def _write_findings(sheet: Sheet, top: int, warnings: Sequence[Text]) -> int:
    sheet.write(f"A{top}", _("What needs attention"), styles.SECTION)
    row = _write_lines(sheet, top + 1, "Run_warnings", warnings, WARNING_ROWS, styles.ALERT)
    sheet.shows_warnings = True
    write_flag_count(sheet, row, "F")
    reminder = f'=IF({_HAS_FIGURES},{first_problem(sheet.book, _UNIDENTIFIED)},"")'
    sheet.formula(f"A{row + 1}", reminder, styles.ALERT)
    no_unit = f'AND({_HAS_FIGURES},Unit="")'
    sheet.check(sheet.names["Unit"], no_unit, _("Choose the unit of the amounts."))
    write_checks(sheet, row + 2)
    return row + 2 + CHECK_ROWS


def _write_lines(
    sheet: Sheet, top: int, name: str, lines: Sequence[Text], room: int, style: styles.Style
) -> int:
    """Write a run's lines on named rows, which a later run can fill. Spare rows are hidden."""
    rows = range(top, top + max(room, len(lines)))
    for row, line in zip_longest(rows, lines):
        sheet.paragraph(row, line or "", style)
        if not line:
            sheet.hide_row(row)
    sheet.name(name, down("A", top, len(rows)))
    return rows.stop
