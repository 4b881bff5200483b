"""One more LICAT valuation of policies that a run is reading."""

from collections.abc import Container, Sequence
from datetime import date

from canact.capital import Basis
from canact.capital.groups import total_capital
from canact.errors import CanactError
from canact.language import Text
from canact.licat.sets import (
    MortalitySet,
    RegionalRisk,
    annuities_of,
    best_estimate_of,
    by_region,
    sets_of,
    total,
)
from canact.projection.model_points import Fault
from canact.projection.policies import Policies
from canact.valuation.licat_books import Books
from canact.valuation.revaluation import Amounts, Result, Valuation, by_product

_RISKS = [
    "mortality",
    "mortality_credit",
    "longevity",
    "lapse_sensitive",
    "lapse_supported",
    "expense",
]


class LicatValuation(Valuation):
    """LICAT's insurance risks, beside the 2004 formula. The class is an `Engine`."""

    def __init__(
        self,
        name: Text,
        basis: Basis,
        day: date | None,
        columns: Container[str],
        treaty_basis: Basis | None,
    ) -> None:
        super().__init__(name)
        self._books = Books(basis, day, columns, treaty_basis=treaty_basis)

    def _add(self, policies: Policies) -> list[Fault]:
        return self._books.add(policies)

    def _result(self) -> Result:
        try:
            capital_2004 = total_capital(self._books.of_2004.groups())
        except CanactError:
            capital_2004 = None
        return licat_result(self._books.regions(), capital_2004)


def licat_result(regions: Sequence[RegionalRisk], capital_2004: float | None) -> Result:
    sets, annuities = sets_of(regions), annuities_of(regions)
    insured = by_product(sets, lambda one: one.key.product)
    paid = by_product(annuities, lambda one: one.product)
    best_estimate = best_estimate_of(regions)
    return Result(
        totals={"best_estimate": best_estimate, **_risks(regions), "capital_2004": capital_2004},
        parts=_parts(regions),
        products={name: _parts(by_region(insured[name], paid[name])) for name in insured | paid},
        designations={_name(one): (one.designation, one.lapse_designation) for one in sets},
    )


def _risks(regions: Sequence[RegionalRisk]) -> Amounts:
    return {name: total(getattr(region, name) for region in regions) for name in _RISKS}


def _parts(regions: Sequence[RegionalRisk]) -> Amounts:
    credit = (risks := _risks(regions))["mortality_credit"]
    return {**risks, "mortality_credit": credit and -credit}


def _name(one: MortalitySet) -> Text:
    return Text.join(", ", filter(None, [one.key.text, one.region.label, one.block]))
