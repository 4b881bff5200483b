"""A form that its user has started: its version, language and unit, and its earlier runs."""

import math
from collections import defaultdict
from itertools import accumulate, product
from pathlib import Path

from canact.capital.versions import Version
from canact.errors import CanactError, show
from canact.files.hashes import sha256_of
from canact.files.package import Package
from canact.forms.rows import FILE_UNIT, NOTE, RECORDED, THOUSANDS, Unit
from canact.language import Language, Text, _, fold, spellings
from canact.templates.kit import Value, words
from canact.udfs.cells import Cell
from canact.xlsx.named_cells import NamedCells
from canact.xlsx.own_functions import BOTH_IN_USE, own_functions
from canact.xlsx.repair import repair
from canact.xlsx.worksheet import Position, Worksheet

_OWN_NAMES = {  # a name that only that form has
    "Proposed_basic": Version.FIRST,
    "Groups_band": Version.SECOND,
    "Form_check": Version.FINAL,
}
_UNITS = {
    fold(word) or word: unit
    for unit, words in {
        THOUSANDS: "thousands, thousand, 000, 000s, k, milliers, en milliers, in thousands",
        Unit(words.DOLLARS, 1): "dollar, CAD, $",
        Unit(words.MILLIONS, 1e6): "millions, en millions",
        FILE_UNIT: "",
    }.items()
    for word in (*spellings(unit.label), *filter(None, words.split(", ")))
}


# The first release's sheet did not list what it pasted.
_FIRST_RELEASE = (
    "The yellow cells of the Groups sheet were",
    "Les cellules jaunes de la feuille Groupes",
)
_NEAR_THE_TITLE = list(product(range(1, 11), (1, 2)))  # users insert rows above it
_USED = ("Used", "Retenues")


class StartedForm:
    """A form of any release, read by its defined names."""

    def __init__(self, path: Path) -> None:
        self.package = Package.open(path)
        self.package.refuse_if_strict()
        self.sha256 = sha256_of(path)
        repair(self.package)
        self.cells = NamedCells(self.package)
        version = next((v for name, v in _OWN_NAMES.items() if name in self.cells), None)
        if not version or "Groups_row" not in self.cells:
            message = _(
                "{form} is not one of canact's capital forms; start one with canact new, and keep "
                "its defined names",
                form=self,
            )
            raise CanactError(message)
        self._refuse_own_functions()
        self.version = version
        is_french = self.cells.get("List_yes_no") in spellings(words.YES)[1:]
        self.language = Language.FR if is_french else Language.EN

    def __str__(self) -> str:
        return self.package.name

    def unit(self, wanted: Unit | None) -> Unit:
        """The form's unit, or `wanted` if the form names none. The two must not conflict."""
        text = self.cells.text("Unit")
        own = _UNITS.get(fold(text) or text)
        if own and wanted and own.size != wanted.size:
            message = _(
                "the unit of {form} is {unit}; leave out --unit, or change the form",
                form=self,
                unit=show(text),
            )
            raise CanactError(message)
        if unit := own or wanted:
            return unit
        if not text and not self._has_amounts():
            return THOUSANDS
        message = _(
            "the unit of {form} is {unit}, so the file's amounts cannot be matched to yours; add "
            "--unit thousands or --unit file",
            form=self,
            unit=show(text or None),
        )
        raise CanactError(message)

    def enter(self, name: str, value: Value, row: int = 0) -> None:
        """Put a value in a named cell, in the form's language."""
        if (formula := self.cells.formula(name, row)) and len(formula.positions) > 1:
            sheet = show(self.cells.extent(name).sheet)
            message = _(
                "{form}, sheet {sheet}, has an array formula in {cells}, over cells that this "
                "run must fill; clear it",
                form=self,
                sheet=sheet,
                cells=formula.element.get("ref", ""),
            )
            raise CanactError(message)
        self.cells.set(name, value(self.language) if isinstance(value, Text) else value, row)

    def _refuse_own_functions(self) -> None:
        """The form's formulas would call a function of the user's that has the name of canact's."""
        if own := [name for name in own_functions(self.package) if name.startswith("CAPITAL_")]:
            raise CanactError(BOTH_IN_USE.fill(workbook=self, name=min(own)))

    def _has_amounts(self) -> bool:
        amounts = (name for name in self.cells if name.endswith(("_naar", "_covered", "_direct")))
        return any(
            isinstance(self.cells.get(name, row), float) and not self.cells.is_formula(name, row)
            for name in amounts
            for row in self.cells.rows(name)
        )


class EarlierRuns:
    """The runs that filled the form before, as its audit sheets record them."""

    def __init__(self, form: StartedForm) -> None:
        self._cells = form.cells
        self.sheets: dict[Worksheet, Position] = {}  # each with the note that identifies it
        first_release = []
        for sheet, position in product(form.cells.sheets.values(), _NEAR_THE_TITLE):
            note = str(sheet.stored(position))
            if note in spellings(NOTE) or note.startswith(_FIRST_RELEASE):
                self.sheets[sheet] = position
            if note.startswith(_FIRST_RELEASE):
                first_release.append(sheet)
        self.is_first_release = bool(first_release)
        self._rows = [row for sheet in self.sheets for row in _rows(sheet)]
        self._unlisted_lives = [
            row[2] for sheet in first_release for row in _rows(sheet) if row[0] in _USED
        ]

    def mention(self, text: str) -> bool:
        """Whether an earlier run lists that file hash or that date among its inputs."""
        return any(row[1] == text for row in self._rows)

    def pasted(self, name: str) -> set[int]:
        """The rows of a list that still hold the figures which a run pasted there."""
        keys, cells = RECORDED[name], self._cells
        recorded = defaultdict(list)  # by their lives, to look among few
        for listed in self._rows:
            if isinstance(listed[2], float):
                recorded[round(listed[2])].append(listed[2:])
        found = self._unlisted() if name == "Groups" else set()
        for row in cells.rows(f"{name}_row"):
            figures = [cells.get(f"{name}_{key}", row) for key in keys]
            alike = recorded[round(figures[0])] if isinstance(figures[0], float) else []
            if any(all(map(_same, figures, theirs)) for theirs in alike):
                found.add(row)
        return found

    def _unlisted(self) -> set[int]:
        """The rows that the first release pasted, which its audit sheet does not list.

        They are the first rows, if their lives add up to the policies that its run used.
        """
        lives = (self._cells.get("Groups_lives", row) for row in self._cells.rows("Groups_row"))
        sums = accumulate(count if isinstance(count, float) else math.inf for count in lives)
        for rows, total in enumerate(sums, start=1):
            if any(_same(total, used) for used in self._unlisted_lives):
                return set(range(rows))
        return set()


def _rows(sheet: Worksheet) -> list[list[Cell]]:
    numbers = (int(row.get("r", 0)) for row in sheet.root.iterfind("{*}sheetData/{*}row"))
    return [[sheet.stored((row, column)) for column in range(1, 9)] for row in numbers]


def _same(first: Cell, second: Cell) -> bool:
    """Whether two cells are equal, given that a spreadsheet may save only 15 digits."""
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-12)
    return first == second
