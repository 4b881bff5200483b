"""The results of a simulation."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from canact import checks
from canact.checks import Floats

TAIL = 0.05  # CTE(95) is the mean of the worst 5% of outcomes
PERCENTS = np.arange(1, 100)
SHOWN_PERCENTS = 10, 50, 95  # annex A speaks of the 10th and the 95th


@dataclass(frozen=True, eq=False)
class Loss:
    """The distribution of the present value of a block's cash flows."""

    mean: float
    sd: float
    cte: float
    percentiles: Floats  # the 1st to the 99th

    def percentile(self, percent: int) -> float:
        return float(self.percentiles[checks.whole("percent", percent, 1, 99) - 1])

    @classmethod
    def certain(cls, amount: float) -> Self:
        return cls(amount, 0.0, amount, np.full(len(PERCENTS), amount))


class Components(NamedTuple):
    volatility: float
    catastrophe: float
    total: float


class Sampling(NamedTuple):
    trials: int
    seed: int
    standard_error: Components


@dataclass(frozen=True)
class Simulation:
    """The loss without and with the catastrophe."""

    base: Loss
    shocked: Loss
    sampling: Sampling | None = None  # only Monte Carlo has this

    @property
    def capital(self) -> Components:
        """CTE(95) less the mean loss without a catastrophe, which the reserve already covers."""
        base, shocked = self.base, self.shocked
        return Components(base.cte - base.mean, shocked.cte - base.cte, shocked.cte - base.mean)

    @property
    def percentile_spread(self) -> float:
        """The measure that annex A describes instead: the 95th percentile less the 10th."""
        return self.base.percentile(95) - self.base.percentile(10)
