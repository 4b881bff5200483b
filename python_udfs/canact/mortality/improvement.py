"""A mortality improvement scale by age and calendar year."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from canact import checks
from canact.checks import Floats

LATEST_YEAR = 9999


@dataclass(frozen=True, eq=False)
class ImprovementScale:
    """`rates` has a row per age from 0 and a column per year. The last column holds for ever."""

    name: str
    first_year: int
    rates: Floats

    def rate(self, age: ArrayLike, year: ArrayLike) -> Floats:
        """The fall in mortality at a constant age, from `year - 1` to `year`."""
        ages, years = self.rates.shape
        age = checks.whole("age", age, 0, ages - 1)
        year = checks.whole("year", year, self.first_year, LATEST_YEAR)
        return checks.floats(self.rates[age, np.minimum(year - self.first_year, years - 1)])

    def factor(self, age: int, base_year: int, year: int) -> float:
        """What a rate of `base_year` is multiplied by to give the rate of `year`."""
        checks.whole("base_year", base_year, self.first_year - 1, year)
        return float(np.prod(1 - self.rate(age, np.arange(base_year + 1, year + 1))))
