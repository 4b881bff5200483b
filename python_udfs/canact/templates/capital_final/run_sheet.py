"""The record of the run that filled the form: the file, its rows, its columns and the basis."""

import json

from canact import __version__
from canact.files.basis import settings_of
from canact.files.policies import CapitalRun
from canact.files.policies.in_force import Status
from canact.language import Text
from canact.templates import kit, styles
from canact.templates.capital_final import wording as w

_STATUSES = {
    Status.USED: Text("Used", "Retenues"),
    Status.NOT_YET_ISSUED: Text("Set aside: not yet issued", "Écartées : pas encore émises"),
    Status.EXPIRED: Text("Set aside: expired", "Écartées : échues"),
    Status.ZERO_COUNT: Text("Set aside: zero count", "Écartées : nombre nul"),
}
_NOTE = Text(
    "The yellow cells of the Groups sheet were pasted from this run. They do not follow later "
    "changes to the file, the basis or the valuation date.",
    "Les cellules jaunes de la feuille Groupes ont été collées à partir de ce calcul. Elles ne "
    "suivent pas les changements ultérieurs du fichier, de la base ou de la date d’évaluation.",
)

Pairs = list[tuple[Text | str, Text | str]]


def write(book: kit.Book, run: CapitalRun) -> None:
    title = Text("Policy file", "Fichier de polices")
    sheet = kit.Sheet(book, title, [32, 16, 16, 24], wide=False)
    sheet.title(title, _NOTE)
    inputs: Pairs = [
        (Text("File", "Fichier"), run.file),
        (Text("Valuation date", "Date d’évaluation"), str(run.valuation_date or "–")),
        (Text("canact version", "Version de canact"), __version__),
    ]
    row = _write_pairs(sheet, 4, Text("Run", "Calcul"), inputs)
    row = _write_tallies(sheet, row, run)

    ignored = (Text("Ignored", "Ignorées"), ", ".join(run.ignored_columns) or "–")
    columns: Pairs = [*run.columns.items(), ignored]
    row = _write_pairs(sheet, row, Text("Columns read", "Colonnes lues"), columns)

    bases = {Text("Basis", "Base"): run.basis.default} | {
        Text(f"Basis for {name}", f"Base pour {name}"): assumptions
        for name, assumptions in run.basis.products.items()
    }
    for heading, assumptions in bases.items():
        settings: Pairs = [
            (name, value if isinstance(value, str) else json.dumps(value))
            for name, value in settings_of(assumptions).items()
            if value not in (None, [])
        ]
        row = _write_pairs(sheet, row, heading, settings)


def _write_pairs(sheet: kit.Sheet, top: int, heading: Text, pairs: Pairs) -> int:
    sheet.write(f"A{top}", heading, styles.SECTION)
    for row, (label, value) in enumerate(pairs, start=top + 1):
        sheet.write(f"A{row}", label, styles.CELL)
        sheet.write(f"B{row}:D{row}", value, styles.CELL | styles.TEXT | {"text_wrap": True})
    return top + len(pairs) + 2


def _write_tallies(sheet: kit.Sheet, top: int, run: CapitalRun) -> int:
    face = Text("Face, before reinsurance", "Capital, avant réassurance")
    sheet.headings(top, ["", Text("Rows", "Lignes"), Text("Policies", "Polices"), face])
    for row, (status, tally) in enumerate(run.tallies.items(), start=top + 1):
        sheet.write(f"A{row}", _STATUSES[status], styles.CELL)
        for letter, value in zip("BCD", (tally.rows, tally.policies, tally.face), strict=True):
            sheet.write(f"{letter}{row}", value, styles.CELL | styles.AMOUNT)
    last = top + len(run.tallies)
    sheet.write(f"A{last + 1}", w.TOTAL, styles.TOTAL)
    for letter in "BCD":
        total = f"=SUM({letter}{top + 1}:{letter}{last})"
        sheet.formula(f"{letter}{last + 1}", total, styles.TOTAL | styles.AMOUNT)
    return last + 3
