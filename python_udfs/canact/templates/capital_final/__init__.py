"""The final proposal's form (204061, annex F)."""

from canact.files.policies import CapitalRun
from canact.language import Language, Text
from canact.templates.about import write_about
from canact.templates.capital_final import credits, form, groups, run_sheet, summary, wording
from canact.templates.capital_final.inputs import Inputs, worked_example
from canact.templates.kit import Book


def blank(language: Language) -> bytes:
    return _build(language, Inputs())


def example(language: Language) -> bytes:
    return _build(language, worked_example())


def filled(language: Language, run: CapitalRun) -> bytes:
    unit = Text("As in the policy file", "Celle du fichier de polices")
    inputs = Inputs(valuation_date=run.valuation_date, unit=unit, groups=run.groups)
    return _build(language, inputs, run)


def _build(language: Language, inputs: Inputs, run: CapitalRun | None = None) -> bytes:
    book = Book(language, wording.TITLE)
    write_about(book, wording.TITLE, wording.ABOUT)
    summary.write(book, inputs, run)
    form.write(book, inputs)
    groups.write(book, inputs)
    credits.write_stop_loss(book, inputs)
    credits.write_group_credits(book, inputs)
    if run:
        run_sheet.write(book, run)
    wording.write_lists(book)
    return book.finish()
