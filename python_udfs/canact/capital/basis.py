"""The valuation assumptions on which a policy file's claims are projected."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from canact import checks
from canact.errors import InputError, NotFoundError
from canact.lapse import Method, Renewal
from canact.mortality import MortalityTable, Sex, published_table, table_names

MI_2017 = "MI-2017"


@dataclass(frozen=True)
class Assumptions:
    """One product's basis. Lists run by policy year from 1, and their last value continues."""

    table: str | int = "CIA9704 ANB"  # a name without sex or smoking takes each policy's own
    multiple: tuple[float, ...] = (1.0,)
    improvement: str | float = 0.0  # "MI-2017" or a flat rate
    base_year: int | None = None  # the year to which the table's rates apply
    k: float = 0.0  # the margin k/e, per 1,000
    lapse: tuple[float, ...] = (0.0,)
    renewals: Mapping[int, Renewal] = field(default_factory=dict)
    selective_lapse: Method = Method.DTE2_REVISED
    duration: float | None = None  # stands in for the projection

    def __post_init__(self) -> None:
        self.table_for(Sex.MALE, "NS", 40)
        checks.between("multiple", self.multiple, 0, 10)
        checks.rate("lapse", self.lapse)
        checks.between("k", self.k, -100, 100)
        checks.whole("a renewal's policy_year", list(self.renewals), 1, 120)
        if self.duration is not None:
            checks.positive("duration", self.duration)
        if not isinstance(self.improvement, str):
            checks.rate("improvement", self.improvement, -0.1, 0.1)
        elif self.improvement != MI_2017:
            raise InputError("improvement", self.improvement, f'use "{MI_2017}", "none" or a rate')
        if self.base_year is not None:
            checks.whole("base_year", self.base_year, 1969, 2200)
        elif self.improvement:
            raise InputError("base_year", None, "improvement needs the year of the table's rates")

    @property
    def ages_last_birthday(self) -> bool:
        table = self.table_for(Sex.MALE, "NS", 40)
        return "ALB" in f"{table.name} {table.title}"

    def table_for(self, sex: Sex, smoking: str, issue_age: int) -> MortalityTable:
        """The policy's table: by smoking ("NS", "SM") where it is known and has the issue age."""
        if isinstance(self.table, int) or table_names.find_number(self.table):
            return published_table(self.table)
        aggregate = table_names.find_number(f"{self.table} {sex}")
        distinct = table_names.find_number(f"{self.table} {sex} {smoking}")
        if distinct and (not aggregate or issue_age >= published_table(distinct).issue_ages[0]):
            return published_table(distinct)
        if aggregate:
            return published_table(aggregate)
        if table_names.find_number(f"{self.table} {sex} NS"):
            raise InputError("smoker", None, f"{self.table} has no aggregate table; give it")
        raise NotFoundError(
            "table",
            self.table,
            'use a name from MORT_TABLES() less its sex and smoking, such as "CIA9704 ANB"',
        )


@dataclass(frozen=True)
class Basis:
    """The assumptions of each named product, and those of all the others."""

    default: Assumptions = field(default_factory=Assumptions)
    products: Mapping[str, Assumptions] = field(default_factory=dict)

    def of(self, product: str) -> Assumptions:
        for name, assumptions in self.products.items():
            if name.casefold() == product.casefold():
                return assumptions
        return self.default
