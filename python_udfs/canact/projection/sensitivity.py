"""A sensitivity: one assumption of a basis, multiplied in every product and class."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from canact.errors import CanactError, InputError, did_you_mean, show
from canact.language import Text, _, figure, fold, spellings
from canact.lapse import Renewal
from canact.mortality import ImprovementScale, Sex
from canact.mortality.named_scales import published_scale
from canact.mortality.table import BySex, scaled
from canact.projection.basis import Assumptions, Basis
from canact.projection.basis_rates import Scale, scale_of
from canact.projection.policies import Policies

ASSUMPTIONS = {
    "mortality": _("Mortality"),
    "lapse": _("Lapse"),
    "expense": _("Expense"),
    "improvement": _("Improvement"),
}
STANDARD = [f"{name}={change}" for name in ASSUMPTIONS for change in ("+10%", "-10%")]

_SPELLINGS = {fold(word): name for name, label in ASSUMPTIONS.items() for word in spellings(label)}
_SPELLINGS |= {"expenses": "expense", "lapses": "lapse"}
_CHANGE = re.compile(r"[+-]\d{1,6}(\.\d+)?(?=%$)")


class Sensitivity(NamedTuple):
    """A change to one assumption, as a percentage of that assumption.

    >>> lower = Sensitivity.of("lapse=-50%")
    >>> lower.applied_to(Basis(Assumptions(lapse=[0.1, 0.04]))).default.lapse
    (0.05, 0.02)
    """

    shock: str  # as it was typed
    assumption: str
    percent: float

    @classmethod
    def of(cls, shock: str) -> "Sensitivity":
        name, __, change = str(shock).partition("=")
        if fold(name) not in _SPELLINGS:
            remedy = _(
                "{suggestion}use standard, or one of {known} with its change, as in mortality=+10%",
                suggestion=did_you_mean(name, [*ASSUMPTIONS, "standard"]),
                known=", ".join(ASSUMPTIONS),
            )
            raise InputError("sensitivity", shock, remedy)
        plain = "".join(change.split()).replace(",", ".").replace("\N{MINUS SIGN}", "-")
        if not (percent := _CHANGE.match(plain)):
            remedy = _("give the change with its sign and a percent sign, as in mortality=+10%")
            raise InputError("sensitivity", shock, remedy)
        if float(percent[0]) < -100:
            remedy = _("that would take a rate below 0, so lower it by 100% at most")
            raise InputError("sensitivity", shock, remedy)
        return cls(shock, _SPELLINGS[fold(name)], float(percent[0]))

    @property
    def factor(self) -> float:
        return 1 + self.percent / 100

    @property
    def label(self) -> Text:
        name, change = ASSUMPTIONS[self.assumption], figure(self.percent, "+g")
        return _("{assumption} {change}%", assumption=name, change=change)

    def applied_to(self, basis: Basis) -> Basis:
        """The basis with the assumption changed by default, and in every product."""
        try:
            products = {name: self._changed(own) for name, own in basis.products.items()}
            return replace(basis, default=self._changed(basis.default), products=products)
        except InputError as error:
            message = _(
                "the sensitivity {shock} is too large for this basis, so use a smaller one. With "
                "it, {error}",
                shock=show(self.shock),
                error=error.text,
            )
            raise CanactError(message) from None

    def with_own_rates(self, policies: Policies) -> Policies:
        """The policies, with any q of their own moved as the basis's mortality is."""
        if self.assumption != "mortality":
            return policies
        return policies.assign(q=scaled(policies.q, self.factor))

    def _changed(self, own: Assumptions) -> Assumptions:
        factor = self.factor
        if self.assumption == "mortality":
            multiple = _in_each_class(own.multiple, lambda years: [x * factor for x in years])
            return replace(own, multiple=multiple)
        if self.assumption == "lapse":
            lapse = _in_each_class(own.lapse, lambda years: [min(x * factor, 1) for x in years])
            renewals = {year: self._renewal(each) for year, each in own.renewals.items()}
            return replace(own, lapse=lapse, renewals=renewals)
        if self.assumption == "expense":
            return replace(own, expense=own.expense * factor)
        return replace(own, improvement=_in_each_class(own.improvement, self._scale))

    def _renewal(self, own: Renewal) -> Renewal:
        total, underlying = own.total_lapse * self.factor, own.underlying_lapse * self.factor
        if total >= 1:
            raise InputError("total_lapse", round(total, 6), _("a renewal must leave persisters"))
        return replace(own, total_lapse=total, underlying_lapse=underlying)

    def _scale(self, scale: Scale) -> Any:
        if isinstance(scale, float):
            return scale * self.factor
        if isinstance(scale, int):
            scale = published_scale(scale)
        if isinstance(scale, ImprovementScale):
            return replace(scale, rates=scale.rates * self.factor)
        male, female = (self._scale(scale_of(scale, sex)) for sex in (Sex.MALE, Sex.FEMALE))
        return BySex(male.name, male, female)


def sensitivities_of(shocks: str | Sequence[str]) -> list[Sensitivity]:
    """Read shocks as users type them. A text may hold several, between semicolons.

    >>> [each.factor for each in sensitivities_of("mortality=+10%; lapse=-25%")]
    [1.1, 0.75]
    """
    typed = ";".join(map(str, shocks)) if isinstance(shocks, list | tuple) else str(shocks)
    parts = filter(None, map(str.strip, typed.split(";")))
    named = (each for part in parts for each in (STANDARD if fold(part) == "standard" else [part]))
    return list(map(Sensitivity.of, dict.fromkeys(named)))


def _in_each_class(setting: Any, change: Callable[[Any], Any]) -> Any:
    if isinstance(setting, Mapping):
        return {rate_class: change(value) for rate_class, value in setting.items()}
    return change(setting)
