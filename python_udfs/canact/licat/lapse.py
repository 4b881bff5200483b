"""Lapse risk of individual life insurance (6.5).

Lapses are shocked upward in the years in which a policy's cash value exceeds its liability, and
downward in the others. That depends on the policy's own premium, cession and face amount, so those
shocks cannot be applied to the sum of a model point. The liability is linear in those amounts,
though: each model point is projected once, and each of its policies then takes a few
multiplications a year.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from canact import checks
from canact.checks import Floats, Integers
from canact.licat.cash_flows import AFTER, BEFORE, Amounts, CashFlows, Liabilities, for_amounts

HIGHEST_RATE = 0.975
LEVEL_TREND = 0.30  # the change in every year's rate, up or down
FIRST_YEAR = 0.60  # the first year's change, which includes volatility
CATASTROPHE_RISE = 0.20  # added to a lapse sensitive set's first rate
CATASTROPHE_FALL = 0.40  # the share taken off a lapse supported set's first rate

_ROWS_AT_ONCE = 16_384  # so that the arrays stay in the processor's cache


class LapseShocks(NamedTuple):
    """What each shock adds to a set's present value."""

    up: float  # this and the next make up the designation test (6.5.1)
    down: float
    catastrophe_up: float  # 6.5.4
    catastrophe_down: float
    level_trend: float  # 6.5.2
    first_year_60: float  # this less the next is volatility (6.5.3)
    first_year_30: float


def shocks(
    flows: CashFlows, liabilities: Liabilities, sums: Amounts, points: Integers, rows: Amounts
) -> LapseShocks:
    """Put some model points, and their policies, through every lapse shock.

    A shock that takes a year's rate from w to w' makes w' - w more of that year's survivors take
    the cash value in place of the liability, and leaves 1 - w' of them to meet later years' shocks.
    It changes nothing at maturity, when everyone leaves.

    Args:
        flows: The best-estimate cash flows of the model points.
        liabilities: Their liabilities, per 1 of each amount.
        sums: Their amounts.
        points: The index of each row's model point, in rising order.
        rows: Each row's amounts.
    """
    terms, gains = flows.terms, liabilities.staying  # the insurer's gains from one more lapse
    if "face" in liabilities.amounts:  # nothing but cash values depends on the gross face
        cash_values = terms.spread(terms.rates.cash_values) * flows.discount**terms.anniversary
        gains = gains.copy()
        gains[:, liabilities.amounts.index("face")] -= cash_values
    lapse = terms.spread(terms.rates.lapse)
    survivors = flows.survival[BEFORE] * terms.spread(~terms.rates.matures)
    to_next_year = survivors * flows.survival[AFTER] * flows.discount
    # The axes of these are the year, the direction (down, then up) and the model point.
    directions = np.array([[-1], [1]])
    shocked = _changed(lapse[:, None], LEVEL_TREND * directions)
    fewer = survivors[:, None] * (lapse[:, None] - shocked)
    staying = to_next_year[:, None] * (1 - shocked)

    gain = for_amounts(gains, liabilities.stacked(sums))
    later = np.zeros(shocked.shape[1:])  # what the shocks add from the second year on
    for year in range(flows.years - 1, 0, -1):
        later = fewer[year] * gain[year] + staying[year] * later
    at_60 = _changed(lapse[0], FIRST_YEAR * directions)
    fewer_60 = survivors[0] * (lapse[0] - at_60)
    down, up = (fewer_60 * gain[0] + to_next_year[0] * (1 - at_60) * later).sum(axis=1)
    rise = np.minimum(lapse[0] + CATASTROPHE_RISE, HIGHEST_RATE)
    catastrophes = lapse[0] - np.array([rise, _changed(lapse[0], -CATASTROPHE_FALL)])

    by_policy, own_amounts = np.zeros(3), liabilities.stacked(rows)
    for start in range(0, len(points), _ROWS_AT_ONCE):
        some = slice(start, start + _ROWS_AT_ONCE)
        point, amounts = points[some], own_amounts[:, some]
        sizes = np.bincount(point, minlength=lapse.shape[1])
        if_up = point + lapse.shape[1]  # its place among a year's values for both directions
        added = np.zeros(len(point))  # the liability added by shocks from this year on
        for year in reversed(range(flows.years)):
            own_gain = for_amounts(gains[year].repeat(sizes, axis=1), amounts)
            place = np.where(own_gain < 0, if_up, point)
            this_year = fewer[year].take(place) * own_gain
            added *= staying[year].take(place)
            added += this_year
        by_policy += added.sum(), fewer_60.take(place) @ own_gain, this_year.sum()
    return LapseShocks(up, down, *catastrophes @ (survivors[0] * gain[0]), *by_policy)


def _changed(lapse: Floats, change: ArrayLike) -> Floats:
    return np.minimum(lapse * (1 + checks.floats(change)), HIGHEST_RATE)
