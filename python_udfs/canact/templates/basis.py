"""A valuation basis to fill in, which `--basis` takes as it stands."""

from dataclasses import replace

from canact.files.basis.settings import FORMAT, SEXES, SMOKING
from canact.language import Language, Text, _
from canact.projection.basis import SETTINGS
from canact.projection.basis_rates import ScaleKind, TableKind, table_families
from canact.projection.settings import Multiple, Name, Number, Rate, Schedule, Setting, Year
from canact.templates.kit import (
    Book,
    Entry,
    Sheet,
    down,
    entries,
    fields,
    letter_of,
    pages,
    styles,
    words,
)
from canact.templates.kit.grid import write_entry_area
from canact.templates.kit.sheet import height_of, lines_needed

TITLE = _("Valuation basis")

_TOP, _RATES_TOP = 6, 4  # the rows of headings: of the settings, and of a sheet of rates
_VALUES = 10  # yellow cells in a row
_FREE_ROWS = 40
_AGES = 121
_GUIDE_LETTERS = 22, 98, 22  # that fit on a line of each column, closely enough for one page


# These complete a setting's meaning with how to enter it in this workbook.
_BY_YEAR = _("{meaning} For one in each policy year, go on to the right: the last continues.")

_OWN_TABLES = [_("Table M"), _("Table F")]
_OWN_SCALES = [_("Scale M"), _("Scale F")]
_SCALES: list[Text | str] = ["MI-2017", "CPM-B", "CLIFR-2011", "AA", _("none")]
_HEADINGS = [words.PRODUCT, words.SEX, _("Smoking"), _("Setting"), _("Value")]
_ANY_VALUE = {"error_type": "information", "show_error": False}
_ABOUT = {
    pages.WHAT: [
        _(
            "The assumptions on which canact values a policy file, for the capital forms, LICAT "
            "and the simulation. Save this workbook, and choose it when the ribbon asks for a "
            "basis."
        )
    ],
    pages.HOW: [
        _(
            "On Basis, fill in the values that serve every product. Then, in the free rows, give "
            "each product what it does not share with the others. Spell its name as the policy "
            "file does."
        ),
        _(
            "Table, multiple, improvement and lapse may each take a row for a sex, a smoking "
            "status or both. A policy takes the narrowest row that fits it, and a product's own "
            "rows come first."
        ),
        _("A list of values may run on past the yellow cells, and rows past the last one."),
    ],
    _("Your own tables and scales"): [
        _(
            "Each takes a sheet, for one sex: use the four here, and copy them for more. This is "
            "also how to bring CIA2014 or CanMI-2024, which canact cannot include."
        ),
        _(
            "A table has ages and rates in two columns. A select table has the headings age, 1, 2, "
            "and so on, then ultimate, whose rate is at the issue age plus the select period. A "
            "scale has ages and rates, or ages down its first column and years across its top."
        ),
    ],
}


def build(language: Language) -> bytes:
    """The blank basis, which gives the default assumptions until it is filled in."""
    # Without a unit, the banner on each sheet could be the company's name alone, which the reader
    # of a sheet of rates would take for the title of those rates.
    book = Book(language, TITLE, unit=_("Assumptions"))
    _write_settings(book)
    _write_guide(book)
    for name in _OWN_TABLES:
        _write_own_rates(book, name, "q", styles.PROBABILITY)
    for name in _OWN_SCALES:
        _write_own_rates(book, name, _("Rate"), styles.FINE_RATE)
    return book.finish()


def _write_settings(book: Book) -> None:
    sheet = Sheet(book, _("Basis"), [22, 10, 13, 28, 20, *[8] * (_VALUES - 1)])
    sheet.title(
        TITLE,
        _(
            "Leave product, sex and smoking blank for all. A blank value keeps its default. Guide "
            "explains each setting and lists any errors. A product's own settings go in the free "
            "rows at the foot."
        ),
    )
    fields.write_fields(
        sheet,
        3,
        "D",
        [
            fields.COMPANY,
            fields.VALUATION_DATE._replace(label=_("Valuation date, for printing only")),
        ],
    )
    sheet.headings(_TOP, [*_HEADINGS, *[None] * (_VALUES - 1)])
    sheet.keep_in_view(_TOP)
    for letter, value in zip("ABCDE", (None, None, None, "Format", FORMAT), strict=True):
        sheet.write(f"{letter}{_TOP + 1}", value, styles.UNUSED | styles.LEFT | styles.INDENTED)

    first, free = _TOP + 2, _TOP + 2 + len(SETTINGS)
    for number, setting in enumerate(SETTINGS.values(), start=1):
        _write_setting(sheet, first + number - 1, setting, f"Choices_{number}")
    write_entry_area(sheet, f"A{free}:{sheet.last_column}{free + _FREE_ROWS - 1}")
    for row in range(free, free + _FREE_ROWS):
        sheet.write(f"A{row}", None, styles.TEXT)
    rows = len(SETTINGS) + _FREE_ROWS
    sheet.validate(down("B", first, rows), entries.choice("List_sexes", SEXES.values()))
    sheet.validate(down("C", first, rows), entries.choice("List_smoking", SMOKING.values()))
    labels = [setting.label for setting in SETTINGS.values()]
    sheet.validate(down("D", free, _FREE_ROWS), entries.choice("List_settings", labels))
    # A free row offers the choices of whichever setting it names, and accepts anything.
    choices = f'=INDIRECT("Choices_"&MATCH($D{free},List_settings,0))'
    rule = {"validate": "list", "source": choices} | _ANY_VALUE
    sheet.validate(
        down("E", free, _FREE_ROWS), Entry(styles.PLAIN, rule, _("This is not in the list."))
    )

    settings, values = (sheet.address(down(letter, free, _FREE_ROWS)) for letter in "DE")
    unfinished = f'SUM(1*(({settings}="")<>({values}="")))>0'
    sheet.check(f"D{free}", unfinished, words.INCOMPLETE)


def _write_setting(sheet: Sheet, row: int, setting: Setting, list_name: str) -> None:
    """Write a setting's row. Its first value cell has a validation rule and a prompt."""
    takes_several = setting.by_year or isinstance(setting.kind, Schedule)
    sheet.write(f"A{row}", None, styles.INPUT | styles.TEXT)
    for column in (1, 2, *(range(5, 4 + _VALUES) if takes_several else ())):
        sheet.write(f"{letter_of(column)}{row}", None, styles.INPUT)
    sheet.write(f"D{row}", setting.label, styles.CELL | styles.INDENTED)

    entry = _entry(setting, list_name)
    rule = (entry.rule or {}) | {
        "input_title": sheet.book.translate(setting.label),
        "input_message": sheet.book.translate(_meaning(setting)),
    }
    if isinstance(setting.kind, TableKind | ScaleKind):  # a number or a file's name is valid too
        rule |= _ANY_VALUE
    sheet.input(f"E{row}", replace(entry, rule=rule).styled(styles.LEFT | styles.INDENTED))


def _entry(setting: Setting, list_name: str) -> Entry:
    """What a setting's first value cell accepts. Any drop-down list is named `list_name`."""
    match setting.kind:
        case Rate(low, high) | Multiple(low, high):
            return entries.rate(low, high, styles.PERCENT)
        case Year(low, high) | Schedule(low, high):
            return entries.whole(int(low), int(high))
        case Number(low, high):
            return entries.number(styles.PLAIN, low, high)
        case Name():
            return entries.LABEL
        case TableKind():
            return entries.choice(
                list_name, [*map(words.table_name, table_families()), *_OWN_TABLES]
            )
        case ScaleKind():
            return entries.choice(list_name, [*_SCALES, *_OWN_SCALES])
        case _:
            return entries.choice(list_name, setting.choices.values())


def _meaning(setting: Setting) -> Text:
    if isinstance(setting.kind, TableKind | ScaleKind):
        return _(
            "{meaning}: a sheet of this workbook, or a file beside it.", meaning=setting.meaning
        )
    return _BY_YEAR.fill(meaning=setting.meaning) if setting.by_year else setting.meaning


def _write_guide(book: Book) -> None:
    sheet = Sheet(book, _("Guide"), [20, 88, 20], wide=False, one_page=True)
    sheet.title(_("The settings"))
    sheet.headings(3, [_("Name"), _("Meaning"), _("If blank")])
    sheet.keep_in_view(3)
    for row, setting in enumerate(SETTINGS.values(), start=4):
        texts = setting.label, _meaning(setting), setting.if_omitted
        for letter, text in zip("ABC", texts, strict=True):
            sheet.write(f"{letter}{row}", text, styles.CELL | styles.WRAPPED | styles.TEXT)
        lines = max(map(lines_needed, map(book.translate, texts), _GUIDE_LETTERS))
        pages.set_heights(sheet, range(row, row + 1), height_of(lines))
    pages.write_checks_and_about(sheet, row + 1, _ABOUT)  # here, no run can take them for settings


def _write_own_rates(book: Book, name: Text, heading: Text | str, look: styles.Style) -> None:
    sheet = Sheet(book, name, [10, *[12] * 7], wide=False)
    sheet.title(
        name,
        _(
            "Optional. Paste your rates from A4, under their own headings, then choose this sheet "
            "on Basis."
        ),
    )
    sheet.headings(_RATES_TOP, [words.AGE, heading])
    sheet.keep_in_view(_RATES_TOP)
    write_entry_area(sheet, f"A{_RATES_TOP + 1}:B{_RATES_TOP + _AGES}")
    sheet.xlsx.set_column(1, 1, 12, book.format(look))
