"""The sheets that the user fills: the assumptions, the par curve and ten years of yields."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from statistics import NormalDist

from canact.files.yields import Market
from canact.interest import Assumptions, ParCurve, example, history
from canact.interest.curve import EARLIEST_HORIZON, LATEST_HORIZON
from canact.interest.limits import HIGHEST_YIELD, LONGEST_TERM, LOWEST_YIELD
from canact.interest.scenarios import LONG
from canact.language import Text, _, pgettext
from canact.templates.kit import Book, Entry, Sheet, down, entries, styles, words
from canact.templates.kit.checks import Problems, any_empty, first_problem
from canact.templates.kit.fields import Field, Result, write_fields, write_results
from canact.templates.kit.grid import hide_spare_cells

ULTIMATE = _("Ultimate rate")
UPPER_BOUND = _("Upper bound")

PRESCRIBED = [
    _("Base: forward yields, then to the ultimate rate"),
    _("90% of today's, then to the lower bound"),
    _("110% of today's, then to the upper bound"),
    _("Cycles, starting upward"),
    _("Cycles, starting downward"),
    _("Cycles with inversions, starting upward"),
    _("Cycles with inversions, starting downward"),
    _("90% of the base scenario"),
    _("110% of the base scenario"),
    _("Today's curve, for ever"),
]

YIELD = entries.rate(LOWEST_YIELD, HIGHEST_YIELD)
# wraps a formula so that it gives #N/A until the assumptions are filled in
WHEN_ASSUMED = "IF(Is_assumed,{},NA())"


_ASSUMPTIONS_TITLE = _("Assumptions")
_SHARE = entries.rate(0.01, 3, styles.WHOLE_PERCENT)
_ASSUMPTIONS_NOTES = [
    _(
        "The long range moves down if 90% of the average is below it, or up if 110% is above it. "
        "The short range never starts above the long one."
    ),
    _(
        "The short rate is the 1-year yield and the long rate the 20-year yield. Tenors between "
        "lie on a line. Every tenor has the same ultimate rate."
    ),
]
_ASSUMED = [
    Field(
        "Usual_long_lower",
        _("Start of the long rate's usual range"),
        YIELD,
        history.USUAL_LONG_LOWER,
    ),
    Field(
        "Usual_short_lower",
        _("Start of the short rate's usual range"),
        YIELD,
        history.USUAL_SHORT_LOWER,
    ),
    Field("Range_width", _("Width of both ranges"), entries.rate(0, 0.5), history.WIDTH),
    Field(
        "Whole_points",
        _("Scenarios 3 to 6: steps count from the lower bound (No: from today's rate)"),
        entries.YES_OR_NO,
        words.YES,
    ),
    Field(
        "Short_share",
        _("Scenarios 3 and 4: short rate / long rate"),
        _SHARE,
        Assumptions.short_share,
    ),
    Field("Share_low", _("Scenarios 5 and 6: lowest such share"), _SHARE, Assumptions.share_low),
    Field("Share_high", _("Scenarios 5 and 6: highest share"), _SHARE, Assumptions.share_high),
    Field(
        "Share_step",
        _("Scenarios 5 and 6: the share's yearly step"),
        entries.rate(0.01, 1, _SHARE.style),
        Assumptions.share_step,
    ),
]

CURVE = "Curve_terms,Curve_yields"

_CURVE_TOP, _TERMS = 7, range(46)
_TERM, _PAR = pgettext("yield curve", "Term"), _("Par")
_TENORS = _("1 year"), _("20 years")
_ORIGINS = (_("given"), _("extrapolated"), _("interpolated"))
_A_TERM = entries.number(styles.CENTRED, 0.01, LONGEST_TERM)

_ULTIMATE_TOP, _ULTIMATE_YEARS, _MONTH_COLUMNS = 5, 13, "BCDEFGHIJKLM"
_BOUNDS = WHEN_ASSUMED.format("CALM_BOUNDS(Monthly_yields,Usual_long_lower,Range_width)")
_KEY_RATES = [
    Result(
        "Ultimate_rate",
        _("Ultimate rate: the mean, to 0.10%"),
        "CALM_ULTIMATE(Monthly_yields)",
        is_total=True,
    ),
    Result(
        "Lower_bound",
        _("Lower bound: 90% of the mean, or as on the Assumptions sheet"),
        f"INDEX({_BOUNDS},1,1)",
        is_total=True,
    ),
    Result("Upper_bound", UPPER_BOUND, f"INDEX({_BOUNDS},1,2)", is_total=True),
    Result(
        "Short_lower",
        _("Short rate's lower bound (assumed)"),
        "MIN(Usual_short_lower+0,Lower_bound)",
    ),
    Result(
        "Short_upper",
        _("Short rate's upper bound (assumed)"),
        "Short_lower+Upper_bound-Lower_bound",
    ),
]


@dataclass(frozen=True)
class Inputs:
    valuation_date: date
    curve: ParCurve
    monthly_yields: Sequence[float]
    last_month: date
    initial_spread: float
    cash_flows: Sequence[float] = ()
    stochastic_results: Sequence[float] = ()
    company: Text | None = None
    unit: Text | None = None


def worked_example() -> Inputs:
    """The inputs of annex A, with invented cash flows whose benefits overtake the premiums."""
    benefits = [120 * year * math.exp(-((year / 25) ** 2)) for year in range(1, 61)]
    results = NormalDist(12_000, 4_500)
    return Inputs(
        example.VALUATION_DATE,
        example.CURVE,
        example.MONTHLY_YIELDS,
        last_month=example.VALUATION_DATE,
        initial_spread=example.INITIAL_SPREAD,
        cash_flows=[round(paid - 900 * 0.92**year, -1) for year, paid in enumerate(benefits)],
        stochastic_results=[round(results.inv_cdf((rank + 0.5) / 100)) for rank in range(100)],
        company=words.INVENTED,
        unit=words.THOUSANDS,
    )


def from_market(market: Market, initial_spread: float) -> Inputs:
    yields, last_month = market.monthly_yields, max(market.history)
    return Inputs(market.valuation_date, market.curve, yields, last_month, initial_spread)


def write_entries(
    sheet: Sheet, name: str, top: str, count: int, entry: Entry, values: Sequence[float]
) -> str:
    """Write a named input column. Returns a condition that is true if numbers lie outside it."""
    letter, first = top[0], int(top[1:])
    for index in range(count):
        value = values[index] if index < len(values) else None
        sheet.write(f"{letter}{first + index}", value, styles.INPUT | entry.style)
    cells = down(letter, first, count)
    sheet.validate(cells, entry)
    sheet.name(name, cells)
    return f"COUNT({letter}{first - 1}:{letter}{first + count + 999})>COUNT({name})"


def write_check(sheet: Sheet, cells: str, name: str, strays: str, problems: Problems) -> None:
    formula = first_problem(
        sheet.book,
        {
            strays: _("Some numbers are above or below the yellow cells, and are not used."),
            **problems,
        },
    )
    sheet.formula(cells, f"={formula}", styles.ALERT, name)


def has_gap(name: str) -> str:
    """The condition that a column holds text, or a blank before its last number."""
    filled = f"INDEX({name},1):INDEX({name},MAX(COUNTA({name}),1))"
    return f"COUNT({filled})<COUNTA({name})"


def write_assumptions(book: Book, inputs: Inputs) -> None:
    sheet = Sheet(book, _ASSUMPTIONS_TITLE, [82, 12], wide=False)
    sheet.title(_ASSUMPTIONS_TITLE)
    choices = _choices(inputs)
    problem = first_problem(
        book, {any_empty([*choices, *_ASSUMED]): _("Fill every yellow cell of this sheet.")}
    )
    sheet.formula("A3", f"={problem}", styles.ALERT, "Assumptions_check")
    book.workings["Is_assumed"] = '=Assumptions_check=""'
    row = _write_section(sheet, 4, _("Your choices"), choices)
    row = _write_section(
        sheet,
        row,
        _("Assumed by canact: not in the note, and not verified against the Standards"),
        _ASSUMED,
    )
    for offset, note in enumerate(_ASSUMPTIONS_NOTES):
        sheet.paragraph(row + offset, note, styles.NOTE)


def _choices(inputs: Inputs) -> list[Field]:
    return [
        Field(
            "Tenor",
            _("Tenor shown in the scenario tables, in years"),
            entries.whole(1, LONGEST_TERM),
            LONG,
        ),
        Field(
            "Initial_spread",
            _("Today's credit spread"),
            entries.rate(-0.2, 0.2),
            inputs.initial_spread,
        ),
        Field(
            "Spread_shocked",
            _("Scenarios 7 and 8 also change the spread"),
            entries.YES_OR_NO,
            words.YES,
        ),
    ]


def _write_section(sheet: Sheet, top: int, heading: Text, section: list[Field]) -> int:
    sheet.write(f"A{top}", heading, styles.SECTION)
    return write_fields(sheet, top + 1, "B", section) + 1


def write_curve(book: Book, inputs: Inputs) -> None:
    sheet = Sheet(book, _("Curve"), [8, 10, 2, 10, 12] + [11] * 7, wide=False)
    sheet.title(
        _("Par, spot and forward rates"),
        _(
            "Give annual effective par yields, from the shortest term. Others lie on a line "
            "between them, and are flat outside them. The adjusted spot rate stays at its peak "
            "between terms 20 and 30."
        ),
    )
    sheet.keep_in_view(_CURVE_TOP - 1, heading_rows=2)
    _write_given(sheet, inputs)
    _write_implied(sheet)


def _write_given(sheet: Sheet, inputs: Inputs) -> None:
    curve, par = inputs.curve, YIELD.styled(styles.FINE_RATE)
    count = max(len(_TERMS), len(curve.terms))
    sheet.write("A5:B5", _("Given"), styles.HEADING)
    sheet.headings(6, [_TERM, _PAR])
    write_entries(sheet, "Curve_terms", f"A{_CURVE_TOP}", count, _A_TERM, curve.terms)
    strays = write_entries(sheet, "Curve_yields", f"B{_CURVE_TOP}", count, par, curve.par_yields)
    last = _CURVE_TOP + count - 1
    hide_spare_cells(sheet, f"A{_CURVE_TOP}:B{last}")
    incomplete = f"OR(COUNT(Curve_terms)<>COUNTA(Curve_yields),{has_gap('Curve_yields')})"
    write_check(
        sheet,
        "A3:H3",
        "Curve_check",
        strays,
        {incomplete: _("Give a term and a yield on each row, with no empty row between.")},
    )


def _write_implied(sheet: Sheet) -> None:
    sheet.write("D5:H5", _("Today, by term"), styles.HEADING)
    sheet.write("I5:J5", _("Forward spot"), styles.HEADING)
    sheet.write("K5:L5", _("Forward par"), styles.HEADING)
    spots = _("Spot"), _("Adjusted spot")
    sheet.headings(6, [_("Term or year"), _("Origin"), _PAR, *spots, *_TENORS * 2], "D")

    years, last = sheet.numbers("D", _CURVE_TOP, _TERMS), _CURVE_TOP + _TERMS[-1]
    rate, terms = styles.CELL | styles.FINE_RATE, f"D{_CURVE_TOP + 1}:D{last}"
    for letter in "EFGH":
        sheet.write(f"{letter}{_CURVE_TOP}", None, styles.UNUSED)
    given, outside, between = map(sheet.book.literal, _ORIGINS)
    for row in range(_CURVE_TOP + 1, last + 1):
        is_outside = f"OR(D{row}<MIN(Curve_terms),D{row}>MAX(Curve_terms))"
        origin = f"=IF(COUNTIF(Curve_terms,D{row})>0,{given},IF({is_outside},{outside},{between}))"
        sheet.formula(f"E{row}", origin, styles.CELL | styles.NOTE)
    sheet.array(f"F{_CURVE_TOP + 1}:F{last}", f"=PAR_YIELD({CURVE},{terms})", rate)
    sheet.array(f"G{_CURVE_TOP + 1}:H{last}", f"=SPOT_RATE({CURVE},{terms},{{0,1}})", rate)
    sheet.array(f"I{_CURVE_TOP}:J{last}", f"=FORWARD_SPOT({CURVE},{{1,20}},{years})", rate)
    sheet.array(f"K{_CURVE_TOP}:L{last}", f"=FORWARD_PAR({CURVE},{{1,20}},{years})", rate)

    long_end = f"G{_CURVE_TOP + EARLIEST_HORIZON}:G{_CURVE_TOP + LATEST_HORIZON}"
    horizon = f"={EARLIEST_HORIZON - 1}+MATCH(MAX({long_end}),{long_end},0)"
    sheet.write("I3:K3", _("Horizon: the term of the peak"), styles.TOTAL)
    sheet.formula("L3", horizon, styles.TOTAL, "Horizon")


def write_ultimate(book: Book, inputs: Inputs) -> None:
    sheet = Sheet(book, ULTIMATE, [9] + [9.5] * 12, one_page=True)
    sheet.title(
        _("Ultimate rate and bounds"),
        _(
            "The semi-annual yield of the Government of Canada's long-term benchmark bond, on each "
            "month's last Wednesday. The last 120 are used: to roll forward, add the next months."
        ),
    )
    _write_months(sheet, inputs)
    _write_averages(sheet)
    write_results(sheet, 24, "H:I", _KEY_RATES, styles.CENTRED | styles.RATE)


def _write_months(sheet: Sheet, inputs: Inputs) -> None:
    last = inputs.last_month
    first_year, skipped = divmod(12 * last.year + last.month - len(inputs.monthly_yields), 12)
    yields = dict(enumerate(inputs.monthly_yields, start=skipped))
    sheet.headings(
        _ULTIMATE_TOP - 1,
        [
            words.YEAR,
            *_("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec")(sheet.book.language).split(),
        ],
    )
    sheet.input(f"A{_ULTIMATE_TOP}", entries.whole(1900, 2200), first_year)
    for year, row in enumerate(range(_ULTIMATE_TOP, _ULTIMATE_TOP + _ULTIMATE_YEARS)):
        if year:
            sheet.formula(f"A{row}", f"=A{row - 1}+1", styles.INDEX)
        for month, letter in enumerate(_MONTH_COLUMNS):
            sheet.write(f"{letter}{row}", yields.get(12 * year + month), styles.INPUT | styles.RATE)
    cells = f"B{_ULTIMATE_TOP}:M{_ULTIMATE_TOP + _ULTIMATE_YEARS - 1}"
    strays = f"COUNT(B{_ULTIMATE_TOP - 1}:M{_ULTIMATE_TOP + _ULTIMATE_YEARS})>COUNT(Monthly_yields)"
    sheet.validate(cells, YIELD)
    sheet.name("Monthly_yields", cells)
    _check_last_month(sheet)
    write_check(
        sheet,
        "A23:M23",
        "Months_check",
        strays,
        {"COUNT(Monthly_yields)<120": _("Give at least 120 months.")},
    )


def _check_last_month(sheet: Sheet) -> None:
    """Check that the yields end in the valuation date's month, or in the month before it."""
    years = sheet.address(down("A", _ULTIMATE_TOP, _ULTIMATE_YEARS))
    last = f"MAX(ISNUMBER(Monthly_yields)*(12*{years}+COLUMN(Monthly_yields)-1))"
    months_since = f"12*YEAR(Valuation_date)+MONTH(Valuation_date)-{last}"
    is_stale = f"AND(ISNUMBER(Valuation_date),ABS({months_since}-0.5)>1)"
    sheet.check(
        f"A{_ULTIMATE_TOP}", is_stale, _("The monthly yields do not end at the valuation date.")
    )


def _write_averages(sheet: Sheet) -> None:
    sheet.write("A19:E19", _("Averages"), styles.HEADING)
    sheet.write("F19:G19", _("Semi-annual"), styles.HEADING)
    sheet.write("H19:I19", _("Annual effective"), styles.HEADING)
    rate = styles.INDEX | styles.RATE
    for row, months in ((20, 120), (21, 60)):
        label = _("Last {months} months", months=months)
        sheet.write(f"A{row}:E{row}", label, styles.CELL)
        sheet.formula(f"F{row}:G{row}", f"=CALM_AVERAGE(Monthly_yields,{months},FALSE)", rate)
        sheet.formula(f"H{row}:I{row}", f"=CALM_AVERAGE(Monthly_yields,{months})", rate)
    sheet.write("A22:G22", _("Mean of the two"), styles.CELL)
    sheet.formula("H22:I22", "=(H20+H21)/2", rate)
