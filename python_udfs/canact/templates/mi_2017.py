"""MI-2017, and the same scale under the user's own long-term assumptions (217044, section 7)."""

from canact.language import Language, Text, _
from canact.mortality import Sex, mi2017
from canact.mortality.construction import Convergence
from canact.mortality.construction.convergence import LARGEST_LONG_TERM_RATE
from canact.mortality.construction.initial import LAST_SCALE_AGE, NO_IMPROVEMENT_AGE
from canact.mortality.mi2017 import LAST_INITIAL_YEAR
from canact.mortality.mi2017.printed import IN_217044, SAMPLE_AGES, SAMPLE_YEARS
from canact.scale_runs import SEX_NAMES
from canact.templates.kit import Book, Sheet, down, entries, pages, styles, words
from canact.templates.kit.answer import ASSUMED, percent, sentence, write_answer
from canact.templates.kit.charts import Axis, Mark, Series, xy_chart
from canact.templates.kit.fields import Field, write_fields
from canact.templates.kit.pages import write_mi_2017_source
from canact.templates.scales.heat_map import HeatMap
from canact.templates.scales.sheets import (
    IMPROVEMENT,
    LONG_TERM_RATE,
    OLD_PERIOD,
    PERIOD,
    SOURCES,
    YOUNG_PERIOD,
    scale_name,
    write_annuity_impact,
    write_sample_annuities,
)
from canact.validation import annuities

CUSTOM = _("Custom")
_RECONSTRUCTION = _(
    "Unless you have imported the official rates, these are a reconstruction from public "
    "data. It is fitted to every rate that the Institute has printed, and may be 0.2 point "
    "off at other ages. Nothing checks it under age 45 or before 2013. Each sheet says "
    "which rates are in use."
)
_ABOUT = {
    pages.WHAT: [
        _(
            "MI-2017's mortality improvement rates by sex, age and year, beside a custom scale "
            "that starts from the same rates in 2013 and converges on your own long-term rate."
        ),
    ],
    pages.HOW: [
        _(
            "Change the yellow cells above. They start at MI-2017's own values. "
            "The custom rates, their heat maps and the annuity impact follow."
        ),
        _(
            "The ranges Scale_male and Scale_female hold the custom scale, for the scale argument "
            "of any function."
        ),
        _(
            "The Scales menu of the canact ribbon imports the official rates from the Institute's "
            "workbook, and builds a scale from other data. Recalculate after an import."
        ),
    ],
    **SOURCES,
}

_LONGEST_PERIOD = 40  # years of convergence that the sheets have room for

_A_RATE = entries.rate(-LARGEST_LONG_TERM_RATE, LARGEST_LONG_TERM_RATE)
_A_PERIOD = entries.whole(1, _LONGEST_PERIOD)
_ASSUMPTIONS = [
    Field("Long_term_rate", LONG_TERM_RATE, _A_RATE, Convergence.long_term_rate),
    Field("Young_period", YOUNG_PERIOD, _A_PERIOD, Convergence.young_period),
    Field("Old_period", OLD_PERIOD, _A_PERIOD, Convergence.old_period),
]
_USABLE = (
    "AND(COUNT(Long_term_rate,Young_period,Old_period)=3,"
    f"MAX(Young_period,Old_period)<={_LONGEST_PERIOD})"
)
_LONG_TERM = _("Long term, custom")
_PROFILES_TOP = 6  # the profiles' first row of figures

_SAMPLE_COLUMNS = {Sex.MALE: "BCDEF", Sex.FEMALE: "GHIJK"}


def build(language: Language) -> bytes:
    # an imported scale may start at a later age or year
    scales = [mi2017.mi_2017(sex) for sex in Sex]
    ages = range(max(scale.first_age for scale in scales), LAST_SCALE_AGE + 1)
    first_year = max(mi2017.FIRST_YEAR, *(scale.first_year for scale in scales))
    years = range(first_year, mi2017.LAST_YEAR + 1)
    custom_years = range(max(first_year, 2000), mi2017.LAST_INITIAL_YEAR + _LONGEST_PERIOD + 1)

    book = Book(language, _("The MI-2017 improvement scale"))
    summary = _write_summary(book, ages)
    _write_sample(book)
    write_annuity_impact(book, CUSTOM, annuities.YEAR)
    for sex in Sex:
        title = _("MI-2017: {sex}", sex=SEX_NAMES[sex])
        sheet = HeatMap(book, SEX_NAMES[sex], title, ages, years, mi2017.LAST_INITIAL_YEAR)
        _fill_heat_map(sheet, "MI_2017", f'"{sex}"')
    for sex in Sex:
        name = _("{sex}, custom", sex=SEX_NAMES[sex])
        sheet = HeatMap(book, name, name, ages, custom_years, mi2017.LAST_INITIAL_YEAR)
        _fill_heat_map(sheet, "MI_CUSTOM", f'"{sex}",Long_term_rate,Periods')
        sheet.name(scale_name(sex), sheet.with_headings)
    _write_profiles(summary, ages, custom_years)
    return book.finish()


def _fill_heat_map(sheet: HeatMap, function: str, others: str) -> None:
    write_mi_2017_source(sheet, 3)
    sheet.array(sheet.rates, f"={function}({sheet.ages},{sheet.years},{others})", styles.RATE)
    sheet.draw_page(NO_IMPROVEMENT_AGE - 1)


def _write_summary(book: Book, ages: range) -> Sheet:
    sheet = Sheet(book, words.SUMMARY, [20] * 6, wide=False, one_page=True)
    sheet.title(book.title)
    write_answer(sheet, 4, _answer(book))
    sheet.make_room(4, 4)
    write_sample_annuities(sheet, 5, CUSTOM)

    sheet.bands({"A35:B35": ASSUMED, "C35": CUSTOM, "D35": "MI-2017"})
    age = entries.whole(ages[0], ages[-1])
    charted = [
        Field("Chart_sex", _("Sex to chart"), entries.SEX, "M"),
        Field("Chart_age", _("Age to chart"), age, 65),
    ]
    write_fields(sheet, 36, "C", [*_ASSUMPTIONS, *charted])
    missing = book.literal(_("Enter a number"))
    for row, (name, __, entry, usual) in enumerate(_ASSUMPTIONS, start=36):
        sheet.write(f"D{row}", usual, styles.CELL | entry.style | styles.RIGHT)
        sheet.formula(f"E{row}", f'=IF(ISNUMBER({name}),"",{missing})', styles.FLAG)
    method = _(
        "The long-term rate falls to a fifth of itself at age 100, and to 0 at 105. "
        "Convergence starts from 2013, and its length changes in a straight line from age 40 "
        "to 60."
    )
    sheet.paragraph(42, method)
    sheet.paragraph(43, _RECONSTRUCTION)
    pages.write_checks_and_about(sheet, 44, _ABOUT)
    return sheet


def _answer(book: Book) -> str:
    men, women = (percent(book, f'MI_2017(65,Valuation_year,"{sex}")', 2) for sex in Sex)
    usual = _(
        "Under MI-2017, mortality at age 65 improves by {men}% for men and {women}% for women in "
        "{year}."
    )
    first = sentence(book, usual, men=men, women=women, year="Valuation_year")
    custom = _(
        "With a long-term rate of {rate}%, the custom scale changes the annuity factors below by "
        "{men}% for men and {women}% for women, compared with MI-2017."
    )
    rate, men, women = percent(book, "Long_term_rate", 2), percent(book, "D7"), percent(book, "D8")
    return f'{first}&" "&{sentence(book, custom, rate=rate, men=men, women=women)}'


def _write_profiles(summary: Sheet, ages: range, years: range) -> None:
    """Write the Profiles sheet, of rates by age and by year, and chart it on the summary."""
    title = _("Profiles")
    sheet = Sheet(summary.book, title, [7, 13, 13, 11, 11, 3, 8, 11, 11], wide=False)
    sheet.title(title, _("The figures behind the charts."))
    write_mi_2017_source(sheet, _PROFILES_TOP - 2)
    sheet.keep_in_view(_PROFILES_TOP - 1, heading_rows=2)
    pages.set_heights(sheet, range(_PROFILES_TOP, _PROFILES_TOP + len(ages)), 12)
    rates = Axis(IMPROVEMENT, "0.0%")

    x, series = _write_by_year(sheet, years)
    axes = Axis(words.YEAR, "0", years[0], years[-1]), rates
    xy_chart(summary, "A12:C33", _("The chosen sex and age, by year"), x, series, axes, data=sheet)

    x, series = _write_by_age(sheet, ages)
    title, axes = _("Starting and long-term rates, by age"), (Axis(words.AGE, "0", 0, 110), rates)
    xy_chart(summary, "D12:F33", title, x, series, axes, data=sheet)


def _write_by_age(sheet: Sheet, ages: range) -> tuple[str, list[Series]]:
    x, periods, long_term, *starting = (
        down(letter, _PROFILES_TOP, len(ages)) for letter in "ABCDE"
    )
    labels = [
        _("{name}, {last_initial_year}", name=name, last_initial_year=LAST_INITIAL_YEAR)
        for name in SEX_NAMES.values()
    ]
    sheet.headings(_PROFILES_TOP - 1, [words.AGE, PERIOD, _LONG_TERM, *labels])
    sheet.numbers("A", _PROFILES_TOP, ages)
    for row in range(_PROFILES_TOP, _PROFILES_TOP + len(ages)):
        period = f"Young_period+(Old_period-Young_period)*MAX(0,MIN(1,(A{row}-40)/20))"
        formula = f"=IF({_USABLE},{period},NA())"  # every custom rate reads these
        sheet.formula(f"B{row}", formula, styles.CELL | styles.ONE_PLACE)
    sheet.name("Periods", periods)
    ultimate = f'=MI_CUSTOM({x},{LAST_INITIAL_YEAR + _LONGEST_PERIOD},"M",Long_term_rate,Periods)'
    sheet.array(long_term, ultimate, styles.CELL | styles.RATE)
    for sex, cells in zip(Sex, starting, strict=True):
        sheet.array(cells, f'=MI_2017({x},{LAST_INITIAL_YEAR},"{sex}")', styles.CELL | styles.RATE)
    return x, [*map(Series, labels, starting), Series(_LONG_TERM, long_term, Mark.DASHES)]


def _write_by_year(sheet: Sheet, years: range) -> tuple[str, list[Series]]:
    x, usual, custom = (down(letter, _PROFILES_TOP, len(years)) for letter in "GHI")
    sheet.headings(_PROFILES_TOP - 1, [words.YEAR, "MI-2017", CUSTOM], "G")
    sheet.numbers("G", _PROFILES_TOP, years)
    life, period = f"Chart_age,{x},Chart_sex", f"INDEX(Periods,Chart_age-A{_PROFILES_TOP}+1)"
    sheet.array(usual, f"=MI_2017({life})", styles.CELL | styles.RATE)
    sheet.array(custom, f"=MI_CUSTOM({life},Long_term_rate,{period})", styles.CELL | styles.RATE)
    return x, [Series(f"H{_PROFILES_TOP - 1}", usual), Series(CUSTOM, custom, Mark.DASHES)]


def _write_sample(book: Book) -> None:
    title = _("Sample rates")
    sheet = Sheet(book, title, [7, *[8.5] * 10], wide=False)
    sheet.title(
        title,
        _(
            "The reconstruction is fitted to the printed rates, so their agreement is no test of "
            "it. They are those of section 1: for men in 2013, section 7.1 differs at ages 65 and "
            "75."
        ),
    )
    write_mi_2017_source(sheet, 3)
    _write_frame(sheet, 5, _("Printed in the report (217044)"))
    for sex, letters in _SAMPLE_COLUMNS.items():
        for row, age in enumerate(SAMPLE_AGES, start=8):
            for letter, year in zip(letters, SAMPLE_YEARS, strict=True):
                sheet.write(f"{letter}{row}", IN_217044[sex][age][year], styles.CELL | styles.RATE)
    _write_live(sheet, 14, "MI-2017", "MI_2017({life})")
    _write_live(sheet, 23, CUSTOM, "MI_RATE({scale},{life})")


def _write_live(sheet: Sheet, top: int, heading: Text | str, formula: str) -> None:
    _write_frame(sheet, top, heading)
    first, last = top + 3, top + 2 + len(SAMPLE_AGES)
    for sex, letters in _SAMPLE_COLUMNS.items():
        left, right = letters[0], letters[-1]
        life = f'A{first}:A{last},{left}{top + 2}:{right}{top + 2},"{sex}"'
        call = formula.format(life=life, scale=scale_name(sex))
        sheet.array(f"{left}{first}:{right}{last}", f"={call}", styles.CELL | styles.RATE)


def _write_frame(sheet: Sheet, top: int, heading: Text | str) -> None:
    sheet.write(f"A{top}", heading, styles.SECTION)
    sheet.write(f"A{top + 2}", words.AGE, styles.HEADING)
    for sex, letters in _SAMPLE_COLUMNS.items():
        sheet.write(f"{letters[0]}{top + 1}:{letters[-1]}{top + 1}", SEX_NAMES[sex], styles.HEADING)
        sheet.headings(top + 2, SAMPLE_YEARS, letters[0])
    sheet.numbers("A", top + 3, SAMPLE_AGES)
