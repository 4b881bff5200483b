"""The words, lists and kinds of entry that the form's sheets share."""

from canact.capital.groups import Coverage, Line
from canact.language import Text
from canact.templates import kit, styles

TITLE = Text(
    "Mortality capital: the final proposal of 2004",
    "Capital pour le risque de mortalité : proposition finale de 2004",
)
YES, NO = Text("Yes", "Oui"), Text("No", "Non")
LINES = {
    Line.INDIVIDUAL: Text("Individual", "Individuelle"),
    Line.GROUP: Text("Group", "Collective"),
}
COVERAGES = {
    Coverage.BASIC: Text("Basic death", "Décès de base"),
    Coverage.ACCIDENTAL: Text("AD&D", "DMA"),
}
TYPES = {
    (line, coverage): Text(f"{first.en} - {second.en}", f"{first.fr} - {second.fr}")
    for line, first in LINES.items()
    for coverage, second in COVERAGES.items()
}

LIVES = Text("Lives", "Nombre de vies")
NAAR = Text("Net amount at risk", "MNAR")
FACE = Text("Net face amount", "Capital assuré net")
VOLATILITY = Text("Volatility", "Volatilité")
CATASTROPHE = Text("Catastrophe", "Catastrophe")
CHECK = Text("Check", "Contrôle")
TOTAL = Text("Total", "Total")
INCOMPLETE = Text("Incomplete row", "Ligne incomplète")
NAAR_ABOVE_FACE = Text("At risk above face", "MNAR > capital")
MORE_ROWS = Text(
    "For more rows, insert them above the last one and copy a row down into them.",
    "Pour ajouter des lignes, insérez-les avant la dernière et recopiez-y une ligne.",
)

LABEL = kit.Entry(styles.TEXT)
YES_OR_NO = kit.choice("List_yes_no")
_NOT_NEGATIVE = Text("Enter a number of 0 or more.", "Entrez un nombre de 0 ou plus.")
AMOUNT = kit.number({"num_format": "#,##0"}, 0, 1e18, _NOT_NEGATIVE)
FACTOR = kit.number(styles.FACTOR, 0, 200, _NOT_NEGATIVE)
YEARS = kit.number({"num_format": "0.0"}, 0, 200, _NOT_NEGATIVE)

# The catastrophe component, with or without the factor G/H as the summary's switch says.
CATASTROPHE_CALL = (
    "CAPITAL_CAT({c},IF(MATCH(Catastrophe_switch,List_yes_no,0)=1,{naar},{face}),"
    "{face},{adjustable})"
)

ABOUT = {
    Text("What this is", "Objet"): [
        Text(
            "The form in annex F of document 204061 of the Canadian Institute of Actuaries, on "
            "required capital for mortality risk. Its status is historical: LICAT replaced the "
            "MCCSR and TAAM tests in 2018.",
            "Le formulaire de l’annexe F du document 204061 de l’Institut canadien des actuaires, "
            "sur le capital requis pour le risque de mortalité. Sa portée est historique : le TSAV "
            "a remplacé le MMPRCE et le TDAMR en 2018.",
        )
    ],
    Text("How to use it", "Mode d’emploi"): [
        Text(
            "Fill the yellow cells; all else is a formula. Use one unit for every amount. An "
            "incomplete row turns the totals into errors, so that it cannot be missed.",
            "Remplissez les cellules jaunes; le reste est calculé. Gardez une seule unité pour "
            "tous les montants. Une ligne incomplète met les totaux en erreur, pour ne pas être "
            "oubliée.",
        ),
        Text(
            "1. Groups: a row per product group for which you have policy data. canact can fill "
            "this sheet from a policy file.",
            "1. Groupes : une ligne par groupe de produits dont vous avez les données par police. "
            "canact peut remplir cette feuille à partir d’un fichier de polices.",
        ),
        Text(
            "2. Form: the group and accidental death (AD&D) business that has no policy data. A "
            "comparison row describes basic cover like the AD&D cover, and is not counted itself.",
            "2. Formulaire : les affaires collectives et de décès accidentel (DMA) sans données "
            "par police. Une ligne de comparaison décrit une couverture de base semblable à la "
            "DMA, et n’est pas comptée elle-même.",
        ),
        Text(
            "3. Stop loss and Group credits: a row per treaty or contract. Summary gives the "
            "result.",
            "3. Excédent de perte et Crédits - collectif : une ligne par traité ou contrat. Le "
            "Sommaire donne le résultat.",
        ),
    ],
    Text("The formula", "La formule"): [
        Text(
            "A is the standard deviation of next year's death claims, and C their expected value, "
            "both net of reinsurance and on valuation assumptions. B is the logarithm of the "
            "claims' Macaulay duration at 5%, halved for adjustable products, and at least 1.",
            "A est l’écart-type des sinistres de l’an prochain et C leur espérance, nets de "
            "réassurance et selon les hypothèses d’évaluation. B est le logarithme de la duration "
            "de Macaulay des sinistres à 5 %, divisé par deux si le produit est rajustable, et "
            "d’au moins 1.",
        ),
        Text(
            "Volatility = 2.5 × A × B × amount at risk / face. Catastrophe = 10% of C, or 5% if "
            "adjustable. Volatilities combine by root sum of squares, basic death and AD&D apart.",
            "Volatilité = 2,5 × A × B × MNAR / capital assuré. Catastrophe = 10 % de C, ou 5 % si "
            "rajustable. Les volatilités se combinent par la racine de la somme des carrés, décès "
            "de base et DMA à part.",
        ),
    ],
    Text("Where the document can be read two ways", "Passages à double lecture"): [
        Text(
            "Section 7 multiplies catastrophe by amount at risk / face, and annex F's notes do "
            "not. A switch on the Summary sheet chooses; it starts on section 7.",
            "La section 7 multiplie la catastrophe par MNAR / capital assuré, mais pas les notes "
            "de l’annexe F. Un choix au Sommaire tranche; il suit d’abord la section 7.",
        ),
        Text(
            "For group business without policy data, B is 1 up to two years of guarantee and 2 "
            "beyond, as in section 7. The annex prints the inequality the other way.",
            "En collectif sans données par police, B vaut 1 jusqu’à deux ans de garantie et 2 "
            "au-delà, comme à la section 7. L’annexe imprime l’inégalité à l’envers.",
        ),
    ],
}


def write_lists(book: kit.Book) -> None:
    sheet = kit.Sheet(book, Text("Lists", "Listes"), [14, 14, 16, 30])
    sheet.xlsx.hide()
    lists = {
        "List_yes_no": [YES, NO],
        "List_lines": list(LINES.values()),
        "List_coverages": list(COVERAGES.values()),
        "List_types": list(TYPES.values()),
    }
    for letter, (name, items) in zip("ABCD", lists.items(), strict=True):
        for row, item in enumerate(items, start=1):
            sheet.write(f"{letter}{row}", item)
        sheet.name(name, f"{letter}1:{letter}{len(items)}")
