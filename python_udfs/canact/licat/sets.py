"""Sets of similar products, and how their risks add up to a block and a region.

A block is a region's non-participating business, whose name is "", or one of its participating
blocks. Each stands alone: nothing in one offsets or diversifies anything in another.

None stands for a result that could not be worked out, and makes any total that needs it None.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

import numpy as np

from canact.checks import Floats
from canact.licat import aggregation, formula
from canact.licat.formula import Region
from canact.projection.business import Coverage, GroupKey, Line

TIE = 1e-12  # two present values are equal if they differ by less than this share of their size
USUAL_GAP = 0.5  # between a reserve and a best estimate, as a share of the larger


def _exceeds(value: float, other: float) -> bool:
    """A designation must not depend on the last digits, which vary between processors."""
    return value - other > TIE * abs(other)


class PresentValues(NamedTuple):
    """The present values of a set's cash flows, unshocked and under each mortality shock."""

    best_estimate: float
    designation: float
    catastrophe: float
    trend: float | None = None  # this needs the designation first
    level: float | None = None  # this and the next need the region's level factor too
    level_first_year: float | None = None

    @property
    def death_supported(self) -> bool:
        return _exceeds(self.designation, self.best_estimate)


class LapseValues(NamedTuple):
    """The present values of a set's cash flows, unshocked and under each lapse shock."""

    best_estimate: float
    up: float  # this and the next make up the designation test
    down: float
    level_trend: float
    first_year_60: float
    first_year_30: float
    catastrophe: float

    @property
    def sensitive(self) -> bool:
        return _exceeds(self.up, self.down)


class ExpenseValues(NamedTuple):
    """The present values of a set's maintenance expenses alone, unshocked and shocked."""

    best_estimate: float = 0.0
    shocked: float = 0.0


NO_EXPENSES = ExpenseValues()


class YearlyTotals:
    """Adds up a set's best-estimate cash flows by projection year."""

    COLUMNS = (
        *("policies", "premiums", "claims", "surrenders", "maturities", "payments", "expenses"),
        *("reinsurance_premiums", "present_value"),
    )

    def __init__(self) -> None:
        self._totals = np.zeros((len(self.COLUMNS), 0))

    def add(self, **columns: Floats) -> None:
        """Add to some of the columns, from the first year on."""
        if (more := max(map(len, columns.values())) - self._totals.shape[1]) > 0:
            self._totals = np.pad(self._totals, [(0, 0), (0, more)])
        for name, column in columns.items():
            self._totals[self.COLUMNS.index(name), : len(column)] += column

    def columns(self) -> dict[str, Floats]:
        """Every column, up to the last year in which anything is in force or paid."""
        years = np.nonzero(self._totals)[1].max(initial=-1) + 1
        return dict(zip(self.COLUMNS, self._totals[:, :years], strict=True))


@dataclass(frozen=True)
class MortalitySet:
    """Life insurance of one region, block, line, coverage, product and adjustable flag."""

    region: Region
    key: GroupKey
    lives: float
    face: float  # net of registered reinsurance, as every amount is
    claims_sd: float
    expected_claims: float
    liability: float | None
    values: PresentValues | None = None
    level_shock: float | None = None
    block: str = ""
    lapse_values: LapseValues | None = None  # group business has none
    expense_values: ExpenseValues | None = NO_EXPENSES
    reserve: float | None = None  # the policy file's
    in_whole_years: float = 0.0  # how many of its lives are projected without part years
    cash_flows: Mapping[str, Floats] = field(default_factory=dict, compare=False, repr=False)

    @property
    def best_estimate(self) -> float | None:
        """The present value of the projected cash flows."""
        return self.values and self.values.best_estimate

    @property
    def is_individual(self) -> bool:
        return self.key.line is Line.INDIVIDUAL

    @property
    def is_individual_life(self) -> bool:
        return self.is_individual and self.key.coverage is Coverage.BASIC

    @property
    def designation(self) -> str | None:
        """Whether the set is "life" supported or "death" supported."""
        return self.values and ("death" if self.values.death_supported else "life")

    @property
    def volatility(self) -> float | None:
        if self.claims_sd == 0:
            return 0.0
        return _if_known(formula.volatility, self.claims_sd, self.liability, self.face)

    @property
    def catastrophe(self) -> float | None:
        return self.values and self.values.catastrophe - self.values.best_estimate

    @property
    def level(self) -> float | None:
        """The level component. It leaves out the first year's part, which volatility covers."""
        return self.values and _difference(self.values.level, self.values.level_first_year)

    @property
    def trend(self) -> float | None:
        return self.values and _difference(self.values.trend, self.values.best_estimate)

    @property
    def lapse_designation(self) -> str | None:
        """Whether the set is lapse "sensitive" or lapse "supported"."""
        return self.lapse_values and ("sensitive" if self.lapse_values.sensitive else "supported")

    @property
    def lapse_volatility(self) -> float | None:
        values = self.lapse_values
        return values and max(values.first_year_60 - values.first_year_30, 0.0)

    @property
    def lapse_catastrophe(self) -> float | None:
        values = self.lapse_values
        return values and max(values.catastrophe - values.best_estimate, 0.0)

    @property
    def lapse_level_trend(self) -> float | None:
        values = self.lapse_values
        return values and values.level_trend - values.best_estimate

    @property
    def expense(self) -> float | None:
        values = self.expense_values
        return values and values.shocked - values.best_estimate


@dataclass(frozen=True)
class AnnuitySet:
    """Annuities of one region, block and product, registered or not."""

    region: Region
    product: str
    registered: bool | None
    lives: float
    payments: float
    best_estimate: float
    level_value: float | None
    trend_value: float
    block: str = ""
    expense_values: ExpenseValues = NO_EXPENSES
    reserve: float | None = None  # the policy file's
    cash_flows: Mapping[str, Floats] = field(default_factory=dict, compare=False, repr=False)

    @property
    def level(self) -> float | None:
        return _difference(self.level_value, self.best_estimate)

    @property
    def trend(self) -> float:
        return self.trend_value - self.best_estimate

    @property
    def expense(self) -> float:
        return self.expense_values.shocked - self.expense_values.best_estimate


@dataclass(frozen=True, kw_only=True)
class Requirements:
    """The components and the requirement of each insurance risk."""

    volatility: float | None
    catastrophe: float | None
    level: float | None
    trend: float | None
    mortality: float | None  # before the credit
    mortality_credit: float | None
    longevity_level: float | None
    longevity_trend: float | None
    longevity: float | None
    lapse_sensitive_volatility: float | None
    lapse_sensitive_catastrophe: float | None
    lapse_sensitive_level_trend: float | None
    lapse_sensitive: float | None
    lapse_supported_volatility: float | None
    lapse_supported_catastrophe: float | None
    lapse_supported_level_trend: float | None
    lapse_supported: float | None
    expense: float | None


FIGURES = tuple(figure.name for figure in fields(Requirements))


@dataclass(frozen=True)
class BlockRisk(Requirements):
    """The requirements of one block, each of which is at least 0."""

    region: Region
    block: str
    sets: Sequence[MortalitySet] = field(repr=False)
    annuities: Sequence[AnnuitySet] = field(repr=False)


@dataclass(frozen=True)
class RegionalRisk(Requirements):
    """The requirements of one region. Every figure is the sum of its blocks'."""

    region: Region
    sets: Sequence[MortalitySet] = field(repr=False)
    annuities: Sequence[AnnuitySet] = field(repr=False)
    blocks: Sequence[BlockRisk] = field(repr=False)
    level_factor: float | None


def by_region(sets: Sequence[MortalitySet], annuities: Sequence[AnnuitySet]) -> list[RegionalRisk]:
    """The requirements of each region that has any business."""
    regions = []
    for region in Region:
        own_sets = [one for one in sets if one.region is region]
        own_annuities = [one for one in annuities if one.region is region]
        names = sorted({one.block for one in own_sets} | {one.block for one in own_annuities})
        if blocks := [_block(region, name, own_sets, own_annuities) for name in names]:
            sums = {name: total(getattr(block, name) for block in blocks) for name in FIGURES}
            factor = regional_level_factor(own_sets)
            regions.append(RegionalRisk(region, own_sets, own_annuities, blocks, factor, **sums))
    return regions


def regional_level_factor(sets: Iterable[MortalitySet]) -> float | None:
    """A region's level factor, from all its blocks. With no individual life claims, it is 25%."""
    individual = [one for one in sets if one.is_individual_life]
    if claims := math.fsum(one.expected_claims for one in individual):
        return _if_known(formula.level_factor, _root_sum_of_squares(individual), claims)
    return formula.HIGHEST_LEVEL_FACTOR


def total(amounts: Iterable[float | None]) -> float | None:
    """The sum of the amounts, or None if any of them is None."""
    return _if_known(lambda *given: math.fsum(given), *amounts)


def _block(
    region: Region, name: str, sets: Sequence[MortalitySet], annuities: Sequence[AnnuitySet]
) -> BlockRisk:
    sets = [one for one in sets if one.block == name]
    annuities = [one for one in annuities if one.block == name]
    individual = [one for one in sets if one.is_individual]
    return BlockRisk(
        region,
        name,
        sets,
        annuities,
        **_mortality(sets),
        mortality_credit=_mortality_credit(individual),
        **_longevity(annuities),
        **_lapse(individual, "sensitive"),
        **_lapse(individual, "supported"),
        expense=total([*(one.expense for one in sets), *(one.expense for one in annuities)]),
    )


def _mortality(sets: Sequence[MortalitySet]) -> dict[str, float | None]:
    by_coverage = ([one for one in sets if one.key.coverage is kind] for kind in Coverage)
    components = {
        "volatility": total(map(_root_sum_of_squares, by_coverage)),
        "catastrophe": total(one.catastrophe for one in sets),
        "level": total(one.level for one in sets),
        "trend": total(one.trend for one in sets),
    }
    requirement = _if_known(formula.mortality_requirement, *components.values())
    return components | {"mortality": requirement}


def _mortality_credit(individual: Sequence[MortalitySet]) -> float | None:
    life, death = (
        total(total([one.level, one.trend]) for one in individual if one.designation in kinds)
        for kinds in (("life", None), ("death", None))
    )
    return _if_known(aggregation.mortality_credit, life, death)


def _longevity(annuities: Sequence[AnnuitySet]) -> dict[str, float | None]:
    level, trend = total(one.level for one in annuities), total(one.trend for one in annuities)
    requirement = _if_known(max, 0, total([level, trend]))
    return {"longevity_level": level, "longevity_trend": trend, "longevity": requirement}


def _lapse(individual: Sequence[MortalitySet], designation: str) -> dict[str, float | None]:
    # A set without a designation may be of either kind, so it makes both requirements None.
    sets = [one for one in individual if one.lapse_designation in (designation, None)]
    risk = f"lapse_{designation}"
    components = {
        f"{risk}_volatility": total(one.lapse_volatility for one in sets),
        f"{risk}_catastrophe": total(one.lapse_catastrophe for one in sets),
        f"{risk}_level_trend": total(one.lapse_level_trend for one in sets),
    }
    return components | {risk: _if_known(formula.mortality_requirement, *components.values(), 0)}


def _root_sum_of_squares(sets: Iterable[MortalitySet]) -> float | None:
    return _if_known(math.hypot, *(one.volatility for one in sets))


def _difference(shocked: float | None, base: float | None) -> float | None:
    return None if shocked is None or base is None else shocked - base


def _if_known(function: Callable[..., Any], *amounts: float | None) -> float | None:
    """Apply the function to the amounts, or return None if any of them is None."""
    return None if None in amounts else float(function(*amounts))


def sets_of(regions: Iterable[RegionalRisk]) -> list[MortalitySet]:
    return [one for region in regions for one in region.sets]


def annuities_of(regions: Iterable[RegionalRisk]) -> list[AnnuitySet]:
    return [one for region in regions for one in region.annuities]


def best_estimate_of(regions: Sequence[RegionalRisk]) -> float | None:
    """The projected liability of all the life insurance and annuities."""
    kinds = sets_of(regions), annuities_of(regions)
    return total(one.best_estimate for sets in kinds for one in sets)
