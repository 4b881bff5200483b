"""The cases of the CIA's 2004 study (204061), and how well the formula fits them."""

import itertools
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from math import sqrt
from typing import NamedTuple

import numpy as np

from canact.capital import formula
from canact.capital.groups import Claims, ProductGroup
from canact.capital.simulation import portfolios, products
from canact.capital.simulation.comparison import Comparison, Settings, both_methods
from canact.capital.simulation.portfolios import FACES, LIVES, PORTFOLIOS
from canact.capital.simulation.products import Product
from canact.capital.simulation.risks import Endings, Lapses, Risks, endings
from canact.checks import Floats, Integers
from canact.progress import Progress, silent
from canact.projection.arguments import one_of, whole_number
from canact.projection.business import Coverage, GroupKey, Line
from canact.projection.decrements import Life, Projection

QUOTA, QUOTA_LIMIT, RETENTION = 0.25, 200_000, 1_000_000
MOST_LIVES = 10_000_000
CLOSE = 0.25  # a formula within this share of the simulation counts as close
REASONABLE = 1, 3  # the capital per 1,000 at risk for which section 5 finds the fit reasonable


class Reinsurance(StrEnum):
    """A form of reinsurance of the study.

    >>> Reinsurance("excess").retained(np.array([400_000, 6_000_000])).tolist()
    [400000, 1000000]
    """

    NONE = "none"
    QUOTA_SHARE = "quota-share"  # this and the excess are on yearly renewable terms
    COINSURANCE = "coinsurance"
    EXCESS = "excess"

    def retained(self, face: Floats) -> Floats:
        """The part of each face amount, in dollars, that the company keeps."""
        if self is Reinsurance.NONE:
            return face
        if self is Reinsurance.EXCESS:
            return np.minimum(face, RETENTION)
        return np.minimum(QUOTA * face, QUOTA_LIMIT)


@dataclass(frozen=True)
class Case:
    """One block of the study.

    Args:
        portfolio: Annex A's distribution of face amounts, from 1 to 20.
        lives: The number of policies.
        product: A Product, or its value.
        reinsurance: A Reinsurance, or its value.

    >>> Case(14, product="whole-life").product is Product.WHOLE_LIFE
    True
    """

    portfolio: int
    lives: int = LIVES[0]
    product: Product = Product.TERM_TO_100
    reinsurance: Reinsurance = Reinsurance.NONE

    def __post_init__(self) -> None:
        checked = {
            "portfolio": whole_number("portfolio", self.portfolio, 1, len(PORTFOLIOS)),
            "lives": whole_number("lives", self.lives, 1, MOST_LIVES),
            "product": one_of(Product, "product", self.product),
            "reinsurance": one_of(Reinsurance, "reinsurance", self.reinsurance),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)


def study_cases(
    portfolio: int | None = None,
    lives: int | None = None,
    product: Product | None = None,
    reinsurance: Reinsurance | None = None,
) -> list[Case]:
    """All 800 cases, or those that have the values given. The arguments are those of Case.

    >>> len(study_cases()), len(study_cases(portfolio=14, lives=50_000))
    (800, 20)
    """
    combinations = itertools.product(
        Product if product is None else [product],
        Reinsurance if reinsurance is None else [reinsurance],
        LIVES if lives is None else [lives],
        PORTFOLIOS if portfolio is None else [portfolio],
    )
    return [Case(number, size, plan, treaty) for plan, treaty, size, number in combinations]


def simulate_case(
    case: Case, settings: Settings | None = None, progress: Progress = silent
) -> Comparison:
    """The formula's capital beside the simulation's, in dollars, at the start of a policy year.

    Args:
        case: The block.
        settings: How to simulate. By default, without sampling and with random lapses.
        progress: A function that takes steps and a label, and yields the steps as it shows them.

    >>> found = simulate_case(Case(14))
    >>> round(found.transform.capital.volatility / found.naar * 1000, 1)
    2.1
    """
    settings = settings or Settings()
    risks, counts = block_of(case, settings.lapses)
    exact, sampled = both_methods(risks, counts, settings, progress)

    benefit = case.reinsurance.retained(FACES)
    by_point = counts.reshape(-1, len(FACES)).astype(np.float64)
    unit = _model_points(case.product, settings.lapses).claims
    claims, face = by_point @ benefit @ unit, float((by_point @ benefit).sum())
    variance = formula.claims_variance(unit[:, :1], benefit, by_point).sum()
    group = ProductGroup(
        key=GroupKey(Line.INDIVIDUAL, Coverage.BASIC, case.product, adjustable=False),
        lives=case.lives,
        naar=max(face - exact.base.mean, 0),  # the reserve is the mean loss
        face=face,
        claims=Claims(sqrt(variance), formula.macaulay_duration(claims), float(claims[0])),
    )
    return Comparison([group], exact, sampled)


def block_of(case: Case, lapses: Lapses = Lapses.RANDOM) -> tuple[Risks, Integers]:
    """A row for each model point and face amount, and the case's lives in each."""
    counts = portfolios.head_counts(
        case.portfolio, case.lives, _model_points(case.product, lapses).weights
    )
    return _risks(case.product, case.reinsurance, lapses), counts.ravel()


class _ModelPoints(NamedTuple):
    weights: Floats
    claims: Floats  # expected per unit, by model point and year
    endings: Endings


@lru_cache(maxsize=1)  # the study's cases come in runs of one product, and of one reinsurance
def _model_points(product: Product, lapses: Lapses) -> _ModelPoints:
    """A product's model points, sorted by next year's mortality.

    In that order, a few large policies spread over the points are a fair sample of them.
    """
    weights = {}
    for (sex, smoker, issue_age, policy_year), weight in portfolios.demographics().items():
        term = products.term_of(product, issue_age)
        if term is None or policy_year <= term:
            weights[Life(sex, smoker, issue_age, policy_year, term)] = weight
    lives = list(weights)
    projection = Projection(lives, products.assumptions_of(product), None)
    claims = projection.claims()
    chances, values = endings(
        projection, products.flows_of(product, lives, claims.shape[1]), lapses
    )
    order = claims[:, 0].round(12).argsort(kind="stable")
    shares = np.array(list(weights.values()))
    return _ModelPoints(shares[order], claims[order], Endings(chances[order], values[order]))


@lru_cache(maxsize=1)
def _risks(product: Product, reinsurance: Reinsurance, lapses: Lapses) -> Risks:
    """The risks net of reinsurance.

    A coinsurer shares every flow that goes by face amount. Other reinsurers share only claims.
    """
    retained = reinsurance.retained(FACES)
    direct = retained if reinsurance is Reinsurance.COINSURANCE else FACES
    amounts = np.column_stack([direct, direct - retained, np.ones(len(FACES))])
    points = _model_points(product, lapses)
    point = np.arange(len(points.weights)).repeat(len(FACES))
    return Risks(
        points.endings, point, points.claims[point, 0], np.tile(amounts, (len(points.weights), 1))
    )


Study = Mapping[Case, Comparison]


class Fit(NamedTuple):
    """Statistics of the ratio of the formula's capital to the simulation's, over some cases."""

    cases: int
    mean: float
    lowest: float
    highest: float
    close: float  # the share of cases in which the formula is within CLOSE of the simulation
    under: float  # the share of cases in which the formula asks for less


def fits(study: Study) -> dict[str, dict[str, Fit]]:
    """The fit over all cases, then by product, reinsurance, lives and capital per 1,000 at risk."""
    ratios: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for case, comparison in study.items():
        if comparison.ratio is None:
            continue
        traits = {
            "all": "cases",
            "product": case.product,
            "reinsurance": case.reinsurance,
            "lives": case.lives,
            "per_thousand": _band(comparison),
        }
        for trait, value in traits.items():
            ratios[trait][str(value)].append(comparison.ratio)
    return {trait: {v: _fit(r) for v, r in values.items()} for trait, values in ratios.items()}


def _band(comparison: Comparison) -> str:
    capital, thousands = comparison.transform.capital.total, comparison.naar / 1000
    low, high = REASONABLE
    if capital < low * thousands:
        return f"under {low}"
    return f"over {high}" if capital > high * thousands else f"{low} to {high}"


def _fit(values: Sequence[float]) -> Fit:
    ratios = np.array(values)
    close, under = abs(ratios - 1) <= CLOSE, ratios < 1
    figures = ratios.mean(), ratios.min(), ratios.max(), close.mean(), under.mean()
    return Fit(len(ratios), *map(float, figures))
