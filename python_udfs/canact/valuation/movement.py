"""The movement since an earlier valuation, in steps that are each a full valuation.

The old file is read twice: before the new one for its policy numbers, and after it for the exits.
The new file is read by the run itself, and again only if the old basis would read it differently.
"""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from canact.capital import Basis
from canact.errors import CanactError
from canact.files.policies.in_force import Status
from canact.files.policies.policy_file import PolicyFile, RunRecord
from canact.files.policies.reader import SET_BY_BASIS
from canact.files.tables.schema import ReadOptions
from canact.language import Text, _, pgettext
from canact.progress import Progress
from canact.projection.basis import Assumptions
from canact.projection.policies import Policies
from canact.valuation.matching import Matching, Mover
from canact.valuation.revaluation import Engine, Extract, Result, Valuation

if TYPE_CHECKING:
    import pandas as pd

STEPS = {
    "opening": pgettext("movement", "Opening"),
    "exits": pgettext("movement", "Exits"),
    "continuing": pgettext("movement", "Continuing policies"),
    "new_business": pgettext("movement", "New business"),
    "basis": pgettext("movement", "Change of basis"),
}
ORDER_MATTERS = _("Each step is a full valuation. The order of the steps affects their sizes.")

_STATED_YEARS = {"policy_year", "completed_years", "months_in_force"}


class Step(NamedTuple):
    """The policies in force after one step, their face before reinsurance, and their results."""

    step: str
    policies: float
    face: float
    result: Result

    def to_dict(self) -> dict[str, Any]:
        return {
            "step": self.step,
            "policies": self.policies,
            "face": self.face,
            **self.result.totals,
        }


@dataclass(frozen=True)
class Movement:
    """How a run's results came from those of an earlier valuation.

    Attributes:
        steps: The opening, exits, continuing, new_business and basis steps.
        largest: The ten policies whose amount at risk moved most, the largest first.
        earlier: The record of the earlier valuation: its file, date and basis.
        warnings: Any doubts that the two files are of the same business, at their own dates.
    """

    steps: Sequence[Step]
    largest: Sequence[Mover]
    earlier: RunRecord
    warnings: Sequence[Text]

    def to_frame(self) -> "pd.DataFrame":
        """A row for each step, with the totals after it. Its `diff()` gives each step's effect."""
        import pandas as pd

        return pd.DataFrame(step.to_dict() for step in self.steps).set_index("step")


class MovementInProgress:
    """Values the opening at once. Give `add` the run's own batches, and then call `finish`."""

    def __init__(
        self, old: Extract, new: Extract, columns: Collection[str], engine: Engine, bar: Progress
    ) -> None:
        assert old.day and new.day
        self._years_apart = (new.day - old.day).days / 365
        # Control totals are those of the new file.
        self._old = old = old._replace(options=replace(old.options or ReadOptions(), expect={}))
        self._engine, self._bar = engine, bar
        self._matching, self._steps = Matching(), dict[str, Step]()
        with _in_the_earlier_valuation():
            file = old.open()
            opening = self._start("opening", old, file.columns)
            for used in self._read(file, "opening"):
                self._matching.add_old(used)
                opening.add(used)
            self._record = file.record()
            self._old_warnings = file.warnings(default_basis=False, old_age=0)
        self._close("opening", opening)
        self._matching.start_new()

        self._on_old_basis = new._replace(basis=old.basis)
        self._reads_again = not _read_alike(old.basis, new.basis)
        steps = ["continuing"] if old.basis == new.basis else ["continuing", "new_business"]
        self._open = {step: self._start(step, self._on_old_basis, columns) for step in steps}

    def add(self, used: Policies) -> None:
        if not self._reads_again:
            self._add_new(used)

    def finish(self, closing: Result, record: RunRecord) -> Movement:
        """`closing` and `record` are the run's own."""
        if self._reads_again:
            for used in self._read(self._on_old_basis.open(), "continuing"):
                self._add_new(used)
        for step in self._bar(list(self._open), str(STEPS["continuing"])):
            self._close(step, self._open.pop(step))
        with _in_the_earlier_valuation():
            file = self._old.open()
            exits = self._start("exits", self._old, file.columns)
            for used in self._read(file, "exits"):
                exits.add(self._matching.continuing(used))
        self._close("exits", exits)
        tally = record.tallies[Status.USED]
        steps = (self._steps.get(s, Step(s, tally.policies, tally.face, closing)) for s in STEPS)
        states_years = not _STATED_YEARS.isdisjoint(self._record.columns)
        warnings = self._matching.warnings(self._years_apart, states_years=states_years)
        return Movement(list(steps), self._matching.largest(), self._record, list(warnings))

    def earlier_warnings(self, of_the_run: Collection[Text]) -> Iterator[Text]:
        """The old file's warnings, less those that the run gives too."""
        for warning in self._old_warnings:
            if warning not in of_the_run:
                yield _("In the earlier valuation: {warning}", warning=warning)

    def _add_new(self, used: Policies) -> None:
        self._open["continuing"].add(self._matching.add_new(used))
        if "new_business" in self._open:
            self._open["new_business"].add(used)

    def _read(self, file: PolicyFile, step: str) -> Iterator[Policies]:
        return (used for __, used in self._bar(file.read(), str(STEPS[step])) if len(used))

    def _start(self, step: str, extract: Extract, columns: Collection[str]) -> Valuation:
        return self._engine(STEPS[step], extract.basis, extract.day, columns, None)

    def _close(self, step: str, valuation: Valuation) -> None:
        self._steps[step] = Step(step, valuation.policies, valuation.face, valuation.result())


@contextmanager
def _in_the_earlier_valuation() -> Iterator[None]:
    try:
        yield
    except CanactError as error:
        message = _("with the earlier file (--since): {error}", error=error.text)
        raise CanactError(message) from None


def paired(one: Basis, other: Basis) -> list[tuple[Assumptions, Assumptions]]:
    """The assumptions of both bases: by default, and for each product that either names."""
    names = {*one.products, *other.products}
    return [(one.default, other.default), *((one.of(name), other.of(name)) for name in names)]


def _read_alike(one: Basis, other: Basis) -> bool:
    """Whether two bases agree on what a basis fills in while a file is read."""
    settings = *SET_BY_BASIS, "ages_last_birthday"
    return all(
        getattr(a, name) == getattr(b, name) for a, b in paired(one, other) for name in settings
    )
