"""Initial rates and their convergence to the long-term rates (217044, sections 5.4 to 5.6)."""

import numpy as np
from numpy.typing import ArrayLike

from canact.checks import Floats, floats
from canact.mortality.graduation import whittaker_henderson
from canact.mortality.mi2017 import FIRST_YEAR
from canact.mortality.mi2017.extension import Extended, Population, columns

AGES = np.arange(121)
LAST_INITIAL_YEAR = 2013  # the data end in 2015, less a step back of two years
LAST_YEAR = 2033  # every age has reached its long-term rate
LAST_GRADUATED_AGE, NO_IMPROVEMENT_AGE = 95, 105
STEEPEST_SLOPE = 0.003


def base_table(population: Population) -> Floats:
    """Section 5.4.1: the rates of 2002 to 2011, graduated from age 3."""
    rates: Floats = population.vintage_rates[:, columns(2002, 2011)].mean(axis=1)
    exposures = population.exposures[: len(rates), columns(2002, 2011)].mean(axis=1)
    rates[3:] = np.exp(whittaker_henderson(np.log(rates[3:]), exposures[3:], [4], [500]))
    return rates


def initial_rates(extended: Extended, base: Floats) -> Floats:
    """Section 5.4.2: improvement rates for ages 0 to 120 and years 1970 to 2013."""
    expected_deaths = extended.weights * base[:, None]
    log_ratios = np.log(extended.rates / base[:, None])
    graduated = whittaker_henderson(log_ratios, expected_deaths, [2, 2], [300, 300])
    change = np.diff(graduated[:, columns(FIRST_YEAR - 1, LAST_INITIAL_YEAR)], axis=1)
    rates = 1 - np.exp(change)
    taper = np.interp(AGES, [LAST_GRADUATED_AGE, NO_IMPROVEMENT_AGE], [1, 0])
    return floats(rates[np.minimum(AGES, LAST_GRADUATED_AGE)] * taper[:, None])


def starting_point(initial: Floats) -> tuple[Floats, Floats]:
    """Section 5.6.2: each age's rate in 2013, and its slope from 2012."""
    level = initial[:, -1]
    return level, np.clip(level - initial[:, -2], -STEEPEST_SLOPE, STEEPEST_SLOPE)


def long_term_rate(age: ArrayLike) -> Floats:
    """Section 5.5.4."""
    return floats(np.interp(floats(age), [90, 100, NO_IMPROVEMENT_AGE], [0.01, 0.002, 0]))


def convergence_years(age: ArrayLike) -> Floats:
    """Section 5.6.1."""
    return floats(np.interp(floats(age), [40, 60], [10, 20]))


def converge(age: ArrayLike, year: ArrayLike, level: ArrayLike, slope: ArrayLike) -> Floats:
    """Section 5.6.2: the cubic that leaves 2013 on `slope` and lands flat on the long-term rate."""
    level, slope = floats(level), floats(slope)
    period, ultimate = convergence_years(age), long_term_rate(age)
    elapsed, gap = floats(year) - LAST_INITIAL_YEAR, ultimate - level
    cubic = (
        level
        + slope * elapsed
        - (2 * slope * period - 3 * gap) / period**2 * elapsed**2
        + (slope * period - 2 * gap) / period**3 * elapsed**3
    )
    return np.where(elapsed < period, cubic, ultimate)
