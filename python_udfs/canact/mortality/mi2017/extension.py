"""Population mortality extended from 2011 to 2015 (217044, section 8.1).

The task force had confidential Old Age Security data. Today's population data stand in for them.
"""

from dataclasses import dataclass

import numpy as np

from canact.checks import Floats
from canact.mortality.graduation import whittaker_henderson

FIRST_DATA_YEAR, LAST_DATA_YEAR = 1967, 2015
LAST_VINTAGE_YEAR = 2011
LAST_DATA_AGE = 100

YOUNG, PENSIONED, OLDEST = slice(0, 66), slice(66, 95), slice(95, LAST_DATA_AGE + 1)
OVER_65 = slice(66, LAST_DATA_AGE + 1)


@dataclass(frozen=True, eq=False)
class Population:
    """One sex's data, with a row per age from 0 and a column per year from 1967."""

    vintage_central_rates: Floats  # to 2011, as they stood in 2017
    deaths: Floats  # to 2015, as they stand today
    central_exposures: Floats

    @property
    def vintage_rates(self) -> Floats:
        central = self.vintage_central_rates[: LAST_DATA_AGE + 1]
        return central / (1 + central / 2)

    @property
    def exposures(self) -> Floats:
        return self.central_exposures + self.deaths / 2


@dataclass(frozen=True, eq=False)
class Extended:
    """Rates and weights for ages 0 to 100 and years 1967 to 2015."""

    rates: Floats
    weights: Floats
    young_factor: float  # the section's check figures: mortality in 2011 over that in 2003
    old_factor: float


def column(year: int) -> int:
    return year - FIRST_DATA_YEAR


def columns(first: int, last: int) -> slice:
    return slice(column(first), column(last) + 1)


def extend(population: Population) -> Extended:
    known, ahead = columns(FIRST_DATA_YEAR, LAST_VINTAGE_YEAR), columns(2012, LAST_DATA_YEAR)
    in_2006, in_2011 = [column(2006)], [column(2011)]
    rates = np.zeros((LAST_DATA_AGE + 1, column(LAST_DATA_YEAR) + 1))
    rates[:, known] = population.vintage_rates
    exposures = population.exposures

    # Ages 66 to 94 follow the pensioners' improvement from 2006, and 95 and over from 2011.
    pensioners = population.deaths[PENSIONED] / exposures[PENSIONED]
    since = columns(2007, LAST_DATA_YEAR)
    rates[PENSIONED, since] = (
        rates[PENSIONED, in_2006] * pensioners[:, since] / pensioners[:, in_2006]
    )
    oldest = population.deaths[95:].sum(axis=0) / exposures[95:].sum(axis=0)
    rates[OLDEST, ahead] = rates[OLDEST, in_2011] * oldest[ahead] / oldest[in_2011]

    # Steps 1 and 2: age-adjusted rates, and the pattern by year.
    standard = exposures[: LAST_DATA_AGE + 1, column(2011)]
    young = np.average(rates[YOUNG], axis=0, weights=standard[YOUNG])
    old = np.average(rates[OVER_65], axis=0, weights=standard[OVER_65])
    year_pattern = old[ahead] / old[in_2011]

    # Steps 3 to 5: the pattern by age, to 75, net of the pattern by year.
    recent = columns(2003, 2011)
    net = rates[:76, recent] * young[in_2011] / young[recent]
    slopes = np.polyfit(np.arange(2003, 2012), np.log(net).T, deg=1)[0]
    age_pattern = whittaker_henderson(1 - np.exp(slopes), standard[:76], [2], [50])

    # Step 6.
    elapsed = np.arange(1, LAST_DATA_YEAR - 2011 + 1)
    rates[YOUNG, ahead] = (
        rates[YOUNG, in_2011] * year_pattern * (1 - age_pattern[YOUNG, None]) ** elapsed
    )
    return Extended(
        rates=rates,
        weights=_weights(rates, exposures[: LAST_DATA_AGE + 1]),
        young_factor=float(young[column(2011)] / young[column(2003)]),
        old_factor=float(old[column(2011)] / old[column(2003)]),
    )


def _weights(rates: Floats, exposures: Floats) -> Floats:
    """Exposures, rolled forward after 2011 and marked down where the rates are estimates."""
    weights = exposures.copy()
    ahead = columns(2012, LAST_DATA_YEAR)
    for year in range(ahead.start, ahead.stop):
        survival = 1 - (rates[:-1, year] + rates[1:, year]) / 2
        weights[0, year] = weights[0, year - 1]
        weights[1:, year] = weights[:-1, year - 1] * survival
    weights[YOUNG, ahead] *= 0.5
    weights[OLDEST, ahead] *= 0.75
    return weights
