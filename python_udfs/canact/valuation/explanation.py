"""What a run can be asked besides its figures: why they moved, and what would move them."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from canact.errors import CanactError, InputError
from canact.files.basis import BasisData, as_basis
from canact.files.output import check_output
from canact.files.policies.policy_file import PolicyBatch, PolicyData, RunRecord
from canact.language import Text, _
from canact.progress import Progress, silent
from canact.projection.policies import Policies
from canact.projection.sensitivity import Sensitivity, sensitivities_of
from canact.valuation.common import as_date
from canact.valuation.detail import inputs_of
from canact.valuation.movement import Movement, MovementInProgress
from canact.valuation.revaluation import Engine, Extract, Result

if TYPE_CHECKING:
    import pandas as pd

    from canact.valuation.capital_run import CapitalRun
    from canact.valuation.licat_run import LicatRun

FIGURES = {  # the label of each amount that is compared
    "policies": _("Policies"),
    "face": _("Face, before reinsurance"),
    "gross": _("Gross capital"),
    "volatility": _("Volatility"),
    "catastrophe": _("Catastrophe"),
    "best_estimate": _("Best-estimate liability"),
    "mortality": _("Mortality"),
    "mortality_credit": _("Mortality credit"),
    "longevity": _("Longevity"),
    "lapse_sensitive": _("Lapse sensitive"),
    "lapse_supported": _("Lapse supported"),
    "expense": _("Expense"),
    "capital_2004": _("2004 formula, gross"),
}
_DESIGNATIONS = {
    "life": _("life supported"),
    "death": _("death supported"),
    "sensitive": _("lapse sensitive"),
    "supported": _("lapse supported"),
}


class Request(NamedTuple):
    """The arguments of `valuation.capital` that have these names, and how to show progress."""

    since: "PolicyData | None" = None
    since_date: date | str | None = None
    since_basis: "BasisData | None" = None
    sensitivity: str | Sequence[str] = ()
    progress: Progress = silent

    def earlier(self, new: Extract, duration: float | None = None) -> Extract | None:
        """The earlier valuation, if there is one. It is read as the new one is."""
        if self.since is None:
            if self.since_date is not None or self.since_basis is not None:
                message = _("an earlier date or basis needs the earlier file; name it with --since")
                raise CanactError(message)
            return None
        try:
            day = as_date(self.since_date)
        except InputError as error:
            raise InputError("--since-date", error.value, error.advice) from None
        if day is None or new.day is None:
            raise CanactError(_("the movement needs both dates; give --since-date and --date"))
        if day > new.day:
            message = _(
                "--since-date is {earlier}, which is after the valuation date, {day}; give the "
                "earlier file and its date to --since and --since-date",
                earlier=day,
                day=new.day,
            )
            raise CanactError(message)
        basis = new.basis
        if self.since_basis is not None:
            basis = as_basis(self.since_basis)
            basis = basis if duration is None else basis.with_duration(duration)
        return new._replace(policies=self.since, day=day, basis=basis)


NOTHING = Request()


class Shocked(NamedTuple):
    """The results of a valuation with one assumption changed."""

    sensitivity: Sensitivity
    result: Result

    def to_dict(self) -> dict[str, Any]:
        return {"shock": self.sensitivity.shock, **self.result.totals}


@dataclass(frozen=True)
class Sensitivities:
    """A run's results with each shock, beside its own."""

    unshocked: Result
    shocked: Sequence[Shocked]

    def to_frame(self) -> "pd.DataFrame":
        """A row of totals for each shock, after one that is named "unshocked"."""
        import pandas as pd

        rows = [{"shock": "unshocked", **self.unshocked.totals}]
        return pd.DataFrame(rows + [each.to_dict() for each in self.shocked]).set_index("shock")

    def changed_designations(self) -> list[Text]:
        """A sentence for each of LICAT's designations that a shock changes."""
        return [
            _(
                "With {shock}, {name} goes from {before} to {after}.",
                shock=sensitivity.label.map(str.lower),
                name=name,
                before=_DESIGNATIONS[before],
                after=_DESIGNATIONS[after],
            )
            for sensitivity, result in self.shocked
            for name, own in self.unshocked.designations.items()
            for before, after in zip(own, result.designations[name], strict=True)
            if before and after and before != after
        ]


@dataclass(frozen=True)
class ExplainedRun(RunRecord):
    """A run's record, with its `movement` and its `sensitivities` if they were asked for."""

    movement: Movement | None = field(default=None, kw_only=True)
    sensitivities: Sensitivities | None = field(default=None, kw_only=True)


Run = TypeVar("Run", "CapitalRun", "LicatRun")


class Explainer:
    """Makes a request's valuations alongside a run's own, so that they share one reading.

    Args:
        request: What is asked. If nothing is, this does no work.
        run: The run's own policies, date and basis.
        columns: The fields that its file gives.
        engine: Starts each valuation.
        outputs: The files that the run writes, which may not replace the earlier valuation's.
        duration: The run's duration for the 2004 formula, which the earlier basis takes too.
    """

    def __init__(
        self,
        request: Request,
        run: Extract,
        columns: Collection[str],
        engine: Engine,
        outputs: Iterable[object],
        duration: float | None = None,
    ) -> None:
        earlier = request.earlier(run, duration)
        self._shocked = [
            (each, engine(each.label, each.applied_to(run.basis), run.day, columns, run.basis))
            for each in sensitivities_of(request.sensitivity or ())
        ]
        self._bar: Progress = request.progress if earlier or self._shocked else silent
        self._movement: MovementInProgress | None = None
        if earlier:
            inputs = inputs_of(earlier.policies, earlier.basis, None)
            for output in outputs:
                if isinstance(output, str | Path):
                    check_output(Path(output), force=True, inputs=inputs)
            self._movement = MovementInProgress(earlier, run, columns, engine, self._bar)

    def showing_progress(self, batches: Iterable[PolicyBatch]) -> Iterable[PolicyBatch]:
        return self._bar(batches, str(_("Reading")))

    def add(self, used: Policies) -> None:
        """Add a batch that the run itself could value."""
        if self._movement and len(used):
            self._movement.add(used)
        for sensitivity, valuation in self._shocked:
            valuation.add(sensitivity.with_own_rates(used))

    def explained(self, run: Run, result: Callable[[], Result]) -> Run:
        """The run with what was asked of it. `result` gives its own results, if they are needed."""
        if not (self._movement or self._shocked):
            return run
        own, shocked = result(), []
        for __ in self._bar(range(len(self._shocked)), str(_("Sensitivities"))):
            sensitivity, valuation = self._shocked.pop(0)  # so that its memory is given back
            shocked.append(Shocked(sensitivity, valuation.result()))
        if shocked:
            run = replace(run, sensitivities=Sensitivities(own, shocked))
        return _with_movement(run, own, self._movement) if self._movement else run


def _with_movement(run: Run, closing: Result, steps: MovementInProgress) -> Run:
    movement: Movement = steps.finish(closing, run)
    warnings = [*run.warnings, *movement.warnings, *steps.earlier_warnings(run.warnings)]
    return replace(run, movement=movement, warnings=warnings)
