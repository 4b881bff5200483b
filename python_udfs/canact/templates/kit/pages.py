"""The About sheet, which describes a workbook, and the Audit sheet, which records a run."""

from collections.abc import Mapping, Sequence

from canact import __version__
from canact.language import Language, Text, _
from canact.mortality.mi2017.store import OFFICIAL_NAME
from canact.templates.kit import styles, words
from canact.templates.kit.addresses import first_cell
from canact.templates.kit.book import Book
from canact.templates.kit.checks import CHECK_ROWS, write_checks
from canact.templates.kit.sheet import Sheet, Value

Sections = Mapping[Text, Sequence[Text | str]]  # paragraphs, by their heading


Facts = Sequence[tuple[Text | str, Value]]

WHAT, HOW = _("What this is"), _("How to use it")
SOURCE = _("Source")

_CREDIT = _(
    "Made with canact {version}, which is not affiliated with the Canadian Institute of Actuaries. "
    "Formulas that call canact need its add-in to recalculate.",
    version=__version__,
)

AUDIT = _("Audit")
FILE, HASH = _("File"), _("Its SHA-256 hash")


_RATES_IN_USE = _("Rates in use: ")


class SampleSheet(Sheet):
    """A sheet that may hold a publication's figures, which must not pass for the company's."""

    _samples: Sequence[tuple[int, str, Text]] = ()

    def write_banner(self, row: int, is_sample: str, source: Text) -> None:
        """Put the banner on `row`. While `is_sample` is true, it names `source` as the company."""
        self.write(f"A{row}", None)
        self._samples = [*self._samples, (row, is_sample, source)]

    def finish(self, banner: str) -> None:
        for row, is_sample, source in self._samples:
            owner = f"IF({is_sample},{self.book.literal(source)},Company)"
            own = banner.replace("Company", owner)
            self.xlsx.write_formula(f"A{row}", own, self.book.format(styles.NOTE))
        super().finish("")


def write_about(book: Book, sections: Sections) -> None:
    write_prose(book, _("About"), book.title, sections, _CREDIT)


def write_prose(
    book: Book, name: Text, title: Text, sections: Sections, footnote: Text | None = None
) -> None:
    sheet = Sheet(book, name, [92], wide=False, one_page=True)
    sheet.title(title)
    _write_sections(sheet, 4, sections, footnote)


def write_about_below(sheet: Sheet, row: int, sections: Sections) -> None:
    """Describe the workbook from `row` of its first sheet, on screen only, in place of About."""
    sheet.print_down_to(row - 1)
    _write_sections(sheet, row + 1, sections, _CREDIT)


def write_checks_and_about(sheet: Sheet, row: int, sections: Sections) -> None:
    """End a first page with the findings of the checks, and describe the workbook below them."""
    write_checks(sheet, row)
    write_about_below(sheet, row + CHECK_ROWS, sections)


def set_heights(sheet: Sheet, rows: range, points: float) -> None:
    """Give the rows an exact height. At 12 points, 70 rows of figures print on one upright page."""
    for row in rows:
        sheet.layout.heights[row] = points
        sheet.xlsx.set_row(row - 1, points)


def _write_sections(sheet: Sheet, row: int, sections: Sections, footnote: Text | None) -> None:
    for heading, paragraphs in sections.items():
        sheet.write(f"A{row}", heading, styles.SECTION)
        for offset, paragraph in enumerate(paragraphs, start=1):
            sheet.paragraph(row + offset, paragraph)
        row += len(paragraphs) + 2
    if footnote:
        sheet.paragraph(row, footnote, styles.NOTE)


def write_run(
    book: Book, widths: Sequence[float], note: Text, facts: Facts, warnings: Sequence[Text] = ()
) -> tuple[Sheet, int]:
    """Write the Audit sheet, and return it with the row at which another section can start.

    `note` tells the reader which of the workbook's cells hold values pasted from the run.
    """
    sheet = Sheet(book, AUDIT, widths)
    sheet.title(_("Record of the run"), note)
    version = _("canact version"), __version__
    row = write_facts(sheet, 4, _("Run"), [*facts, version])
    book.warnings += warnings
    if warnings:
        sheet.write(f"A{row}", words.WARNINGS, styles.SECTION)
        row = write_warnings(sheet, row + 1, warnings)
    return sheet, row


def write_facts(sheet: Sheet, top: int, heading: Text, facts: Facts) -> int:
    sheet.write(f"A{top}", heading, styles.SECTION)
    for row, (label, value) in enumerate(facts, start=top + 1):
        sheet.write(f"A{row}", label, styles.CELL)
        kind = styles.TEXT if isinstance(value, str) else styles.LEFT
        style = styles.CELL | styles.WRAPPED | kind
        sheet.write(f"B{row}:{sheet.last_column}{row}", "–" if value == "" else value, style)
    return top + len(facts) + 2


def write_warnings(sheet: Sheet, top: int, warnings: Sequence[Text]) -> int:
    """Write a warning a row. Returns the next free row, after a gap if there were any."""
    sheet.shows_warnings = True
    for row, warning in enumerate(warnings, start=top):
        sheet.paragraph(row, warning, styles.ALERT)
    return top + len(warnings) + bool(warnings)


def write_mi_2017_source(sheet: Sheet, row: int) -> str:
    """Write a line that names the MI-2017 rates in use. It overflows into the cells beside it.

    Returns a formula for their name alone, such as "MI-2017 (reconstruction)", for other pages.
    """
    book, source = sheet.book, "MI_2017_SOURCE()"
    english, own = (OFFICIAL_NAME(one).partition("{")[0] for one in (Language.EN, book.language))
    if own != english:  # the function's text is English on every computer
        source = f'SUBSTITUTE({source},"{english}","{own}")'
    cell = first_cell(sheet.across_page(row))
    sheet.formula(cell, f"={book.literal(_RATES_IN_USE)}&{source}", styles.NOTE)
    return f"MID({sheet.address(cell)},{len(book.translate(_RATES_IN_USE)) + 1},999)"
