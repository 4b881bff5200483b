"""The CIA's 2004 mortality capital formula against its simulation (204061, annexes A to C)."""

from functools import lru_cache

from canact.capital.simulation import Case, Comparison, Lapses, Settings, simulate_case, study_cases
from canact.capital.simulation.study import Study
from canact.language import Language, Text, _
from canact.templates.audit import assumed_by, write_audit
from canact.templates.capital_simulation import block
from canact.templates.capital_simulation.block import (
    IN_FILE_UNIT,
    PRODUCTS,
    REINSURANCE,
    SIMULATION,
    TITLE,
    describe_case,
    describe_settings,
)
from canact.templates.capital_simulation.study import (
    portfolios_sheet,
    scatter_sheet,
    write_cases,
    write_fit,
    write_portfolios,
    write_scatter,
)
from canact.templates.kit import Book, pages, styles, words
from canact.templates.kit.answer import ASSUMED
from canact.valuation.simulation_run import CASH_FLOWS, SimulationRun

SAMPLE = 1, 8, 14, 18  # the template's portfolios: typical, small policies, flat and lumpy
_MEASURE = _(
    "Each life dies, lapses or stays, independently of the others. Volatility is CTE(95) less the "
    "mean of the present value of all cash flows, at 5%. Catastrophe is what a 10% rise in next "
    "year's mortality adds to that CTE. Premiums fall at the start of each year, deaths in its "
    "middle and lapses at its end."
)
_ANNEX_A = _(
    "Lives, face amounts, premiums, expenses, lapses, cash values and reinsurance are "
    "those of annex A, with mortality at 70% of CIA 86-92. The annex prints rates for "
    "sample ages only; canact's manual says how it fills that gap and the others. G is net "
    "face less the mean present value. YRT reinsurance is on the face amount, so the "
    "company keeps the whole reserve."
)
_ABOUT = {
    pages.WHAT: [
        _(
            "The 2004 formula for mortality capital, 2.5 A B G/H + 0.1 C G/H, beside the "
            "stochastic model to which it was fitted. LICAT replaced the tests that the formula "
            "served in 2018."
        )
    ],
    pages.HOW: [
        _(
            "Distribution gives the simulated losses, and Formula the formula's inputs. To change "
            "an assumption, simulate again from the canact ribbon."
        )
    ],
    pages.SOURCE: [
        _(
            "Canadian Institute of Actuaries, document 204061, on mortality requirements in the "
            "capital tests (October 2004): sections 3 to 5 and annexes A to C. These results are "
            "canact's own, and have not been compared with the charts of annexes B and C."
        )
    ],
}
_ABOUT_THE_STUDY = _ABOUT | {
    pages.HOW: [
        _(
            "Fit sums up the ratio of formula to simulation. Comparison plots every case, as "
            "annex C did. Portfolios shows the product, reinsurance and size that you choose "
            "in its yellow cells, as annex B did. Cases has a row for each case."
        )
    ]
}


def build(language: Language) -> bytes:
    return of_study(_sample(), Settings(), language)


def of_study(study: Study, settings: Settings, language: Language) -> bytes:
    book = Book(language, TITLE, unit=words.DOLLARS)
    # Sort by reinsurance, so that each form of it is one range on a chart.
    forms = list(REINSURANCE)
    ordered = dict(sorted(study.items(), key=lambda item: forms.index(item[0].reinsurance)))
    fit = write_fit(book, list(ordered), settings)
    extent = _(
        "This copy has {cases} of the study's {whole} cases.",
        cases=len(study),
        whole=len(study_cases()),
    )
    notes = extent, describe_settings(settings), _MEASURE, _ANNEX_A
    fit.write(f"A{(row := fit.layout.last_row + 2)}", ASSUMED, styles.SECTION)
    block.write_foot(fit, row + 1, notes, (), _ABOUT_THE_STUDY)
    scatter, portfolios = scatter_sheet(book), portfolios_sheet(book)
    data = write_cases(book, ordered, _with_other_lapses(ordered, settings), settings)
    write_scatter(scatter, data, list(ordered))
    write_portfolios(portfolios, list(study))
    return book.finish()


def of_case(case: Case, comparison: Comparison, settings: Settings, language: Language) -> bytes:
    book = Book(language, TITLE, unit=words.DOLLARS)
    notes = describe_case(case), describe_settings(settings), _MEASURE, _ANNEX_A
    block.write_block(book, comparison, notes, _ABOUT, product=PRODUCTS[case.product])
    return book.finish()


def of_file(run: SimulationRun, settings: Settings, language: Language) -> bytes:
    book = Book(language, TITLE, unit=IN_FILE_UNIT)
    how = describe_settings(settings)
    model = Text.join(" ", [CASH_FLOWS, how, _MEASURE])
    notes: list[Text | str] = [run.file, *assumed_by(run), model]
    day = run.valuation_date
    block.write_block(book, run.comparison, notes, _ABOUT, run.warnings, valuation_date=day)
    write_audit(
        book,
        run,
        _("The grey cells of the other sheets were pasted from this run."),
        warnings=run.warnings,
        settings=[(SIMULATION, how)],
    )
    book.assumed = None  # the notes have it
    return book.finish()


def _sample() -> Study:
    return _simulated(tuple(c for c in study_cases() if c.portfolio in SAMPLE), Lapses.RANDOM)


def _with_other_lapses(study: Study, settings: Settings) -> Study:
    (other,) = set(Lapses) - {settings.lapses}
    # Cases share a projection only if they are consecutive.
    by_product = sorted(study, key=lambda case: (case.product, case.reinsurance))
    found = _simulated(tuple(by_product), other)
    return {case: found[case] for case in study}


@lru_cache(maxsize=2)  # the template is built in each language
def _simulated(cases: tuple[Case, ...], lapses: Lapses) -> Study:
    return {case: simulate_case(case, Settings(lapses=lapses)) for case in cases}
