"""The summary: gross capital, the credits and net capital."""

from datetime import date

from canact.capital.groups import Coverage, Line
from canact.files.policies import CapitalRun
from canact.language import Text
from canact.templates import kit, styles
from canact.templates.capital_final import wording as w
from canact.templates.capital_final.form import type_name
from canact.templates.capital_final.inputs import Inputs

_DATE = kit.Entry(
    styles.DATE | styles.LEFT,
    {"validate": "date", "criteria": ">", "value": date(1950, 1, 1)},
    Text("Enter a date.", "Entrez une date."),
)
_HEADINGS: list[Text | str] = [
    "",
    Text("Volatility, basic death", "Volatilité, décès de base"),
    Text("Catastrophe, basic death", "Catastrophe, décès de base"),
    Text("Volatility, AD&D", "Volatilité, DMA"),
    Text("Catastrophe, AD&D", "Catastrophe, DMA"),
    w.TOTAL,
]
_NOTE = Text(
    "In the Total row, volatilities combine by root sum of squares, so it is not the plain sum.",
    "À la ligne Total, les volatilités se combinent par la racine de la somme des carrés.",
)


def write(book: kit.Book, inputs: Inputs, run: CapitalRun | None) -> None:
    sheet = kit.Sheet(book, Text("Summary", "Sommaire"), [50, 17, 17, 17, 17, 18])
    sheet.title(w.TITLE)
    _write_settings(sheet, inputs)
    _write_components(sheet)
    _write_result(sheet)

    sheet.write(
        "A20", Text("Rows flagged in a Check column", "Lignes signalées (colonnes Contrôle)")
    )
    sheets = ("Form", "Groups", "Treaties", "Contracts")
    flagged = "+".join(f'SUMPRODUCT(--({name}_check<>""))' for name in sheets)
    sheet.formula("F20", f"={flagged}", {"num_format": "[Red]0;;0", "align": "right"})
    sheet.name("Rows_flagged", "F20")
    if run:
        sheet.xlsx.activate()
        for row, warning in enumerate(run.warnings, start=22):
            sheet.paragraph(row, warning, styles.ALERT)


def _write_settings(sheet: kit.Sheet, inputs: Inputs) -> None:
    switch = Text(
        "Multiply catastrophe by amount at risk / face?",
        "Multiplier la catastrophe par MNAR / capital?",
    )
    settings = [
        ("Company", Text("Company", "Société"), w.LABEL, inputs.company),
        (
            "Valuation_date",
            Text("Valuation date", "Date d’évaluation"),
            _DATE,
            inputs.valuation_date,
        ),
        ("Unit", Text("Unit of all amounts", "Unité de tous les montants"), w.LABEL, inputs.unit),
        ("Catastrophe_switch", switch, w.YES_OR_NO._replace(style=styles.LEFT), w.YES),
    ]
    for row, (name, label, entry, value) in enumerate(settings, start=3):
        sheet.write(f"A{row}", label)
        sheet.input(f"B{row}:C{row}", entry, value)
        sheet.name(name, f"B{row}")


def _write_components(sheet: kit.Sheet) -> None:
    sheet.headings(8, _HEADINGS)
    amount = styles.CELL | styles.AMOUNT
    parts = [(coverage, part) for coverage in Coverage for part in ("volatility", "catastrophe")]
    for row, line in enumerate(Line, start=9):
        sheet.write(f"A{row}", w.LINES[line], styles.CELL)
        for letter, (coverage, part) in zip("BCDE", parts, strict=True):
            sheet.formula(f"{letter}{row}", f"={type_name(line, coverage)}_{part}", amount)
        sheet.formula(f"F{row}", f"=SUM(B{row}:E{row})", amount)
        sheet.name(f"{line.title()}_capital", f"F{row}")
    sheet.write("A11", w.TOTAL, styles.TOTAL)
    totals = [
        "SQRT(SUMSQ(B9:B10))",
        "SUM(C9:C10)",
        "SQRT(SUMSQ(D9:D10))",
        "SUM(E9:E10)",
        "SUM(B11:E11)",
    ]
    for letter, total in zip("BCDEF", totals, strict=True):
        sheet.formula(f"{letter}11", f"={total}", styles.TOTAL | styles.AMOUNT)
    sheet.paragraph(12, _NOTE, styles.NOTE)


def _write_result(sheet: kit.Sheet) -> None:
    lines = [
        (
            "Gross_capital",
            Text("Gross capital for life insurance", "Fonds propres bruts pour l’assurance vie"),
            "CAPITAL_GROSS(B9,B10,D9,D10,C11+E11)",
        ),
        (
            "Stop_loss_credit",
            Text("Credit for stop-loss treaties", "Crédit pour traités en excédent de perte"),
            "SUM(Treaties_credit)",
        ),
        (
            "Risk_reduction_credit",
            Text("Credit for risk-reduction features", "Crédit pour réduction de risque"),
            "SUM(Contracts_reduction)",
        ),
        (
            "Deposit_credit",
            Text("Credit for policyholders' deposits", "Crédit pour dépôts des titulaires"),
            "SUM(Contracts_deposit_credit)",
        ),
        (
            "Net_capital",
            Text("Net capital for life insurance", "Fonds propres nets pour l’assurance vie"),
            "F14-SUM(F15:F17)",
        ),
    ]
    for row, (name, label, formula) in enumerate(lines, start=14):
        style = styles.TOTAL if name.endswith("capital") else styles.CELL
        sheet.write(f"A{row}:E{row}", label, style)
        sheet.formula(f"F{row}", f"={formula}", style | styles.AMOUNT)
        sheet.name(name, f"F{row}")
