"""What a LICAT run says besides its figures: its scope, what it assumed and what it withheld."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence

import numpy as np

from canact.capital import Basis
from canact.checks import Floats, Mask
from canact.errors import show
from canact.language import Text, _, figure
from canact.licat.sets import (
    USUAL_GAP,
    AnnuitySet,
    MortalitySet,
    RegionalRisk,
    annuities_of,
    sets_of,
)
from canact.mortality import Sex
from canact.projection.business import Coverage, Line
from canact.projection.policies import Policies

COVERS = _(
    "mortality, longevity, lapse and expense risk of the life insurance and annuities in the file, "
    "net of registered reinsurance, and the credit between life and death supported business "
    "(LICAT 2025, sections 6.2, 6.3, 6.5, 6.6 and 11.1.1)"
)
LEAVES_OUT = _(
    "morbidity, segregated fund, credit, market and operational risk, which the workbook takes as "
    "entries when it aggregates the risks; dividends, commissions and taxes in the cash flows; the "
    "volume credit of section 11.1.3; and the ratio itself"
)

_PERMANENT_AGE = 90  # cover that lasts to this age or beyond usually has cash values
_LISTED = 10  # products in one message


# Results that cannot be given. Each {} is a list of products.
_NO_PREMIUM = _(
    "Designation, level, trend and catastrophe cannot be given, and so nor can the mortality and "
    "lapse requirements, for want of a premium on every policy of {products}. Give the yearly "
    "premium in a premium column, and 0 for a paid-up policy."
)

# What the policies imply and the basis leaves out.
_NO_REINSURANCE_RATE = _(
    "Face amounts are ceded, but the basis has no reinsurance_rate, for {products}. The reinsurer "
    "then pays its claims for no premium, which can reverse a designation and misstate every risk. "
    "Give reinsurance_rate, as a multiple of best-estimate mortality, or 0 if the premium column "
    "is already net of a coinsurer's share."
)
_NO_CASH_VALUE = _(
    "Cover is permanent, but the basis has no cash_value, for {products}. Cash values change "
    "mortality and lapse risk. Give them, or give cash_value = [[1, 0]] if there are none."
)

# What the run assumed.
_DEFAULT_BASIS = _(
    "The default basis was used: CIA 97-04 ANB at 100%, with no improvement or lapse. LICAT asks "
    "for your best-estimate assumptions; give them in a basis."
)


class Findings:
    """Notes the products whose policies imply something that the run does not count."""

    def __init__(self, basis: Basis, columns: Container[str]) -> None:
        self._basis, self._columns = basis, columns
        self._products: dict[Text, set[str]] = defaultdict(set)

    def watch_insurance(self, policies: Policies, registered_cessions: Floats) -> None:
        """Look at a batch of life insurance, with all its cessions still in ceded_face."""
        is_ceded = registered_cessions > 0
        is_basic = policies.line.equal(Line.INDIVIDUAL) & policies.coverage.equal(Coverage.BASIC)
        ends_early = policies.issue_age + policies.term < _PERMANENT_AGE
        is_unmarked = np.isnan(policies.registered_reinsurance) & (policies.registered == 0)
        self._note(_NO_REINSURANCE_RATE, policies, is_ceded)
        self._note(
            _(
                "Reinsurance that is not registered is ignored for {products}. Give those premiums "
                "and reserves before it."
            ),
            policies,
            policies.ceded_face > registered_cessions,
        )
        self._note(
            _(
                "The registered column is read for annuities alone, so cessions count as "
                "registered reinsurance for {products}. To mark those that are not, use a "
                "registered_reinsurance column."
            ),
            policies,
            is_ceded & is_unmarked,
        )
        self._note(
            _(
                "Some premiums are negative for {products}. If they are net of reinsurance "
                "premiums or expenses, these then do not rise with age as they should. Give the "
                "policyholder's premium, with reinsurance_rate and expense in the basis."
            ),
            policies,
            policies.premium < 0,
        )
        self._note(_NO_CASH_VALUE, policies, is_basic & ~ends_early & ~np.isnan(policies.premium))
        if "premium_mode" not in self._columns:
            by_instalment = (policies.frequency > 1) & (policies.premium > 0)
            self._note(
                _(
                    "The frequency column is read for annuities alone, so premiums are taken as "
                    "yearly for {products}. If it is that of the premiums, --map it to "
                    "premium_mode."
                ),
                policies,
                by_instalment,
            )

    def watch_annuities(self, annuities: Policies) -> None:
        """Look at a batch of annuities."""
        self._note(
            _("The premiums of annuities are not among the cash flows, for {products}."),
            annuities,
            annuities.premium > 0,
        )

    def warnings(self) -> Iterator[Text]:
        """One warning for each kind of finding, leaving out products whose basis deals with it."""
        found, of = dict(self._products), self._basis.of
        ceded, permanent = found.pop(_NO_REINSURANCE_RATE, ()), found.pop(_NO_CASH_VALUE, ())
        yield from _naming(
            _NO_REINSURANCE_RATE, (p for p in ceded if of(p).reinsurance_rate is None)
        )
        yield from _naming(_NO_CASH_VALUE, (p for p in permanent if not of(p).cash_value))
        for text, products in found.items():
            yield from _naming(text, products)

    def _note(self, finding: Text, policies: Policies, applies: Mask) -> None:
        if applies.any():
            self._products[finding].update(policies.select(applies)["product"].present())


def results_not_given(
    sets: Sequence[MortalitySet], annuities: Sequence[AnnuitySet]
) -> Iterator[Text]:
    """An explanation for each result that the run could not calculate."""
    yield from _naming(_NO_PREMIUM, (s.key.product for s in sets if s.values is None))
    yield from _naming(
        _(
            "Volatility cannot be given for {products}: its liability needs a reserve or a premium "
            "column. Nor can a level factor that depends on it."
        ),
        (s.key.product for s in sets if s.volatility is None),
    )
    yield from _naming(
        _(
            "Expense risk cannot be given for {products}: policies with their own q and no premium "
            "are not projected. Give their premiums."
        ),
        (s.key.product for s in sets if s.expense is None),
    )
    yield from _naming(
        _(
            "Longevity level risk cannot be given, and so nor can the longevity requirement, for "
            "{products}. Say in a registered column whether each annuity is registered."
        ),
        (a.product for a in annuities if a.level is None),
    )


def assumptions_made(
    regions: Sequence[RegionalRisk], columns: Container[str], given: Basis | None
) -> Iterator[Text]:
    """A warning for each thing that the run assumed because the file and basis do not give it."""
    basis = given or Basis()
    sets, annuities = sets_of(regions), [one.product for one in annuities_of(regions)]
    if given is None:
        yield _DEFAULT_BASIS
    if "q" in columns:
        yield _("The file's own q sets A and expected claims. Present values come from the basis.")
    products = [*(one.key.product for one in sets), *annuities]
    yield from _naming(
        _("The basis has no improvement to shock, so trend risk is 0, for {products}."),
        (p for p in products if not basis.of(p).improvement),
    )
    yield from _naming(
        _("The basis has no expense to shock, so expense risk is 0, for {products}."),
        (p for p in products if not basis.of(p).expense),
    )
    yield from _of_insurance(sets, basis)
    yield from _naming(
        _(
            "Dividends are not among the cash flows of the participating block {products}. To "
            "count them, enter your own present values in the workbook."
        ),
        (b.block for r in regions for b in r.blocks if b.block),
    )
    select = (p for p in annuities if basis.of(p).table_for(Sex.MALE, "NS", 40).select_period)
    yield from _naming(
        _(
            "Annuities are valued on a table of insured lives for {products}. Give annuitants' "
            "mortality in the basis."
        ),
        select,
    )
    for region in regions:
        if region.sets and not any(s.is_individual_life and s.expected_claims for s in region.sets):
            yield _(
                "No individual life business sets the level factor in {region}, so it is the "
                "highest, 25%.",
                region=region.region.label,
            )


def whole_years(sets: Sequence[MortalitySet], annuities: Sequence[AnnuitySet]) -> Iterator[Text]:
    """Say how many policies have no part year, although their file gives months."""
    counts = {
        _("group insurance"): sum(one.lives for one in sets if not one.is_individual),
        _("annuities"): sum(one.lives for one in annuities),
        _("individual policies with no month of issue, or with part_year = false"): sum(
            one.in_whole_years for one in sets if one.is_individual
        ),
    }
    kinds = [kind + " (" + figure(count, ",.0f") + ")" for kind, count in counts.items() if count]
    if kinds:
        yield _(
            "Whole years are projected, as if the valuation date were an anniversary, for {kinds}.",
            kinds=Text.join(", ", kinds),
        )


def reserves_far_off(
    sets: Sequence[MortalitySet], annuities: Sequence[AnnuitySet]
) -> Iterator[Text]:
    """Warn of a gap that is large beside both liabilities, and beside a year's benefits."""
    checked: list[tuple[MortalitySet | AnnuitySet, Text, float]] = [
        *((one, one.key.text, one.expected_claims) for one in sets),
        *((one, show(one.product), one.payments) for one in annuities if one.reserve),
    ]
    gaps = []
    for one, name, benefits in checked:
        if one.reserve is not None and one.best_estimate is not None:
            gap = abs(one.reserve - one.best_estimate)
            if gap > max(USUAL_GAP * max(abs(one.reserve), abs(one.best_estimate)), benefits):
                gaps.append((gap, name, one.reserve, one.best_estimate))
    if gaps:
        __, name, reserve, best_estimate = max(gaps, key=lambda each: each[0])
        yield _(
            "Sets whose reserve is far from their projected best estimate: {sets}. The widest gap "
            "is in {name}, with a reserve of {reserve} and a best estimate of {best_estimate}. "
            "Mortality volatility uses the reserve, and the other risks use the projection. Check "
            "the premiums and the basis, and compare the cash flows with your valuation system's.",
            sets=len(gaps),
            name=name,
            reserve=figure(reserve, ",.0f"),
            best_estimate=figure(best_estimate, ",.0f"),
        )


def _of_insurance(sets: Sequence[MortalitySet], basis: Basis) -> Iterator[Text]:
    found: dict[Text, list[str]] = defaultdict(list)
    for one in sets:
        own, lapses = basis.of(one.key.product), one.lapse_values
        applies = {
            _(
                "The margin k/e is left out of LICAT, and kept in the 2004 requirement, for "
                "{products}."
            ): own.k,
            _(
                "Premiums stay level through the renewals, since the basis has no premium_steps, "
                "for {products}."
            ): own.renewals and not own.premium_steps,
            _(
                "LICAT's lapse shocks keep the best-estimate mortality after a renewal, since "
                "section 6.5.2 names only the lapse rate, for {products}. That reading can halve "
                "lapse risk on renewable term. In a lapse sensitivity, selective lapse follows."
            ): lapses and own.renewals,
            _(
                "Group business is projected to its term, since the basis has no guarantee_years, "
                "for {products}."
            ): not one.is_individual and own.guarantee_years is None,
            _(
                "The basis has no lapse to shock, so lapse risk has only its catastrophe "
                "component, for {products}."
            ): lapses and not own.renewals and own.lapse == (0,),
            _(
                "Group or accidental death cover takes the basis's cash values for {products}. If "
                "it has none, give it a product of its own, with cash_value = [[1, 0]]."
            ): not one.is_individual_life and any(own.cash_value.values()),
            _(
                "The liability exceeds the net face amount for {products}. If that is not meant, "
                "check that reserves and premiums are per policy, and that reserves are net of "
                "reinsurance."
            ): one.claims_sd and (one.liability or 0) > one.face,
        }
        for text in filter(applies.get, applies):
            found[text].append(one.key.product)
    for text, products in found.items():
        yield from _naming(text, products)


def _naming(text: Text, products: Iterable[str]) -> Iterator[Text]:
    """The message with these products' names filled in, or nothing if there are no products."""
    if names := sorted(set(products)):
        shown = [show(name) if name else _("the unnamed product") for name in names[:_LISTED]]
        yield text.fill(products=Text.join(", ", [*shown, *["..."] * (len(names) > _LISTED)]))
