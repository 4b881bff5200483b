"""The distribution of a block's loss without sampling.

Lives are independent, so the block's characteristic function is the product of theirs, and one
inverse Fourier transform turns it into probabilities on a grid. Policies that are small beside the
block enter together, through their cumulants. Each of the others enters with all of its endings, so
that a few large policies, or a block of only three, keep the jumps in their distribution.
"""

from math import factorial, log, pi, sqrt

import numpy as np
from numpy.typing import NDArray

from canact.capital.simulation.results import PERCENTS, TAIL, Loss, Simulation
from canact.capital.simulation.risks import CUMULANTS, Risks, batches
from canact.checks import Floats, Integers
from canact.language import _
from canact.progress import Progress, silent

Spectrum = NDArray[np.complex128]

TRANSFORM = _("Without sampling")

# A policy is small if its largest deviation is at most this share of the small policies' total sd.
_SMALL = 0.1
# At a frequency of this over that sd, their characteristic function has fallen to exp(-18).
_FADED = 6.0
_OFF_THE_GRID = 1e-9  # the most probability that may lie beyond either end of the grid
_POINTS_PER_WAVE = 8
_FEWEST_POINTS, _FINE_POINTS, _MOST_POINTS = 2**8, 2**14, 2**18
_POINTS_IN_ALL = 2**23  # shared by the large policies, whose sum is smoother if they are many
_POINTS_AT_ONCE = 2**16


def transform(risks: Risks, counts: Integers, progress: Progress = silent) -> Simulation:
    """The loss on `counts` policies of each row of `risks`."""
    base, shocked = (
        _loss(each, counts) for each in progress([risks, risks.shocked], str(TRANSFORM))
    )
    return Simulation(base, shocked)


def _loss(risks: Risks, counts: Integers) -> Loss:
    cumulants, lowest, highest = risks.moments
    mean, variance = (cumulants[:2] @ counts).tolist()
    rows = np.flatnonzero(counts * cumulants[1])
    if sqrt(variance) <= 1e-12 * abs(mean):
        return Loss.certain(mean)

    start, width = _window(lowest[rows], highest[rows], counts[rows], variance)
    small, large = _split(risks, counts, rows)
    smooth = cumulants[:, small] @ counts[small]

    # The number of frequencies that matter, which sets how fine the grid must be.
    waves = _FADED / sqrt(smooth[1]) * width / (2 * pi) if len(small) else _MOST_POINTS
    affordable = np.clip(_POINTS_IN_ALL / max(len(large), 1), _FINE_POINTS / 4, _MOST_POINTS)
    points = 2 ** round(np.log2(np.clip(_POINTS_PER_WAVE * waves, _FEWEST_POINTS, affordable)))
    frequencies = 2 * pi / width * np.arange(min(int(waves), points // 2) + 1)

    exponent = sum(
        smooth[order - 1] * (-1j * frequencies) ** order / factorial(order)
        for order in range(2, CUMULANTS + 1)
    )
    spectrum, origin = np.exp(exponent), 0.0  # the origin is measured from the mean
    step = width / points
    for batch in batches(large, _POINTS_AT_ONCE // points):
        likeliest, spectra = _spectra(risks, batch, step, points)
        origin += (likeliest - cumulants[0, batch]) @ counts[batch]
        spectrum *= (spectra[:, : len(frequencies)] ** counts[batch, None]).prod(axis=0)
    start = step * round((start - origin) / step)  # a part step would blur the jumps
    spectrum *= np.exp(1j * frequencies * start)

    if waves < points / 2:  # nothing was cut off, so a finer grid costs no accuracy
        points = max(points, _FINE_POINTS)
    grid = mean + origin + start + width / points * np.arange(points)
    return _summary(grid, np.fft.irfft(spectrum, points), mean, variance)


def _window(
    lowest: Floats, highest: Floats, counts: Integers, variance: float
) -> tuple[float, float]:
    """The grid's start, measured from the mean, and its width, with a margin at each end."""
    below, above = _bound(-lowest, counts, variance), _bound(highest, counts, variance)
    room = 0.02 * (below + above)
    return -below - room, below + above + 2 * room


def _bound(extremes: Floats, counts: Integers, variance: float) -> float:
    """How far the total loss can lie to one side of its mean.

    The bound is Bernstein's inequality, or the sum of every policy's largest deviation if less.
    """
    odds = -log(_OFF_THE_GRID)
    jump = odds * float(extremes.max()) / 3
    return min(jump + sqrt(jump**2 + 2 * odds * variance), float(extremes @ counts))


def _split(risks: Risks, counts: Integers, rows: Integers) -> tuple[Integers, Integers]:
    """Split the rows into small policies and large ones, with as many small ones as possible."""
    cumulants, lowest, highest = risks.moments
    extremes = np.maximum(-lowest[rows], highest[rows])
    order = extremes.argsort()
    rows = rows[order]
    deviations = np.sqrt(np.cumsum(counts[rows] * cumulants[1, rows]))
    small = np.flatnonzero(extremes[order] <= _SMALL * deviations).max(initial=-1) + 1
    return rows[:small], rows[small:]


def _spectra(risks: Risks, rows: Integers, step: float, points: int) -> tuple[Floats, Spectrum]:
    """Each row's likeliest loss, and its characteristic function about that loss.

    Every other ending is shared among the three nearest grid points, in a way that keeps the mean
    and the variance.
    """
    weight, losses = risks.probabilities(rows), risks.losses(rows)
    likeliest = losses[np.arange(len(rows)), weight.argmax(axis=1)]
    places = (losses - likeliest[:, None]) / step
    nearest = np.rint(places)
    gap = places - nearest
    index = (nearest.astype(np.int64) & (points - 1)) + points * np.arange(len(rows))[:, None]
    whole, first, second = (
        np.bincount(index.ravel(), moment.ravel(), len(rows) * points).reshape(-1, points)
        for moment in (weight, weight * gap, weight * gap * gap)
    )
    above, below = np.roll(second + first, 1, axis=1), np.roll(second - first, -1, axis=1)
    return likeliest, np.fft.rfft(whole - second + (above + below) / 2)


def _summary(grid: Floats, probabilities: Floats, mean: float, variance: float) -> Loss:
    """Read CTE(95) and the percentiles off the grid.

    Near a jump the probabilities ripple below 0. Both figures are worked out so as to tolerate
    that.
    """
    cumulative = probabilities.cumsum()
    excess = (grid[1] - grid[0]) * (1 - cumulative)[::-1].cumsum()[::-1]  # E max(loss - point, 0)
    cte = (grid + excess / TAIL).min()  # Rockafellar and Uryasev's form, valid with jumps
    percentiles = grid[np.sort(cumulative).searchsorted(PERCENTS / 100)]
    return Loss(mean, sqrt(variance), float(cte), percentiles)
