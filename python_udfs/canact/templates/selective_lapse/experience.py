"""The sheet that sets the methods beside an experience study."""

from functools import partial

from canact.language import _
from canact.lapse import Method
from canact.templates.kit import Book, Draft, Sheet, down, entries, pages, styles, words
from canact.templates.kit.charts import Axis, Mark, Series, xy_chart
from canact.templates.kit.checks import first_problem
from canact.templates.kit.fields import Field, Result, write_fields, write_results
from canact.templates.kit.grid import Column, hide_spare_cells, hide_spare_rows, write_grid
from canact.templates.selective_lapse.inputs import (
    DAYS,
    EXAMPLE_R,
    GRACE,
    MARKS,
    NO_RENEWAL,
    NO_SELECT_RATES,
    NOT_AVAILABLE,
    NOTES_FIGURES,
    POLICY_YEAR,
    RATE,
    RATIO,
    SELECTIVE_SHARE,
    SHARE,
    SHORT_NAMES,
    TOTAL_LAPSE,
    UNDERLYING_ABOVE_TOTAL,
    UNDERLYING_LAPSE,
    YEAR,
    R,
    hidden_sheet,
    mortality,
    of_method,
    write_policy_line,
)
from canact.validation.lapse import canada, printed
from canact.validation.lapse import united_states as us

_TOP, _OBSERVATIONS = 11, 10
_TOTAL = _TOP + _OBSERVATIONS + 1
_CHART = _TOTAL + 3
_FIRST_YEAR = _CHART + 12
_METHODS = [SHORT_NAMES[method] for method in Method]
_SELECT_TO_BASE = _("Select rate over base rate, year after")
_IMPLIED_SHARE = _("Selective proportion, or R, that fits the year after")
_OBSERVED = _("Actual to expected")
_RATIO = entries.rate(0.0001, 100)
_INPUTS = (
    Field("First_lapse_before", _("Lapse in the year before"), SHARE, us.LAPSE_BEFORE),
    Field("First_lapse_after", _("Lapse in the year after"), SHARE, us.LAPSE_AFTER),
    Field("First_early_share", _("Share of it in the first months"), SHARE, us.EARLY_SHARE),
    Field("First_underlying", UNDERLYING_LAPSE, SHARE, us.UNDERLYING_LAPSE),
    Field("First_ratio_before", _("Actual to expected, years before"), _RATIO, us.RATIO_BEFORE),
    Field("First_ratio_after", _("Actual to expected, year after"), _RATIO, us.RATIO_AFTER),
    Field("First_select", _SELECT_TO_BASE, SHARE, us.SELECT_TO_BASE),
    Field("First_share", SELECTIVE_SHARE, SHARE, 0.85),
    Field("First_r", R, SHARE, EXAMPLE_R),
    Field("First_grace_days", GRACE, DAYS, printed.GRACE_DAYS),
)


def write_experience(book: Book) -> None:
    name = _("Experience")
    sheet = pages.SampleSheet(
        book, name, [12, 12, 14, 14, 11] + [10] * 6 + [24], wide=False, one_page=True, unprinted=1
    )
    workings = hidden_sheet(book, _("Experience workings"))
    sheet.title(
        name,
        _(
            "Enter claims by amount or by number, with those expected without selective lapse, and "
            "the total lapse that each year's cohort had at its first renewal. The table, issue "
            "age, calibration and grace period are those on Inputs. The example is the note's "
            "Canadian experience by amount (table 1), which rests on few claims."
        ),
    )
    write_policy_line(sheet, 4)
    sample = sum(claims.actual for *__, claims, _total in canada.EXPERIENCE)
    sheet.write_banner(3, f"ABS(SUM(Study_actual)-{sample})<0.001", NOTES_FIGURES)
    sheet.formula("A5", f'=IF(No_select_rates,{book.literal(NO_SELECT_RATES)},"")', styles.ALERT)
    sheet.write("A6", _("By policy year"), styles.SECTION)
    assumptions = (
        Field(
            "Study_renewal_year", _("First renewal, at the end of year"), YEAR, printed.RENEWAL_YEAR
        ),
        Field("Study_underlying", UNDERLYING_LAPSE, SHARE, printed.UNDERLYING_LAPSE),
        Field("Study_share", SELECTIVE_SHARE, SHARE, printed.SELECTIVE_SHARE),
        Field("Study_r", R, SHARE, EXAMPLE_R),
    )
    write_fields(sheet, 7, "E", assumptions)
    _write_observations(sheet)
    _write_methods(sheet, workings)
    _write_implied_shares(sheet)
    _write_first_year(sheet, _FIRST_YEAR)
    _draw(sheet, workings)


def _draw(sheet: Sheet, workings: Sheet) -> None:
    """Chart the experience against the methods.

    A chart would draw an unused row's empty text as 0, so such a row repeats the one before.
    """
    names = ["Study_year", "Study_ratio", *(f"Study_{method}" for method in Method)]
    for letter, name in zip("JKLMNOPQ", names, strict=True):
        for row in range(1, _OBSERVATIONS + 1):
            before = f"{letter}{row - 1}" if row > 1 else "NA()"
            used = f"ISNUMBER(INDEX(Study_ratio,{row}))"
            workings.formula(f"{letter}{row}", f"=IF({used},INDEX({name},{row}),{before})")
    years, observed, *methods = (down(letter, 1, _OBSERVATIONS) for letter in "JKLMNOPQ")
    xy_chart(
        sheet,
        f"A{_CHART}:K{_FIRST_YEAR - 1}",
        _("Experience against the methods, by policy year"),
        years,
        [
            Series(_OBSERVED, observed, Mark.POINTS),
            *map(Series, _METHODS, methods, (MARKS[method] for method in Method)),
        ],
        (Axis(step=1), Axis(number_format="0%")),
        data=workings,
    )


def _write_observations(sheet: Sheet) -> None:
    ratio = '=IF({unused},"",IF(COUNT({year}:{expected})=4,{actual}/{expected},NA()))'
    columns = [
        Column("year", POLICY_YEAR, 0, YEAR),
        Column("total", TOTAL_LAPSE, 0, SHARE),
        Column("actual", _("Actual claims"), 0, entries.AMOUNT),
        Column("expected", _("Expected claims"), 0, entries.AMOUNT),
        Column("ratio", _OBSERVED, 0, ratio, styles.PERCENT | styles.BOLD),
    ]
    rows = [
        {"year": year, "total": total, "actual": claims.actual, "expected": claims.expected}
        for year, __, claims, total in canada.EXPERIENCE
    ]
    write_grid(sheet, "Study", _TOP, columns, rows, _OBSERVATIONS)
    hide_spare_cells(sheet, f"A{_TOP + 1}:D{_TOTAL - 1}", f"F{_TOP + 1}:L{_TOTAL - 1}")
    hide_spare_rows(sheet, "Study")
    sheet.write(f"A{_TOTAL}:B{_TOTAL}", _("All years"), styles.TOTAL)
    sheet.formula(f"C{_TOTAL}", "=SUM(Study_actual)", styles.TOTAL | styles.AMOUNT)
    sheet.formula(f"D{_TOTAL}", "=SUM(Study_expected)", styles.TOTAL | styles.AMOUNT)
    _write_overall(sheet, "E", "ratio")


def _write_methods(sheet: Sheet, workings: Sheet) -> None:
    sheet.headings(_TOP, [*_METHODS, words.CHECK], first="F")
    rows = range(_TOP + 1, _TOTAL)
    with_share, with_r = (
        _write_renewals(workings, letters, share)
        for letters, share in (("ABCD", "Study_share"), ("EFGH", "Study_r"))
    )
    for letter, method in zip("FGHIJK", Method, strict=True):
        for row, *renewals in zip(rows, with_share, with_r, strict=True):
            renewal = of_method(method, *renewals)
            ratio = mortality(method, renewal, f"$A{row}", f"$A{row},4")
            ratio = _given(sheet.book, "Study_r", method, ratio)
            sheet.formula(f"{letter}{row}", f'=IF($E{row}="","",{ratio})', RATIO)
        sheet.name(f"Study_{method}", f"{letter}{rows[0]}:{letter}{rows[-1]}")
        _write_overall(sheet, letter, method)
    problems = {
        "COUNT(A{row}:D{row})<4": words.INCOMPLETE,
        "D{row}=0": _("No claims expected"),
        "B{row}<Study_underlying": UNDERLYING_ABOVE_TOTAL,
        "A{row}<=Study_renewal_year": _("Before the renewal"),
        "ISERROR(SUM(F{row}:K{row}))": words.REFUSED,
    }
    check = f'=IF(COUNTA(A{{row}}:D{{row}})=0,"",{first_problem(sheet.book, problems)})'
    for row in rows:
        sheet.formula(f"L{row}", check.format(row=row), styles.CELL | styles.FLAG)
    sheet.name("Study_check", down("L", rows[0], len(rows)))


def _write_renewals(workings: Sheet, letters: str, share: str) -> list[str]:
    """Write each observation's renewal as a range for LAPSE_MORTALITY, and return the ranges."""
    rows = range(1, _OBSERVATIONS + 1)
    for row in rows:
        cells = "Study_renewal_year", f"INDEX(Study_total,{row})", "Study_underlying", share
        for letter, cell in zip(letters, cells, strict=True):
            workings.formula(f"{letter}{row}", f'=IF({cell}="","",{cell})')
    return [workings.address(f"{letters[0]}{row}:{letters[-1]}{row}") for row in rows]


def _write_overall(sheet: Sheet, letter: str, key: str) -> None:
    # LibreOffice's SUMPRODUCT skips an error that stands beside text.
    mean = f"IF(ISERROR(SUM(Study_{key})),NA(),SUMPRODUCT(Study_{key},Study_expected)/$D{_TOTAL})"
    overall = f'=IF($D{_TOTAL}=0,"",{_given(sheet.book, "Study_r", key, mean)})'
    style = styles.TOTAL | styles.PERCENT | styles.RIGHT
    sheet.formula(f"{letter}{_TOTAL}", overall, style, f"Study_overall_{key}")


def _given(book: Draft, r: str, method: str, formula: str) -> str:
    """The formula, or n/a if the method is Becker-Kitsos and the cell `r` is blank."""
    return of_method(method, formula, f'IF({r}="",{book.literal(NOT_AVAILABLE)},{formula})')


def _write_implied_shares(sheet: Sheet) -> None:
    """Write the selective share that each method implies from the year after the renewal."""
    row = _TOTAL
    year = "Study_renewal_year+1"
    observed, total = (
        f"INDEX(Study_{key},MATCH({year},Study_year,0))" for key in ("ratio", "total")
    )
    calibrated = partial(mortality, Method.DM1, NO_RENEWAL)
    base = calibrated(year, f"{year},2")
    select = calibrated("1", "1,2", age="Issue_age+Study_renewal_year")
    when_observed = f'=IF(COUNTIF(Study_year,{year})=0,"",{{}})'
    sheet.write(f"A{row + 1}:D{row + 1}", _SELECT_TO_BASE, styles.CELL)
    sheet.formula(f"E{row + 1}", when_observed.format(f"{select}/{base}"), RATE)
    sheet.write(f"A{row + 2}:E{row + 2}", _IMPLIED_SHARE, styles.CELL)
    arguments = f"{observed},1,$E{row + 1},{total},Study_underlying,Grace_days"
    for letter, method in zip("FGHIJK", Method, strict=True):
        share = _implied_share(sheet.book, method, arguments, f"{letter}{_TOTAL}")
        sheet.formula(f"{letter}{row + 2}", when_observed.format(share), RATIO)
        sheet.name(f"Study_implied_{method}", f"{letter}{row + 2}")


def _write_first_year(sheet: pages.SampleSheet, top: int) -> None:
    sheet.write(f"A{top}", _("The year after the renewal alone"), styles.SECTION)
    sheet.paragraph(
        top + 1,
        _(
            "This part stands alone. The example is the note's US experience by amount (tables 5 "
            "and 6). The note does not give its select rate, which is solved here from table 8."
        ),
        styles.NOTE,
    )
    is_sample = f"AND(First_ratio_before={us.RATIO_BEFORE},First_ratio_after={us.RATIO_AFTER})"
    sheet.write_banner(top + 2, is_sample, NOTES_FIGURES)
    row = write_fields(sheet, top + 3, "E", _INPUTS)
    needed = [field.name for field in _INPUTS if field.name != "First_r"]
    complete = f'IF(COUNT({",".join(needed)})<{len(needed)},"",{{}})'.format
    skewed = "LAPSE_SKEWED(First_lapse_before,First_lapse_after,First_early_share)"
    results = [
        Result("First_total", _("Effective total lapse"), complete(skewed), is_total=True),
        Result(
            "First_observed",
            _("Relative mortality observed"),
            complete("First_ratio_after/First_ratio_before"),
            is_total=True,
        ),
    ]
    _write_first_year_methods(sheet, write_results(sheet, row, "E", results, styles.RATE) - 1)


def _implied_share(book: Draft, method: Method, arguments: str, projected: str) -> str:
    """A formula for the selective share that a method implies, or "none fits".

    It is blank unless the method's `projected` ratio is a number, which rules out other errors.
    """
    none = book.literal(_("none fits"))
    return (
        f'IF(ISNUMBER({projected}),IFERROR(LAPSE_IMPLIED_SHARE("{method}",{arguments}),{none}),"")'
    )


def _write_first_year_methods(sheet: Sheet, top: int) -> None:
    labels = (
        _("Relative mortality, without grace"),
        _("Relative mortality, with grace"),
        _IMPLIED_SHARE,
    )
    sheet.headings(top, _METHODS, first="F")
    for row, label in enumerate(labels, start=top + 1):
        sheet.write(f"A{row}:E{row}", label, styles.CELL)
    cohort = "1,First_select,First_total,First_underlying"
    for letter, method in zip("FGHIJK", Method, strict=True):
        share = of_method(method, "First_share", "First_r")
        grace = of_method(method, "First_grace_days", ",First_grace_days")
        function = printed.FUNCTIONS[Method(of_method(method, method, Method.BK))]  # both forms
        study = f"First_observed,{cohort},First_grace_days"
        formulas = (
            f"{function}({cohort},{share})",
            f"{function}({cohort},{share},{grace})",
            _implied_share(sheet.book, method, study, f"{letter}{top + 2}"),
        )
        for row, formula in enumerate(formulas, start=top + 1):
            guarded = f'=IF(First_total="","",{_given(sheet.book, "First_r", method, formula)})'
            sheet.formula(f"{letter}{row}", guarded, RATIO)
        sheet.name(f"First_{method}", f"{letter}{top + 1}:{letter}{top + 3}")
