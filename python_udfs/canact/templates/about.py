"""The first sheet of every workbook: what it is, how to use it, and where it comes from."""

from collections.abc import Mapping, Sequence

from canact import __version__
from canact.language import Text
from canact.templates import styles
from canact.templates.kit import Book, Sheet

_CREDIT = Text(
    f"Made with canact {__version__}, which is not affiliated with the Canadian Institute of "
    "Actuaries. Recalculating needs the canact add-in.",
    f"Produit avec canact {__version__}, qui n’est pas affilié à l’Institut canadien des "
    "actuaires. Le recalcul exige le complément canact.",
)


def write_about(book: Book, title: Text, sections: Mapping[Text, Sequence[Text]]) -> None:
    sheet = Sheet(book, Text("About", "À propos"), [92], wide=False)
    sheet.title(title)
    row = 3
    for heading, paragraphs in sections.items():
        sheet.write(f"A{row}", heading, styles.SECTION)
        for offset, paragraph in enumerate(paragraphs, start=1):
            sheet.paragraph(row + offset, paragraph)
        row += len(paragraphs) + 2
    sheet.paragraph(row, _CREDIT, styles.NOTE)
