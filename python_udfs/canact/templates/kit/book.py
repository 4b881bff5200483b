"""A workbook in one language, whose formulas all carry their values."""

import io
from collections.abc import Hashable, Sequence
from typing import Any

import xlsxwriter

from canact import __version__
from canact.files.package import Package
from canact.language import Language, Text
from canact.templates.kit import review, styles, words
from canact.templates.kit.addresses import absolute, corners, down, letter_of
from canact.templates.kit.sheet import Sheet
from canact.templates.kit.styles import Style
from canact.templates.kit.values import store_values
from canact.udfs.cells import Cell
from canact.udfs.formulas import quoted

# Excel recalculates a file from an older engine on opening, which would leave #NAME? in front of
# a reader who has no add-in. This is the engine of Excel 2019 and 365.
_CURRENT_ENGINE = 191029

_NO_ADDIN = Text(
    "canact is not installed here, so results show #NAME? or are blank. Close without saving. "
    "Install canact, or ask the sender for a portable or frozen copy.",
    "canact n’est pas installé ici : des résultats affichent #NOM? ou sont vides. Fermez sans "
    "enregistrer. Installez canact ou demandez une copie portable ou figée à l’expéditeur.",
)
# Excel keeps this name, in its own language, for a sheet of tracked changes.
_RESERVED_NAMES = {"history", "historique"}
_UNIT, _YEAR = Text("Unit: ", "Unité : "), "Valuation_year"
# TEXT() would need the date codes of the reader's own language.
_DATE = (
    'IF(ISNUMBER(Valuation_date),YEAR(Valuation_date)&"-"&RIGHT("0"&MONTH(Valuation_date),2)&"-"&'
    'RIGHT("0"&DAY(Valuation_date),2),Valuation_date&"")'
)


class Book:
    """Every printed page repeats the cells named Company, Valuation_date (or _year) and Unit.

    Args:
        unit: What the pages say instead, in a workbook that has no cell named Unit.
    """

    def __init__(
        self,
        language: Language,
        title: Text,
        *,
        recalculate_on_open: bool = False,
        unit: Text | None = None,
    ):
        self.language, self.title, self.unit = language, title, unit
        self.lists: dict[str, Sequence[Text | str]] = {}  # the drop-downs' choices, by name
        self.workings: dict[str, str] = {}  # formulas for hidden cells, by their name
        self.warnings: list[Text] = []  # of a run, which the summary shows
        self.summary: Sheet | None = None
        self.checks_row: int | None = None
        self.flag_count: tuple[Sheet, str] | None = None
        self.has_blocks = False  # array formulas that call canact
        self._known: dict[tuple[str, tuple[int, int]], Cell] = {}
        self._sheets: list[Sheet] = []
        self._highlights: dict[Hashable, Any] = {}
        self._buffer = io.BytesIO()
        self._formats: dict[Hashable, Any] = {}
        self.xlsx = xlsxwriter.Workbook(self._buffer, {"in_memory": True})
        self.xlsx.set_properties({"title": title(language), "comments": f"canact {__version__}"})
        self.xlsx.set_calc_mode("auto", _CURRENT_ENGINE)
        self.xlsx.calc_on_load = recalculate_on_open

    def add(self, sheet: Sheet, name: Text) -> Any:
        """Take in a new sheet, and return XlsxWriter's side of it."""
        if reserved := _RESERVED_NAMES & {spelling.casefold() for spelling in name}:
            raise ValueError(f"Excel reserves the sheet name {reserved.pop()!r}")
        self._sheets.append(sheet)
        return self.xlsx.add_worksheet(self.translate(name))

    def sheet_of(self, name: str) -> Sheet:
        """The sheet that has the cells of that name."""
        return next(sheet for sheet in self._sheets if name in sheet.names)

    def hidden_sheet(self, name: Text) -> Any:
        sheet = self.xlsx.add_worksheet(self.translate(name))
        sheet.hide()
        return sheet

    def know(self, sheet: str, cell: str, value: Cell) -> None:
        """Give the value that a cell's formula has now, which spares calculating it."""
        row, column, _, _ = corners(cell)
        self._known[sheet, (row + 1, column + 1)] = value

    def highlight(self, style: Style) -> Any:
        """The style as a conditional format."""
        key = frozenset(style.items())
        if key not in self._highlights:
            self._highlights[key] = self.xlsx.add_format(style)
        return self._highlights[key]

    def format(self, style: Style) -> Any:
        key = frozenset(style.items())
        if key not in self._formats:
            self._formats[key] = self.xlsx.add_format({"valign": "vcenter"} | style)
        return self._formats[key]

    def translate(self, text: Text | str) -> str:
        return text(self.language) if isinstance(text, Text) else text

    def literal(self, text: Text) -> str:
        """The text as a constant in a formula."""
        return quoted(text(self.language))

    def finish(self) -> bytes:
        """The file, with every formula's value stored, and no date: a rebuild gives the same."""
        shown = [sheet for sheet in self._sheets if not sheet.xlsx.hidden]
        self._complete_summary(shown)
        if self.has_blocks:
            self._write_addin_notice(shown[0])
        banner = self._banner()
        for sheet in shown:
            sheet.finish(banner)
        if self.lists or self.workings:
            self._write_lists()
        self.xlsx.close()
        package = Package(self._buffer.getvalue())
        store_values(package, self._known)
        properties = package.xml("docProps/core.xml")
        for stamp in properties.findall("{http://purl.org/dc/terms/}*"):
            properties.remove(stamp)
        return package.to_bytes()

    def _complete_summary(self, sheets: Sequence[Sheet]) -> None:
        """Add a run's warnings, and the checks if there is anything to fill in."""
        named = (sheet for sheet in sheets if sheet.xlsx.name == self.translate(words.SUMMARY))
        summary = self.summary or next(named, sheets[0])
        if self.warnings and not summary.shows_warnings:
            top = summary.layout.last_row + 2
            summary.write(f"A{top}", words.WARNINGS, styles.SECTION)
            for row, warning in enumerate(self.warnings, start=top + 1):
                summary.paragraph(row, warning, styles.ALERT)
        if self.summary or self.flag_count or any(s.entries or s.checks for s in sheets):
            review.write_review(summary, self.checks_row or summary.layout.last_row + 2, sheets)

    def _write_addin_notice(self, sheet: Sheet) -> None:
        """LibreOffice recalculates each array formula on opening, this one like canact's blocks.

        Any function would do that has a native form, which `canact portable` needs.
        """
        row = 3 if sheet.is_empty(3) else sheet.layout.last_row + 2
        is_wide = sheet.width("A1") > 80
        notice = f'=IF(ISERROR(CAPITAL_B(1)),{self.literal(_NO_ADDIN)},"")'
        sheet.array(f"A{row}:A{row}", notice, styles.ALERT | (styles.PARAGRAPH if is_wide else {}))
        sheet.make_room(row, 1 + is_wide)

    def _banner(self) -> str:
        """The formula that joins those of the company, the date and the unit that are filled in."""
        names = {name for sheet in self._sheets for name in sheet.names}
        # Alone, "As in the policy file" would not say what is.
        label = f'IF(Unit={self.literal(words.FILE_UNIT)},{self.literal(_UNIT)},"")'
        # Without a company, a bare year would read as the date of the workbook's subject.
        has_year = "Valuation_date" not in names and "Company" in names
        when = {_YEAR: _YEAR} if has_year else {"Valuation_date": _DATE}
        shown = {"Company": "Company", **when, "Unit": f"{label}&Unit"}
        parts = {name: f'IF({name}="","","  |  "&{shown[name]})' for name in shown if name in names}
        if self.unit and "Unit" not in names:
            parts["Unit"] = f'"  |  "&{self.literal(self.unit)}'
        return f"=MID({'&'.join(parts.values())},6,999)" if parts else ""

    def _write_lists(self) -> None:
        sheet = self.hidden_sheet(Text("Lists", "Listes"))
        sheet.set_column(0, len(self.lists), 30)
        for row, (name, formula) in enumerate(self.workings.items(), start=1):
            cell = f"{letter_of(len(self.lists))}{row}"
            sheet.write_formula(cell, formula)
            self.xlsx.define_name(name, f"={absolute(sheet.name, cell)}")
        for column, (name, choices) in enumerate(self.lists.items()):
            for row, choice in enumerate(choices):
                sheet.write_string(row, column, self.translate(choice))
            cells = down(letter_of(column), 1, len(choices))
            self.xlsx.define_name(name, f"={absolute(sheet.name, cells)}")
