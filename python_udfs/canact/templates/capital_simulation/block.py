"""The result for one block of policies: a case of the study, or a policy file."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from canact import __version__
from canact.capital.groups import ProductGroup
from canact.capital.simulation import Case, Comparison, Lapses, Product, Reinsurance, Settings
from canact.capital.simulation.monte_carlo import MONTE_CARLO
from canact.capital.simulation.results import PERCENTS, SHOWN_PERCENTS, Simulation
from canact.capital.simulation.transform import TRANSFORM
from canact.language import Text, _, figure
from canact.projection.business import Coverage, Line
from canact.templates.kit import (
    Book,
    Draft,
    Sheet,
    Style,
    Value,
    down,
    fields,
    letter_of,
    pages,
    styles,
    words,
)
from canact.templates.kit.answer import ASSUMED, sentence
from canact.templates.kit.charts import Axis, Mark, Series, column_chart, xy_chart

TITLE = _("Mortality capital: the formula against the simulation")
PRODUCTS = {
    Product.TERM_TO_100: _("Term to 100"),
    Product.TEN_YEAR_TERM: _("Ten-year term"),
    Product.YEARLY_TERM: _("Yearly term"),
    Product.WHOLE_LIFE: _("Whole life"),
    Product.UNIVERSAL_LIFE: _("Universal life"),
}
REINSURANCE = {
    Reinsurance.NONE: _("No reinsurance"),
    Reinsurance.QUOTA_SHARE: _("YRT quota share"),
    Reinsurance.COINSURANCE: _("Coinsurance"),
    Reinsurance.EXCESS: _("YRT excess"),
}
_LAPSES = {
    Lapses.RANDOM: _("Deaths and lapses are random."),
    Lapses.EXPECTED: _("Deaths are random, and lapses are as expected."),
}

FORMULA, SIMULATION = _("Formula"), _("Simulation")
STANDARD_ERROR = _("Its standard error")
RATIO = _("Formula / simulation")
COMPONENTS = words.VOLATILITY, words.CATASTROPHE, words.TOTAL
PORTFOLIO, TREATY = _("Portfolio"), _("Reinsurance")
NAAR, FACE = _("G, net amount at risk"), _("H, net face")
PER_THOUSAND = _("{value} per 1,000 at risk")
LOSS = _("Present value of cash flows")
SPREAD = _("95th less 10th percentile")
IN_DOLLARS = _("Amounts are in dollars.")
IN_FILE_UNIT = _("Amounts are in the file's unit.")
PASTED_NOTE = _(
    "Grey cells are values pasted from a run of canact {version}; the others are formulas.",
    version=__version__,
)
_CAPITAL = _("Capital")
_TOP, _STATISTICS = 5, 24  # the rows of headings: of the capital, and of the loss's statistics
_SIMULATED = {
    TRANSFORM: _("Simulation, without sampling"),
    MONTE_CARLO: _("Simulation, Monte Carlo"),
}
PASTED: Style = styles.UNUSED
LABEL: Style = styles.TEXT | styles.WRAPPED | styles.INDENTED


class Column(NamedTuple):
    key: str
    heading: Text | str
    content: Sequence[Value] | str  # in a formula, {key} is the whole of that column
    style: Style = styles.AMOUNT
    width: float = 14


def write_columns(sheet: Sheet, name: str, top: int, columns: Sequence[Column]) -> dict[str, str]:
    """Write headings on row `top`, name each column `name_key`, and return each one's letter."""
    letters = {column.key: letter_of(index) for index, column in enumerate(columns)}
    ranges = {
        key: down(letter, top + 1, len(columns[0].content)) for key, letter in letters.items()
    }
    sheet.headings(top, [column.heading for column in columns])
    for key, _heading, content, style, _width in columns:
        sheet.name(f"{name}_{key}", ranges[key])
        if isinstance(content, str):
            sheet.array(ranges[key], f"={content.format(**ranges)}", styles.CELL | style)
        else:
            for row, value in enumerate(content, start=top + 1):
                sheet.write(f"{letters[key]}{row}", value, PASTED | style)
    return letters


def check_pasted(sheet: Sheet, name: str, cell: str) -> None:
    """Add a check that none of the pasted inputs to the formula is negative, blank or text."""
    columns = ",".join(f"{name}_{key}" for key in ("lives", "sd", "claims", "naar", "face"))
    unfit = f"OR(MIN({columns})<0,COUNT({columns})<5*ROWS({name}_lives))"
    sheet.check(cell, unfit, _("A grey figure is negative, blank or text. Simulate again."))


def describe_case(case: Case) -> Text:
    return _(
        "Portfolio {portfolio} of annex A, {lives} lives. {product}. {reinsurance}.",
        portfolio=case.portfolio,
        lives=figure(case.lives),
        product=PRODUCTS[case.product],
        reinsurance=REINSURANCE[case.reinsurance],
    )


def describe_settings(settings: Settings) -> Text:
    lapses = _LAPSES[settings.lapses]
    if settings.trials is None:
        return lapses
    return _(
        "{lapses} Monte Carlo has {trials} trials, from seed {seed}.",
        lapses=lapses,
        trials=figure(settings.trials),
        seed=settings.seed,
    )


def by_method(comparison: Comparison) -> dict[Text, Simulation]:
    both = {TRANSFORM: comparison.transform, MONTE_CARLO: comparison.monte_carlo}
    return {name: simulation for name, simulation in both.items() if simulation}


def statistics(simulation: Simulation) -> dict[Text, float]:
    """A simulation's statistics by label. The mean and two CTEs, which give capital, come first."""
    base, percentile = simulation.base, _("{percent}th percentile")
    return {
        _("Mean"): base.mean,
        _("CTE(95)"): base.cte,
        _("CTE(95) with the catastrophe"): simulation.shocked.cte,
        _("Standard deviation"): base.sd,
        **{
            percentile.fill(percent=percent): base.percentile(percent) for percent in SHOWN_PERCENTS
        },
        SPREAD: simulation.percentile_spread,
    }


def write_block(
    book: Book,
    comparison: Comparison,
    notes: Sequence[Text | str],
    about: pages.Sections,
    warnings: Sequence[Text] = (),
    product: Text | None = None,
    valuation_date: date | None = None,
) -> None:
    """Write a block's sheets. `product` names a study case's product; a policy file has none."""
    sheet = Sheet(book, _("Result"), [40, 22, 22, 22, 22], wide=False)
    sheet.title(TITLE)
    has_answer = f"ISNUMBER(C{_TOP + 5})"
    answer = _("The formula asks for {percent}% of the capital that the simulation gives.")
    write_answer(sheet, has_answer, answer, percent=f"ROUND(100*C{_TOP + 5},0)")
    distribution = _write_distribution(book, comparison)
    _write_capital(sheet, _TOP, comparison, distribution)
    _write_groups(book, comparison.groups, product)

    parts = f"#{_TOP + 1}:#{_TOP + 3}"
    letters = "BCD"[: 1 + len(by_method(comparison))]
    series = [Series(f"{letter}{_TOP}", parts.replace("#", letter)) for letter in letters]
    axes, cells = (Axis(), Axis(number_format="#,##0")), f"A{_TOP + 7}:E{_TOP + 19}"
    column_chart(sheet, cells, _CAPITAL, parts.replace("#", "A"), series, axes, labels="#,##0")

    sheet.write(f"A{(row := _TOP + 21)}", ASSUMED, styles.SECTION)
    if not product:
        identity = [fields.COMPANY, fields.VALUATION_DATE]
        fields.write_fields(sheet, row + 1, "B:C", identity, {"Valuation_date": valuation_date})
        row += len(identity)
    write_foot(sheet, row + 1, notes, warnings, about)


def write_answer(sheet: Sheet, condition: str, text: Text, **figures: str) -> None:
    """Write the sentence that opens a first page. Each of `figures` is a formula for its field."""
    answer = sentence(sheet.book, text, **figures)
    otherwise = sheet.book.literal(_("There is no ratio to give."))
    style = styles.SECTION | styles.PARAGRAPH
    sheet.formula(sheet.across_page(4), f"=IF({condition},{answer},{otherwise})", style)
    sheet.make_room(4, 2)


def write_foot(
    sheet: Sheet,
    top: int,
    notes: Sequence[Text | str],
    warnings: Sequence[Text],
    about: pages.Sections,
) -> None:
    """End a first page with its assumptions, warnings and checks. The rest is for the screen."""
    for row, note in enumerate(notes, start=top):
        sheet.paragraph(row, note, styles.NOTE)
    row = pages.write_warnings(sheet, top + len(notes) + 1, warnings)
    pages.write_checks_and_about(sheet, row, about)


def _write_capital(sheet: Sheet, top: int, comparison: Comparison, distribution: Sheet) -> None:
    methods = by_method(comparison)
    sampling = comparison.monte_carlo and comparison.monte_carlo.sampling
    sheet.headings(top, [_CAPITAL, FORMULA, *map(_SIMULATED.get, methods)])
    rows, looks = range(top + 1, top + 4), [styles.CELL, styles.CELL, styles.TOTAL]
    for row, label, look in zip(rows, COMPONENTS, looks, strict=True):
        sheet.write(f"A{row}", label, look)

    formulas = {"B": (f"CAPITAL_GROSS({_volatilities(sheet.book)},0)", "SUM(Groups_catastrophe)")}
    for letter in "CD"[: len(methods)]:
        mean, cte, shocked = (
            distribution.address(f"{letter}{_STATISTICS + row}") for row in (1, 2, 3)
        )
        formulas[letter] = f"{cte}-{mean}", f"{shocked}-{cte}"
    for letter, parts in formulas.items():
        total = f"{letter}{top + 1}+{letter}{top + 2}"
        for row, formula, look in zip(rows, (*parts, total), looks, strict=True):
            sheet.formula(f"{letter}{row}", f"={formula}", look | styles.AMOUNT)
    sheet.name("Formula_capital", f"B{top + 3}")
    sheet.name("Simulated_capital", f"C{top + 3}")
    if sampling:
        sheet.headings(top, [STANDARD_ERROR], "E")
        for row, error in zip(rows, sampling.standard_error, strict=True):
            sheet.write(f"E{row}", error, PASTED | styles.AMOUNT)

    sheet.write(f"A{top + 4}", PER_THOUSAND.fill(value=COMPONENTS[-1]), styles.CELL)
    sheet.write(f"A{top + 5}", RATIO, styles.CELL)
    for letter in formulas:
        total = f"{letter}{top + 3}"
        rate = f'=IF(SUM(Groups_naar)>0,1000*{total}/SUM(Groups_naar),"")'
        sheet.formula(f"{letter}{top + 4}", rate, styles.CELL | styles.TWO_PLACES)
        ratio = f'=IF({total}>0,Formula_capital/{total},"")'
        if letter == "B":
            sheet.write(f"B{top + 5}", None, styles.CELL)
        else:
            sheet.formula(f"{letter}{top + 5}", ratio, styles.CELL | styles.TWO_PLACES)


def _volatilities(book: Draft) -> str:
    """The first four arguments of CAPITAL_GROSS: the volatility of each line and coverage."""
    return ",".join(
        f"SQRT(SUMPRODUCT((Groups_line={book.literal(words.LINES[line])})"
        f"*(Groups_coverage={book.literal(words.COVERAGES[coverage])})*Groups_volatility^2))"
        for coverage in Coverage
        for line in Line
    )


def _write_statistics(sheet: Sheet, top: int, comparison: Comparison) -> int:
    methods = by_method(comparison)
    sheet.write(f"A{top}:B{top}", LOSS, styles.HEADING)
    sheet.headings(top, list(methods), "C")
    labels = list(statistics(comparison.transform))
    for row, label in enumerate(labels, start=top + 1):
        sheet.write(f"A{row}:B{row}", label, styles.CELL)
        for letter, simulation in zip("CD", methods.values(), strict=False):
            # rounded, or a mean of 0 may show as -0
            value = round(statistics(simulation)[label], 4)
            sheet.write(f"{letter}{row}", value, PASTED | styles.AMOUNT)
    return top + len(labels) + 1


def _write_groups(book: Book, groups: Sequence[ProductGroup], product: Text | None) -> None:
    keys = [group.key for group in groups]
    volatility, catastrophe, __ = COMPONENTS
    face = "{face}+({face}=0)"  # a wholly ceded group has no face amount, so divide by 1
    columns = [
        Column(
            "product",
            words.PRODUCT,
            [product or key.product or words.UNNAMED for key in keys],
            LABEL,
            20,
        ),
        Column("line", words.LINE, [words.LINES[key.line] for key in keys], LABEL, 13),
        Column(
            "coverage", words.COVERAGE, [words.COVERAGES[key.coverage] for key in keys], LABEL, 15
        ),
        Column(
            "adjustable",
            words.ADJUSTABLE,
            [words.answer(key.adjustable) for key in keys],
            LABEL,
            11,
        ),
        Column("lives", words.LIVES, [group.lives for group in groups], width=11),
        Column("sd", words.CLAIMS_SD, [group.claims_sd for group in groups]),
        Column("factor", "B", [group.duration_factor for group in groups], styles.FACTOR, 7),
        Column("claims", words.CLAIMS, [group.expected_claims for group in groups]),
        Column("naar", NAAR, [group.naar for group in groups], width=18),
        Column("face", FACE, [group.face for group in groups], width=18),
        Column("volatility", volatility, f"CAPITAL_VOL({{sd}},{{factor}},{{naar}},{face})"),
        Column(
            "catastrophe",
            catastrophe,
            f"CAPITAL_CAT({{claims}},{{naar}},{face},{{adjustable}})",
            width=13,
        ),
    ]
    sheet = Sheet(book, FORMULA, [column.width for column in columns])
    sheet.title(_("The formula, by product group"), PASTED_NOTE)
    sheet.keep_in_view(4, 1)
    write_columns(sheet, "Groups", 4, columns)
    check_pasted(sheet, "Groups", "F5")


def _write_distribution(book: Book, comparison: Comparison) -> Sheet:
    width = 52 / len(by_method(comparison))  # the chart above is as wide with one method as two
    columns = [Column("percent", _("Percentile"), PERCENTS.tolist(), width=11)]
    for number, (method, simulation) in enumerate(by_method(comparison).items(), start=1):
        for key, heading, loss in (
            ("base", method, simulation.base),
            ("shocked", _("{method}, with the catastrophe", method=method), simulation.shocked),
        ):
            above = loss.percentiles - simulation.base.mean
            columns.append(Column(f"{key}_{number}", heading, above.tolist(), width=width))
    widths = [column.width for column in columns]
    sheet = Sheet(book, _("Distribution"), widths, wide=False)
    title = _("Present value above its mean")
    sheet.title(title, PASTED_NOTE)
    top = _write_statistics(sheet, _STATISTICS, comparison) + 1
    sheet.print_down_to(top - 2)  # the chart shows the percentiles that are listed below
    last = top + len(PERCENTS)
    percents, *losses = (
        f"{x}{top + 1}:{x}{last}" for x in write_columns(sheet, "Loss", top, columns).values()
    )
    marks = [Mark.LINE, Mark.LINE, Mark.DASHES, Mark.DASHES]
    series = [
        Series(f"{cells[0]}{top}", cells, mark) for cells, mark in zip(losses, marks, strict=False)
    ]
    axes = Axis(columns[0].heading, low=0, high=100), Axis(number_format="#,##0")
    xy_chart(sheet, f"A4:{sheet.last_column}{_STATISTICS - 2}", title, percents, series, axes)
    return sheet
