"""A block's capital by the formula, compared with its capital by simulation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

from canact.capital.groups import ProductGroup, total_capital, total_catastrophe
from canact.capital.simulation.monte_carlo import monte_carlo
from canact.capital.simulation.results import Components, Simulation
from canact.capital.simulation.risks import Lapses, Risks
from canact.capital.simulation.transform import transform
from canact.checks import Integers
from canact.progress import Progress
from canact.projection.arguments import one_of, whole_number

if TYPE_CHECKING:
    import pandas as pd

TRIALS, SEED = 10_000, 1
FEWEST_TRIALS, MOST_TRIALS = 1_000, 10_000_000  # fewer trials give no usable standard error


@dataclass(frozen=True)
class Settings:
    """How to simulate. The method without sampling always runs.

    Args:
        trials: The number of Monte Carlo trials, from 1,000 to 10 million, or None for no Monte
            Carlo.
        seed: The seed of Monte Carlo's random numbers.
        lapses: "random" to draw lapses as well as deaths, or "expected".

    >>> Settings(trials=10_000, lapses="expected").lapses is Lapses.EXPECTED
    True
    """

    trials: int | None = None
    seed: int = SEED
    lapses: Lapses = Lapses.RANDOM

    def __post_init__(self) -> None:
        if self.trials is not None:
            trials = whole_number("trials", self.trials, FEWEST_TRIALS, MOST_TRIALS)
            object.__setattr__(self, "trials", trials)
        object.__setattr__(self, "seed", whole_number("seed", self.seed, 0, 2**32 - 1))
        object.__setattr__(self, "lapses", one_of(Lapses, "lapses", self.lapses))

    @classmethod
    def of(cls, trials: int | None, seed: int | None, lapses: str) -> Self:
        """Build the settings. A seed without `trials` asks for Monte Carlo with 10,000 trials."""
        trials = TRIALS if trials is None and seed is not None else trials
        return cls(trials, SEED if seed is None else seed, one_of(Lapses, "lapses", lapses))


def both_methods(
    risks: Risks, counts: Integers, settings: Settings, progress: Progress
) -> tuple[Simulation, Simulation | None]:
    """The loss without sampling, and by Monte Carlo if the settings ask for it."""
    trials, seed = settings.trials, settings.seed
    sampled = monte_carlo(risks, counts, trials, seed, progress) if trials else None
    return transform(risks, counts, progress), sampled


@dataclass(frozen=True, repr=False)
class Comparison:
    """One block's capital by the formula and by simulation, in the unit of its face amounts.

    Args:
        groups: The formula's product groups.
        transform: The loss as found without sampling.
        monte_carlo: The loss as found by Monte Carlo, if that was run.

    >>> from canact.capital.simulation import Case, simulate_case
    >>> simulate_case(Case(14)).to_frame().index.tolist()
    ['formula', 'transform']
    """

    groups: Sequence[ProductGroup]
    transform: Simulation
    monte_carlo: Simulation | None = None

    @property
    def naar(self) -> float:
        """G: the net amount at risk."""
        return math.fsum(group.naar for group in self.groups)

    @property
    def formula(self) -> Components:
        """The formula's volatility, catastrophe and total."""
        total, catastrophe = total_capital(self.groups), total_catastrophe(self.groups)
        return Components(total - catastrophe, catastrophe, total)

    @property
    def ratio(self) -> float | None:
        """The ratio of the formula's capital to the simulation's, if the simulation needs any."""
        simulated = self.transform.capital.total
        return self.formula.total / simulated if simulated > 0 else None

    def to_frame(self) -> "pd.DataFrame":
        """A row for the formula and for each method, with volatility, catastrophe and total."""
        import pandas as pd

        rows = {"formula": self.formula, "transform": self.transform.capital}
        if (sampled := self.monte_carlo) and sampled.sampling:
            rows |= {
                "monte_carlo": sampled.capital,
                "standard_error": sampled.sampling.standard_error,
            }
        return pd.DataFrame(list(rows.values()), index=list(rows))

    def __repr__(self) -> str:
        formula, simulated = self.formula.total, self.transform.capital.total
        return f"<Comparison: formula {formula:,.2f}; simulated {simulated:,.2f}>"
