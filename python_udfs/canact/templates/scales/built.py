"""The workbook of `canact scale build`."""

from collections.abc import Mapping

import numpy as np

from canact.language import Language, Text, _
from canact.mortality import Sex
from canact.mortality.construction.warnings import is_extreme
from canact.mortality.mi2017.printed import SAMPLE_AGES
from canact.scale_runs import SEX_NAMES, BuildRun
from canact.templates.kit import Book, Sheet, pages, styles, words
from canact.templates.kit.answer import percent, sentence, write_answer
from canact.templates.kit.charts import Axis, Mark, Series, xy_chart
from canact.templates.kit.pages import Facts
from canact.templates.scales.heat_map import HeatMap
from canact.templates.scales.sheets import (
    BASE_YEAR,
    IMPROVEMENT,
    LONG_TERM_RATE,
    OLD_PERIOD,
    SOURCES,
    YOUNG_PERIOD,
    describe,
    scale_name,
    write_annuity_impact,
    write_history,
    write_record,
    write_sample_annuities,
    write_warnings,
)

_TITLE = _("A mortality improvement scale")
_METHOD = _(
    "A scale built from one country's deaths and exposures by the method of MI-2017: the "
    "past is graduated, and its latest rates converge on a long-term rate. It is not "
    "MI-2017, and no actuarial body has approved it."
)
_ABOUT = {
    pages.HOW: [
        _(
            "The ranges Scale_male and Scale_female serve as the scale argument of MI_RATE, "
            "Q_PROJECTED, ANNUITY_DUE and LIFE_EXPECTANCY."
        ),
    ],
    **SOURCES,
}
_CHART_ROWS = 14


def build(language: Language, run: BuildRun) -> bytes:
    book = Book(language, _TITLE)
    summary = Sheet(book, words.SUMMARY, [20] * 6, wide=False, one_page=True)
    maps = {sex: _write_rates(book, run, sex) for sex in Sex}
    row = _write_answer(summary, run, maps)
    write_history(book, run.population)
    if all(s.first_year <= BASE_YEAR + 1 and not is_extreme(s) for s in run.scales.values()):
        own = _("This scale")
        write_annuity_impact(book, own, max(run.population.last_year, BASE_YEAR) + 1)
        write_sample_annuities(summary, row, own)
        row += 6
    _draw(summary, row, run, maps)
    pages.write_checks_and_about(summary, row + 2 * _CHART_ROWS, _ABOUT)
    write_record(book, run.population, _settings(run))
    return book.finish()


def _write_rates(book: Book, run: BuildRun, sex: Sex) -> HeatMap:
    rates, years = run.scales[sex].rates, _years(run)
    title = _("{sex}: improvement rates", sex=SEX_NAMES[sex])
    sheet = HeatMap(book, SEX_NAMES[sex], title, range(len(rates)), years, run.last_initial_year)
    for (age, column), rate in np.ndenumerate(rates):
        sheet.write(sheet.cell(age, years[column]), float(rate), styles.RATE)
    sheet.write("A3", describe(run.population, run.first_data_year), styles.NOTE)
    sheet.draw_page(int(np.flatnonzero(rates.any(axis=1)).max(initial=0)))
    sheet.name(scale_name(sex), sheet.with_headings)
    return sheet


def _write_answer(sheet: Sheet, run: BuildRun, maps: Mapping[Sex, HeatMap]) -> int:
    """Write the top of the summary, and return the next free row."""
    book, year = sheet.book, run.last_initial_year
    sheet.title(_TITLE, Text.join(" ", [describe(run.population, run.first_data_year), _METHOD]))
    men, women, last = (
        percent(book, maps[sex].address(maps[sex].cell(65, when)), 2)
        for sex, when in ((Sex.MALE, year), (Sex.FEMALE, year), (Sex.MALE, _years(run)[-1]))
    )
    answer = _(
        "At age 65, mortality improves by {men}% for men and {women}% for women in {year}. Both "
        "rates then converge on {last}% a year."
    )
    write_answer(sheet, 4, sentence(book, answer, men=men, women=women, year=str(year), last=last))
    assumed = _(
        "Convergence is assumed to take {young} years up to age 40, and {old} years from age 60. "
        "The other settings are on Audit.",
        young=f"{run.convergence.young_period:g}",
        old=f"{run.convergence.old_period:g}",
    )
    sheet.paragraph(5, assumed)
    return write_warnings(sheet, 6, run.warnings)


def _draw(sheet: Sheet, top: int, run: BuildRun, maps: Mapping[Sex, HeatMap]) -> None:
    middle = top + _CHART_ROWS
    years, rates = _years(run), Axis(IMPROVEMENT, "0.0%")
    for left, right, (sex, data) in zip("AD", "CF", maps.items(), strict=True):
        by_age = [
            Series(
                _("Starting rates, {last_initial_year}", last_initial_year=run.last_initial_year),
                data.in_year(run.last_initial_year),
            ),
            Series(_("Long-term rates"), data.in_year(years[-1]), Mark.DASHES),
        ]
        by_year = [Series(_("Age {age}", age=age), data.at_age(age)) for age in SAMPLE_AGES]
        title = _("{sex}, by age", sex=SEX_NAMES[sex])
        cells, axes = f"{left}{top}:{right}{middle - 1}", (Axis(words.AGE, "0", 0, 110), rates)
        xy_chart(sheet, cells, title, data.ages, by_age, axes, data=data)
        title = _("{sex}, by year", sex=SEX_NAMES[sex])
        cells = f"{left}{middle}:{right}{middle + _CHART_ROWS - 1}"
        axes = Axis(words.YEAR, "0", years[0], years[-1]), rates
        xy_chart(sheet, cells, title, data.years, by_year, axes, data=data)


def _years(run: BuildRun) -> range:
    scale = run.scales[Sex.MALE]
    return range(scale.first_year, scale.first_year + scale.rates.shape[1])


def _settings(run: BuildRun) -> Facts:
    graduation, convergence = run.graduation, run.convergence
    orders, factors = (
        np.resize(pair, 2).tolist() for pair in (graduation.order, graduation.smoothing)
    )
    graduated = words.SPAN.fill(low=run.first_data_year, high=run.population.last_year)
    taper = words.SPAN.fill(low=graduation.taper_from, high=graduation.taper_to)
    return [
        (_("Years graduated"), graduated),
        (_("Years skipped"), ", ".join(map(str, run.skipped_years))),
        (_("Order of differences, by age"), orders[0]),
        (_("Order of differences, by year"), orders[1]),
        (_("Smoothing factor, by age"), factors[0]),
        (_("Smoothing factor, by year"), factors[1]),
        (_("Step back, in years"), graduation.step_back),
        (_("Ages of the taper"), taper),
        (LONG_TERM_RATE, convergence.long_term_rate),
        (YOUNG_PERIOD, convergence.young_period),
        (OLD_PERIOD, convergence.old_period),
        (_("Steepest starting slope"), convergence.steepest_slope),
        (_("Share along cohorts"), convergence.cohort_share),
    ]
