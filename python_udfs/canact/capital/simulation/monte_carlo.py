"""The distribution of a block's loss, found by drawing how each policy ends in each trial."""

from collections.abc import Iterator
from math import sqrt

import numpy as np

from canact.capital.simulation.results import PERCENTS, TAIL, Components, Loss, Sampling, Simulation
from canact.capital.simulation.risks import Risks, batches
from canact.checks import Floats, Integers
from canact.errors import InputError
from canact.language import _, figure
from canact.progress import Progress, silent

MOST_DRAWS = 10**11
MONTE_CARLO = _("Monte Carlo")

_SLOTS = 2**16
_UNSETTLED = -1
_DRAWS_AT_ONCE = 2**16


def monte_carlo(
    risks: Risks, counts: Integers, trials: int, seed: int, progress: Progress = silent
) -> Simulation:
    """The loss on `counts` policies of each row of `risks`.

    The catastrophe reuses each trial's draws, and makes some more lives die next year.
    """
    if trials * int(counts.sum()) > MOST_DRAWS:
        remedy = _(
            "on {lives} lives that is over {limit} draws; use fewer, or none",
            lives=figure(int(counts.sum())),
            limit=figure(MOST_DRAWS),
        )
        raise InputError("trials", trials, remedy)
    random = np.random.Generator(np.random.PCG64(seed))
    base, extra = np.zeros(trials), np.zeros(trials)
    for rows in progress(list(_alike(risks, counts)), str(MONTE_CARLO)):
        draw = _Draw(risks, rows[0], random)
        for lives in batches(rows.repeat(counts[rows]), _DRAWS_AT_ONCE // trials):
            draw.add(risks.losses(lives), base, extra)

    shocked = base + extra
    base_tail, shocked_tail = _tail(base), _tail(shocked)
    influences = base_tail - base, shocked_tail - base_tail, shocked_tail - base
    errors = Components(*(float(each.std(ddof=1)) / sqrt(trials) for each in influences))
    return Simulation(_summary(base), _summary(shocked), Sampling(trials, seed, errors))


class _Draw:
    """Draws the endings of lives that share their probabilities, by inverse transform sampling.

    The first 16 bits of a uniform number pick a slot. Nearly every slot lies within one ending,
    which is looked up in a table. Only for the other slots are more bits drawn and the ending
    searched for. The lowest uniform numbers stand for lives that the catastrophe kills: they run
    through the endings again, to give the ending that each would otherwise have had.
    """

    def __init__(self, risks: Risks, row: int, random: "np.random.Generator") -> None:
        q, shocked_q = risks.q[row], risks.shocked.q[row]
        struck = (shocked_q - q) / (1 - q) if q < 1 else 0
        (probabilities,) = risks.probabilities(np.array([row]))
        cumulative = np.concatenate([struck * probabilities, (1 - struck) * probabilities]).cumsum()
        self._random, self._endings = random, len(probabilities)
        self._edges = cumulative / cumulative[-1] * _SLOTS

        slots = self._edges[self._endings - 1 :].astype(np.int64)
        spared = np.arange(_UNSETTLED, self._endings, dtype=np.int16)
        self._table = spared.repeat(np.diff(slots, prepend=0))
        self._table[slots[slots < _SLOTS]] = _UNSETTLED

    def add(self, losses: Floats, base: Floats, extra: Floats) -> None:
        """Add a draw per trial from each row of `losses`, and what the catastrophe adds to it."""
        lives, trials = len(losses), len(base)
        bits = self._random.bit_generator.random_raw(-(-lives * trials // 4))
        slots = bits.view(np.uint16)[: lives * trials]
        endings = self._table.take(slots)

        unsettled = np.flatnonzero(endings == _UNSETTLED)
        uniform = slots[unsettled] + self._random.random(len(unsettled))
        found = self._edges[:-1].searchsorted(uniform, side="right")
        endings[unsettled] = found % self._endings

        for own, drawn in zip(losses, endings.reshape(lives, trials), strict=True):
            base += own.take(drawn)
        struck = unsettled[found < self._endings]
        life, trial = np.divmod(struck, trials)
        np.add.at(extra, trial, losses[life, 0] - losses[life, endings[struck]])


def _alike(risks: Risks, counts: Integers) -> Iterator[Integers]:
    """The rows that hold policies, in sets that share a model point and next year's rate."""
    rows = np.flatnonzero(counts)
    rows = rows[np.lexsort((risks.q[rows], risks.point[rows]))]
    changes = (np.diff(risks.point[rows]) != 0) | (np.diff(risks.q[rows]) != 0)
    return filter(len, np.split(rows, np.flatnonzero(changes) + 1))


def _tail(losses: Floats) -> Floats:
    """A term per trial: their mean is CTE(95), and their spread gives its standard error.

    See Manistre and Hancock, 2005.
    """
    edge = np.quantile(losses, 1 - TAIL, method="inverted_cdf")
    terms: Floats = edge + np.maximum(losses - edge, 0) / TAIL
    return terms


def _summary(losses: Floats) -> Loss:
    percentiles = np.percentile(losses, PERCENTS, method="inverted_cdf")
    mean, sd, cte = losses.mean(), losses.std(ddof=1), _tail(losses).mean()
    return Loss(float(mean), float(sd), float(cte), percentiles)
