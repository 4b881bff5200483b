"""The interest scenarios (211110, annex A), and the liability of a user's cash flows under them."""

from datetime import date

from canact.files.hashes import sha256_of
from canact.files.yields import Market, market_warnings, spans
from canact.language import Language, Text, _
from canact.templates.interest_scenarios.inputs import (
    PRESCRIBED,
    ULTIMATE,
    UPPER_BOUND,
    Inputs,
    from_market,
    worked_example,
    write_assumptions,
    write_curve,
    write_ultimate,
)
from canact.templates.interest_scenarios.results import (
    LESS_THE_BASE,
    LIABILITY,
    NO_CASH_FLOWS,
    WORST,
    draw_scenarios,
    when_given,
    write_cash_flows,
    write_extra,
    write_one_year,
    write_prescribed,
    write_stochastic,
)
from canact.templates.kit import Book, Draft, Sheet, fields, pages, styles, words
from canact.templates.kit.addresses import across
from canact.templates.kit.answer import (
    ASSUMED,
    percent,
    sentence,
    without_options,
    write_across,
    write_answer,
)
from canact.templates.kit.pages import Facts

_TITLE = _("Interest scenarios")
_WHAT = _(
    "The base scenario and the nine prescribed ones, laid out as in annex A of the "
    "Canadian Institute of Actuaries' 2011 valuation guidance (211110). Their status is "
    "historical: IFRS 17 replaced the Canadian asset liability method (CALM) in 2023."
)
_ABOUT = {
    pages.HOW: [
        _(
            "Change the yellow cells; all else is a formula. The market is on the Ultimate rate "
            "and Curve sheets, and your own amounts go on Cash flows and Stochastic."
        ),
        _(
            "The date is a label: the yields do not follow it. For another date, choose Interest "
            "scenarios on the canact ribbon, with the Bank of Canada's download of bond yields."
        ),
    ],
}
_LIMITS = [
    _(
        "The note shows only the 20-year yield. The Assumptions sheet lists what canact "
        "assumes for the rest, none of it verified against the Standards of Practice. The "
        "liabilities use one-year rates, so they depend on it."
    ),
    _(
        "A liability here is the cash that, reinvested each year, runs out with the last cash "
        "flow. No existing asset portfolio is modelled, so it is not a full CALM valuation."
    ),
]
_ABOUT_THE_EXAMPLE = {
    _("The example"): [
        _(
            "The yields and the spread are those of annex A, at 30 June 2011; the monthly yields "
            "come from the Bank of Canada. The cash flows and the stochastic results are invented."
        )
    ]
}

_KEY_RATES = [
    (_("Tenor shown, in years"), "Tenor", styles.WHOLE),
    (_("Today's yield, at the chosen tenor"), "Today_rate", styles.RATE),
    (ULTIMATE, "Ultimate_rate", styles.RATE),
    (_("Lower bound"), "Lower_bound", styles.RATE),
    (UPPER_BOUND, "Upper_bound", styles.RATE),
    (_("Today's credit spread"), "Initial_spread", styles.RATE),
]
_FIRST = 7  # the summary's row for the base scenario


def build(language: Language) -> bytes:
    return _build(language, worked_example())


def filled(language: Language, market: Market, initial_spread: float) -> bytes:
    return _build(language, from_market(market, initial_spread), market)


def _build(language: Language, inputs: Inputs, market: Market | None = None) -> bytes:
    book = Book(language, _TITLE)
    summary = Sheet(book, words.SUMMARY, [20] * 6, wide=False, one_page=True)
    write_ultimate(book, inputs)
    write_curve(book, inputs)
    write_assumptions(book, inputs)
    prescribed = write_prescribed(book)
    write_extra(book)
    write_cash_flows(book, inputs, write_one_year(book))
    write_stochastic(book, inputs)
    if market:
        _write_audit(book, market)
    _write_summary(summary, inputs, prescribed, _ABOUT if market else _ABOUT | _ABOUT_THE_EXAMPLE)
    return book.finish()


def _write_summary(sheet: Sheet, inputs: Inputs, prescribed: Sheet, about: pages.Sections) -> None:
    sheet.title(_TITLE, _WHAT)
    pages.set_heights(sheet, range(2, 3), 32)
    write_answer(sheet, 4, _answer(sheet.book))
    _write_liabilities(sheet)
    sheet.write("A18", _("In the charts, equal scenarios hide one another."), styles.NOTE)
    warnings = sheet.book.warnings
    top = 40 - 2 * min(len(warnings), 3)  # the chart makes room for them
    title = _("Government yield, at the chosen tenor (20 years in annex A)")
    draw_scenarios(sheet, f"A19:F{top - 1}", title, prescribed)
    _write_assumed(sheet, top, inputs)
    row = pages.write_warnings(sheet, top + 6, warnings)
    pages.write_checks_and_about(sheet, row, about)


def _write_assumed(sheet: Sheet, top: int, inputs: Inputs) -> None:
    sheet.write(f"A{top}", ASSUMED, styles.SECTION)
    identity = [
        ("A:B", fields.COMPANY, inputs.company),
        ("C:D", fields.VALUATION_DATE, inputs.valuation_date),
        ("E:F", fields.UNIT, inputs.unit),
    ]
    for letters, field, value in identity:
        sheet.write(across(letters, top + 1), field.label, styles.HEADING)
        sheet.input(across(letters, top + 2), field.entry.styled(styles.CENTRED), value, field.name)
    write_across(sheet, top + 3, _KEY_RATES)
    sheet.paragraph(top + 5, Text.join(" ", _LIMITS), styles.NOTE)
    pages.set_heights(sheet, range(top + 5, top + 6), 62)


def _answer(book: Draft) -> str:
    rates = sentence(
        book,
        _("The ultimate rate is {rate}%, and the bounds are {lower}% and {upper}%."),
        rate=percent(book, "Ultimate_rate", 2),
        lower=percent(book, "Lower_bound", 2),
        upper=percent(book, "Upper_bound", 2),
    )
    highest = _("Scenario {number} gives the highest liability.")
    worst = sentence(book, highest, number="Worst_scenario")
    start = book.literal(_("For the liabilities, fill in the Cash flows sheet."))
    flag = 'IFERROR(IF(Review_flag="",""," "&Review_flag),"")'
    return f'{rates}&" "&IF({NO_CASH_FLOWS},{start},{worst})&{flag}'


def _write_liabilities(sheet: Sheet) -> None:
    top, worst = _FIRST - 1, _FIRST + len(PRESCRIBED)
    sheet.bands({f"A{top}": words.SCENARIO, f"B{top}:D{top}": _("Government yields")})
    sheet.headings(top, [LIABILITY, LESS_THE_BASE], "E")
    for row, label in enumerate([*PRESCRIBED, WORST], start=_FIRST):
        look = styles.TOTAL if row == worst else styles.CELL
        sheet.write(f"A{row}", row - _FIRST, styles.INDEX)
        sheet.write(f"B{row}:D{row}", label, look)
        liability = when_given(f"ROUND(INDEX(Liabilities,A{row}+1),0)")
        sheet.formula(f"E{row}", liability, look | styles.AMOUNT)
        sheet.formula(f"F{row}", when_given(f"E{row}-E${_FIRST}"), look | styles.AMOUNT)
    pages.set_heights(sheet, range(_FIRST, worst), 13.5)
    sheet.formula(f"A{worst}", "=Worst_scenario", styles.INDEX | styles.TOTAL)
    for cells in (f"E{top}:F{worst}", f"A{worst}:D{worst}"):
        sheet.highlight(cells, f'=$A${worst}=""', styles.BLANK | {"font_color": "white"})


def _write_audit(book: Book, market: Market) -> None:
    source, months = market.curve_source, market.history
    facts: Facts = [
        (pages.FILE, market.file.name),
        (pages.HASH, sha256_of(market.file)),
        (words.VALUATION_DATE, str(market.valuation_date)),
        (_("Monthly yields"), words.SPAN.fill(low=min(months), high=max(months))),
        (
            _("Curve"),
            _(
                "The benchmark yields of {source}, made annual effective and taken as par yields",
                source=source,
            )
            if isinstance(source, date)
            else source.name,
        ),
        (_("Terms interpolated"), spans(market.interpolated_terms)),
        (_("Terms extrapolated"), spans(market.extrapolated_terms)),
    ]
    pages.write_run(
        book,
        [24, 92],
        _(
            "The yellow cells of the Ultimate rate and Curve sheets were pasted from this run, and "
            "do not follow later changes to its files. Source: Bank of Canada."
        ),
        facts,
        list(map(without_options, market_warnings(market))),
    )
