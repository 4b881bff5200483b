"""The prescribed improvement rates and the minimum-basis test (217079)."""

from canact.language import Language, _
from canact.templates.kit import Book, Sheet, entries, fields, pages, styles, words
from canact.templates.kit.answer import ASSUMED, percent, sentence, write_answer
from canact.templates.kit.charts import Axis, Series, column_chart
from canact.templates.kit.checks import when_filled
from canact.templates.kit.fields import Field, Result, write_fields, write_results
from canact.templates.kit.pages import write_mi_2017_source
from canact.templates.prescribed_improvement import minimum, rates
from canact.templates.prescribed_improvement.minimum import (
    Inputs,
    worked_example,
    write_blocks,
    write_own_values,
)
from canact.templates.prescribed_improvement.rates import (
    A_FACTOR,
    A_MARGIN,
    A_YEAR,
    AGE,
    ANNUITY_MARGIN,
    DIVERSIFICATION,
    LARGEST_FACTOR,
    LEAST_INCREASE,
    MARGIN_ADDS,
    SENSITIVE,
    SUPPORTED,
)
from canact.validation import prescribed as printed

_TITLE = _("Prescribed mortality improvement")
_ABOUT = {
    pages.WHAT: [
        _(
            "The minimum basis for future mortality improvement: MI-2017 less a margin (scenario "
            "1) or plus it (scenario 2), whichever gives a group of policies the higher liability. "
            "The margin may then be reduced where death-sensitive and death-supported business "
            "offset each other."
        ),
    ],
    pages.HOW: [
        _("1. Fill in the yellow cells of Summary."),
        _(
            "2. Describe your business on Blocks, or enter liabilities from your valuation system "
            "on Own values, or both. Rows with the same group name and business form one group."
        ),
        _("3. Read each group's scenario and class on Groups."),
        _(
            "4. On Age bands, list the bands in which you can justify diversification. Summary "
            "then gives the provision."
        ),
        _(
            "The last three sheets stand alone: the improvement rates, the mortality rates that "
            "follow from them, and the publication's two examples."
        ),
    ],
    pages.SOURCE: [
        _(
            "Canadian Institute of Actuaries, document 217079: the Actuarial Standards Board's "
            "promulgation of prescribed mortality improvement rates, effective 30 October 2017. It "
            "belongs to the valuation standards that preceded IFRS 17, so it is historical."
        ),
        _(
            "MI-2017 is canact's reconstruction, unless you have imported the official file. Each "
            "sheet that uses it says which."
        ),
    ],
}

_ASSUMPTIONS = [
    _(
        "Blocks are valued at 31 December, as benefits less premiums at one interest rate. "
        "Premiums are annual in advance, deaths are paid at mid-year, lapses pay nothing, and "
        "annuities are monthly in advance. The best estimate of improvement is MI-2017."
    ),
    _(
        "Whether two blocks are alike enough to diversify, in sex, country, duration and "
        "socio-economic profile, is the actuary's judgment. Active accident and sickness lives "
        "take the same test, on Own values. Disabled lives are exempt."
    ),
]

_OF_SCENARIO = "SUMPRODUCT(--(Groups_scenario={}),Groups_{})".format
_RESULTS = [
    Result(
        "Death_sensitive_increase",
        _("Full margin on death-sensitive business"),
        _OF_SCENARIO(1, "increase"),
    ),
    Result(
        "Death_supported_increase",
        _("Full margin on death-supported business"),
        _OF_SCENARIO(2, "increase"),
    ),
    Result(
        "Diversification_credit",
        _("Less diversification"),
        "SUM(Bands_sensitive,Bands_supported)-SUM(Bands_provision)",
    ),
    Result(
        "Provision",
        _("Minimum provision for mortality improvement"),
        "Death_sensitive_increase+Death_supported_increase-Diversification_credit",
        is_total=True,
    ),
    Result(
        "Liability_before_margin",
        _("Liability before the improvement margin"),
        f"{_OF_SCENARIO(1, 'liability_1')}+{_OF_SCENARIO(2, 'liability_2')}-SUM(Groups_increase)",
    ),
    Result(
        "Minimum_liability",
        _("Liability on the minimum basis"),
        "Liability_before_margin+Provision",
        is_total=True,
    ),
]

_MULTIPLE = styles.INDEX | styles.decimals(4)
_EXAMPLE_NOTE = _(
    "Each figure multiplies the best-estimate rate of a male annuitant, valued at 31 December "
    "{valuation_year}. The printed ones are the publication's products, multiplied out: its rates "
    "are rounded to 0.01%, so the last digit may differ. A man aged 60 follows the shaded cells.",
    valuation_year=printed.VALUATION_YEAR,
)


def blank(language: Language) -> bytes:
    return _build(language, Inputs())


def example(language: Language) -> bytes:
    return _build(language, worked_example())


def _build(language: Language, inputs: Inputs) -> bytes:
    book = Book(language, _TITLE)
    _write_summary(book, inputs)
    write_blocks(book, inputs)
    write_own_values(book, inputs)
    minimum.write_groups(book)
    minimum.write_bands(book, inputs)
    rates.write_improvement(book)
    rates.write_mortality(book)
    _write_examples(book)
    return book.finish()


def _write_summary(book: Book, inputs: Inputs) -> None:
    sheet = Sheet(book, words.SUMMARY, [86, 30], wide=False, one_page=True)
    sheet.title(_TITLE, _("The minimum basis of 217079, which preceded IFRS 17."))
    write_answer(sheet, 4, _answer(book))
    write_results(sheet, 5, "B", _RESULTS)
    write_mi_2017_source(sheet, 11)
    sheet.write("B11", _("Rounding may leave a gap of 1."), styles.NOTE | styles.RIGHT)
    series, axes = [Series(_("Provision"), "B5:B8")], (Axis(), Axis(number_format="#,##0"))
    title = _("From the full margin to the provision")
    column_chart(
        sheet, "A13:B25", title, "A5:A8", series, axes, labels="#,##0;-#,##0;", sideways=True
    )
    sheet.write("A27", ASSUMED, styles.SECTION)
    settings = [
        fields.COMPANY._replace(value=inputs.company),
        fields.UNIT._replace(value=inputs.unit),
        Field("Valuation_year", _("Valuation at 31 December of"), A_YEAR, inputs.valuation_year),
        Field("Interest", words.INTEREST, entries.INTEREST, inputs.interest),
    ]
    end = write_fields(sheet, 28, "B", settings) + 1
    for row, assumption in enumerate(_ASSUMPTIONS, start=end):
        sheet.paragraph(row, assumption)
    pages.write_checks_and_about(sheet, row + 1, _ABOUT)


def _answer(book: Book) -> str:
    full = "(Death_sensitive_increase+Death_supported_increase)"
    adds = sentence(
        book,
        _("The minimum provision is {share}% of the liability before the margin."),
        share=percent(book, "Provision/Liability_before_margin"),
    )
    saves = sentence(
        book,
        _("Diversification takes {share}% off the full margin."),
        share=percent(book, f"Diversification_credit/{full}"),
    )
    start = book.literal(_("Describe your business on Blocks or on Own values."))
    answer = f'IF(Liability_before_margin>0,{adds}&" ","")&IF({full}>0,{saves},"")'
    return f"IF({minimum.NO_BLOCKS},{start},{answer})"


def _write_examples(book: Book) -> None:
    sheet = Sheet(book, _("Examples"), [13] * 9)
    sheet.title(_("The promulgation's examples (217079)"))
    write_mi_2017_source(sheet, 2)
    _write_rates(sheet)
    _write_diversification(sheet)


def _write_rates(sheet: Sheet) -> None:
    sheet.write("A4", _("Annuity mortality"), styles.SECTION)
    sheet.paragraph(5, _EXAMPLE_NOTE, styles.NOTE)
    settings = [
        Field("Example_share", ANNUITY_MARGIN, A_MARGIN, printed.MORTALITY_MARGIN),
        Field("Example_diversification", DIVERSIFICATION, A_FACTOR, printed.DIVERSIFICATION),
    ]
    write_fields(sheet, 6, "C", settings)
    sheet.write("B9:E9", words.COMPUTED, styles.HEADING)
    sheet.write("F9:I9", words.PUBLISHED, styles.HEADING)
    years = range(printed.VALUATION_YEAR, printed.VALUATION_YEAR + 4)
    sheet.headings(10, [AGE, *years, *years])
    for row, age in enumerate(printed.BASE_RATES, start=11):
        sheet.write(f"A{row}", age, styles.INDEX)
        for letter, year in zip("FGHI", years, strict=True):
            sheet.write(f"{letter}{row}", printed.printed_multiple(age, year), _MULTIPLE)

    rates = 'Q_PRESCRIBED_ANNUITY(1,A11:A14,"M",B10,B10:E10,Example_share,Example_diversification)'
    sheet.array("B11:E14", when_filled(settings, rates), _MULTIPLE, "Example_multiples")
    # shade one cohort's diagonal
    sheet.highlight("B11:I14", "=B$10-$A11=$C$10-$A$11", styles.SHADED)


def _write_diversification(sheet: Sheet) -> None:
    sheet.write("A16", _("Diversification"), styles.SECTION)
    sheet.write("B17:C17", MARGIN_ADDS, styles.HEADING)
    sheet.write("E17:F17", LEAST_INCREASE, styles.HEADING)
    sides = [words.COMPUTED, words.PUBLISHED]
    sheet.headings(18, [words.AGES, SENSITIVE, SUPPORTED, LARGEST_FACTOR, *sides])
    amount = styles.INDEX | styles.MONEY
    for row, (ages, (sensitive, supported, floor)) in enumerate(printed.BANDS.items(), start=19):
        sheet.write(f"A{row}", words.SPAN.fill(low=ages[0], high=ages[1]), styles.INDEX)
        sheet.write(f"B{row}", sensitive, amount)
        sheet.write(f"C{row}", -supported, amount)
        sheet.formula(
            f"D{row}", f"=MI_DIVERSIFICATION(B{row},C{row})", styles.INDEX | styles.PERCENT
        )
        sheet.formula(f"E{row}", f"=(1-D{row})*(B{row}+C{row})", amount)
        sheet.write(f"F{row}", floor, amount)
    sheet.name("Example_factors", "D19:D20")
