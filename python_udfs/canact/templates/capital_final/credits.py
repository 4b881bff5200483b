"""The sheets of stop-loss treaties and of group contracts' credits."""

from collections.abc import Sequence

from canact.capital.credits import STOP_LOSS_LIMIT
from canact.language import Text
from canact.templates import kit, styles
from canact.templates.capital_final import wording as w
from canact.templates.capital_final.form import type_name
from canact.templates.capital_final.inputs import Cells, Inputs
from canact.templates.grid import SAME_ARRAY, Column, write_grid

_RATE = kit.number(
    styles.PERCENT,
    -STOP_LOSS_LIMIT,
    STOP_LOSS_LIMIT,
    Text("Enter -40% to 40%.", "Entrez de -40 % à 40 %."),
)
_SIGNED = kit.number(w.AMOUNT.style, -1e18, 1e18, Text("Enter a number.", "Entrez un nombre."))
_CHECK_ROW = Text("Check this row", "Ligne à revoir")


def write_stop_loss(book: kit.Book, inputs: Inputs) -> None:
    def of_the_type(pattern: str) -> str:
        choices = ",".join(pattern.replace("#", type_name(*kind)) for kind in w.TYPES)
        return _when_used(f"CHOOSE(MATCH({{type}},List_types,0),{choices})")

    columns = [
        Column("treaty", Text("Treaty", "Traité"), 18, w.LABEL),
        Column("type", Text("Type of product", "Type de produit"), 28, kit.choice("List_types")),
        Column("rate", Text("Credit taken", "Crédit retenu"), 10, _RATE),
        Column("covered", Text("Amount at risk covered", "MNAR couvert"), 19, w.AMOUNT),
        Column(
            "capital",
            Text("Capital of the type", "Fonds propres du type"),
            16,
            of_the_type("#_volatility+#_catastrophe"),
        ),
        Column(
            "naar", Text("Amount at risk of the type", "MNAR du type"), 19, of_the_type("#_naar")
        ),
        Column(
            "credit",
            Text("Credit", "Crédit"),
            16,
            _when_used("CAPITAL_STOP_LOSS({rate},{capital},{covered},{naar})"),
        ),
        _check(book, "credit"),
    ]
    note = Text(
        "A row per treaty and type of product. The credit is at most 40%, and is negative for a "
        "treaty assumed.",
        "Une ligne par traité et par type de produit. Le crédit est d’au plus 40 %; il est négatif "
        "pour un traité accepté.",
    )
    _write(book, Text("Stop loss", "Excédent de perte"), note, "Treaties", columns, inputs.treaties)


def write_group_credits(book: kit.Book, inputs: Inputs) -> None:
    credits = (
        'CAPITAL_GROUP_CREDITS({capital},IF({stop_loss}="",0,{stop_loss}),'
        '{feature},IF({deposits}="",0,{deposits}))'
    )
    columns = [
        Column("contract", Text("Contract", "Contrat"), 16, w.LABEL),
        Column("deposits", Text("Deposits", "Dépôts"), 14, w.AMOUNT),
        Column("naar", Text("Contract's amount at risk", "MNAR du contrat"), 18, w.AMOUNT),
        Column(
            "stop_loss", Text("Its stop-loss credit", "Son crédit d’excédent de perte"), 14, _SIGNED
        ),
        Column("feature", Text("Risk-reduction feature?", "Réduction de risque?"), 15, w.YES_OR_NO),
        Column(
            "group",
            Text("Group capital", "Fonds propres du collectif"),
            15,
            _when_used("Group_capital"),
        ),
        Column(
            "all_naar",
            Text("All contracts' amount at risk", "MNAR de tous les contrats"),
            19,
            _when_used("Group_basic_naar+Group_accidental_naar"),
        ),
        Column(
            "capital",
            Text("Contract's capital", "Fonds propres du contrat"),
            15,
            _when_used(
                "IF(AND(ISNUMBER({naar}),SUM(Contracts_naar)<={all_naar}*(1+1E-12)),"
                "{group}*{naar}/{all_naar},NA())"
            ),
        ),
        Column(
            "reduction",
            Text("Risk-reduction credit (85%)", "Crédit de réduction de risque (85 %)"),
            16,
            _when_used(credits),
        ),
        Column("deposit_credit", Text("Deposit credit", "Crédit pour dépôts"), 14, SAME_ARRAY),
        Column("excess", Text("Excess deposit", "Dépôt excédentaire"), 14, SAME_ARRAY),
        Column(
            "left",
            Text("Capital left", "Fonds propres restants"),
            14,
            _when_used("{capital}-N({stop_loss})-{reduction}-{deposit_credit}"),
        ),
        _check(book, "left"),
    ]
    note = Text(
        "A row per contract that has a risk-reduction feature or deposits. Amounts at risk are for "
        "basic death and AD&D together, and cannot add up to more than all contracts'. A stop-loss "
        "credit shown here only lowers the other two: it is counted on the Stop loss sheet.",
        "Une ligne par contrat ayant une caractéristique de réduction de risque ou des dépôts. Les "
        "MNAR réunissent décès de base et DMA, et leur somme ne peut dépasser celui de tous les "
        "contrats. Le crédit d’excédent de perte inscrit ici ne fait que réduire les deux autres : "
        "il est compté à sa propre feuille.",
    )
    title = Text("Group credits", "Crédits - collectif")
    _write(book, title, note, "Contracts", columns, inputs.contracts)


def _when_used(formula: str) -> str:
    return f'=IF({{unused}},"",{formula})'


def _check(book: kit.Book, result: str) -> Column:
    formula = f'=IF(ISERROR({{{result}}}),{book.literal(_CHECK_ROW)},"")'
    return Column("check", w.CHECK, 16, formula, styles.FLAG)


def _write(
    book: kit.Book, title: Text, note: Text, name: str, columns: list[Column], rows: Sequence[Cells]
) -> None:
    sheet = kit.Sheet(book, title, [column.width for column in columns])
    sheet.title(title, note)
    end = write_grid(sheet, name, 4, columns, rows, spare_rows=20 - len(rows))
    sheet.write(f"A{end + 1}", w.MORE_ROWS, styles.NOTE)
