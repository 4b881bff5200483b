"""LICAT's valuation of a stream of policies on one basis, wherever those policies come from."""

from collections.abc import Container
from datetime import date

from canact.capital import Basis
from canact.capital.portfolio import Portfolio
from canact.files.policies.in_force import is_annuity
from canact.licat.annuities import AnnuityBook
from canact.licat.backlog import OnValued
from canact.licat.insurance import InsuranceBook
from canact.licat.sets import RegionalRisk, by_region
from canact.projection.model_points import Fault
from canact.projection.policies import Policies
from canact.valuation import licat_rows


class Books:
    """Sends each policy to the book of life insurance or of annuities. Call `add`, then `regions`.

    Life insurance also goes to `of_2004`, a portfolio for the 2004 formula, for comparison.

    Args:
        basis: The assumptions of each product.
        valuation_date: Improvement needs it.
        columns: The fields that the policies' file gives.
        on_valued: Is told row numbers and their best estimates, by the time `catch_up` returns.
        treaty_basis: The basis whose mortality sets the reinsurance premiums, if it is another.
    """

    def __init__(
        self,
        basis: Basis,
        valuation_date: date | None,
        columns: Container[str],
        on_valued: OnValued | None = None,
        treaty_basis: Basis | None = None,
    ) -> None:
        self._basis = basis
        self._block_names: dict[str, str] = {}
        has_reserves = "reserve" in columns
        self.insurance = InsuranceBook(basis, valuation_date, has_reserves, on_valued, treaty_basis)
        self.annuities = AnnuityBook(basis, valuation_date, has_reserves, on_valued)
        self.of_2004 = Portfolio(basis, valuation_date)

    def __len__(self) -> int:
        """The number of sets so far."""
        return len(self.insurance) + len(self.annuities)

    def as_valued(self, policies: Policies) -> Policies:
        """The policies with their participating blocks, and with only their registered cessions."""
        policies = licat_rows.with_blocks(policies, self._basis, self._block_names)
        return policies.assign(ceded_face=licat_rows.registered_cessions(policies, self._basis))

    def add(self, policies: Policies) -> list[Fault]:
        """Add a batch of policies in force, and give those that cannot be valued."""
        valued, annuity = self.as_valued(policies), is_annuity(policies)
        self.insurance.last_added, faults = None, []
        if annuity.any():
            annuities = licat_rows.with_forms(valued.select(annuity))
            faults += list(licat_rows.form_faults(annuities)) or self.annuities.add(annuities)
        if not annuity.all():
            faults += self.insurance.add(valued.select(~annuity))
            faults = faults or self.of_2004.add(policies.select(~annuity))
        return faults

    def catch_up(self) -> None:
        """Value the policies that have been added so far."""
        self.insurance.catch_up()
        self.annuities.catch_up()

    def regions(self) -> list[RegionalRisk]:
        """Each region's requirements, once all the policies have been added."""
        return by_region(self.insurance.sets(), self.annuities.sets())
