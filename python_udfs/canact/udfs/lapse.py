"""Spreadsheet functions for selective lapse."""

from canact import checks, lapse
from canact.checks import Floats
from canact.lapse import Method, Renewal
from canact.udfs.catalogue import Check, function

_EXAMPLE = (1, 0.4, 0.85, 0.05, 0.8625)  # 217019, section 9


def _declare(
    name: str, method: Method, title: str, *examples: Check, alias: str | None = None
) -> None:
    """The methods share their arguments and their help."""

    def persisters(
        q_base: Floats,
        q_select: Floats,
        total_lapse: float,
        underlying_lapse: float,
        selective_share: float,
        grace_days: float = 0,
    ) -> float | Floats:
        """Mortality of the lives that persist after a renewal, by {title}.

        One rate each gives the year after the renewal, in any unit. Two vectors of probabilities
        give the run-off over the years after it, laid out like q_base.

        Args:
            q_base: The cohort's mortality without selective lapse: one rate, or one per year
                after the renewal.
            q_select: Select mortality of a new policy at the attained age, for the same years.
            total_lapse: Total lapse rate at the renewal, such as 0.85.
            underlying_lapse: The part of it that the base table already reflects, such as 0.05.
            selective_share: The share of the additional lapses that are select lives.
            grace_days: Days of cover that the leavers get free, charged to the first year.
                0 by default.
        """
        renewal = Renewal(total_lapse, underlying_lapse, selective_share, grace_days)
        checks.same_length("q_select", q_select, "q_base", q_base)
        if q_base.size == 1:
            return lapse.persisters_rate(method, q_base.item(), q_select.item(), renewal)
        return lapse.persisters_run_off(method, q_base, q_select, renewal)

    persisters.__name__ = name
    persisters.__doc__ = str(persisters.__doc__).format(title=title)
    function(*examples, alias=alias)(persisters)


_declare(
    "DTE2_REVISED",
    Method.DTE2_REVISED,
    "the revised DTÉ 2 (VTP 2) method",
    Check(_EXAMPLE, 3.76, "217019, 9", 0.005),
    Check(
        ([[0.1], [0.2]], [[0.05], [0.1]], 0.5, 0, 1),
        0.1325 / 0.425,
        "(0.9 × 0.2 − 0.5 × 0.95 × 0.1) / (0.9 − 0.5 × 0.95)",
        at=(2, 1),
    ),
    Check((*_EXAMPLE, 30), 3.76 + 0.386 * 30 / 365 / 0.15, "3.76 + 0.386 × 30/365 / 0.15"),
    alias="VTP2_REVISED",
)
_declare(
    "DTE2_ORIGINAL",
    Method.DTE2,
    "the original DTÉ 2 (VTP 2) method",
    Check(_EXAMPLE, 3.07, "217019, 9", 0.005),
    alias="VTP2_ORIGINAL",
)
_declare(
    "DM_1",
    Method.DM1,
    "the first Dukes-MacDonald variant",
    Check(_EXAMPLE, 3.76, "217019, 9", 0.005),
)
_declare(
    "DM_2",
    Method.DM2,
    "the second Dukes-MacDonald variant",
    Check(_EXAMPLE, 0.674 / 0.26, "(0.95 − 0.69 × 0.4) / (0.95 − 0.69)"),
)
