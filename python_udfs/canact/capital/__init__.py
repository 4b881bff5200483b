"""Mortality capital under the final proposal of 204061."""

from canact.capital.basis import Assumptions, Basis
from canact.capital.credits import GroupCredits, group_credits, stop_loss_credit
from canact.capital.formula import (
    accidental_catastrophe,
    accidental_volatility,
    catastrophe,
    claims_sd,
    duration_factor,
    gross_capital,
    group_claims_sd,
    group_duration_factor,
    macaulay_duration,
    volatility,
)

__all__ = [
    "Assumptions",
    "Basis",
    "GroupCredits",
    "accidental_catastrophe",
    "accidental_volatility",
    "catastrophe",
    "claims_sd",
    "duration_factor",
    "gross_capital",
    "group_claims_sd",
    "group_credits",
    "group_duration_factor",
    "macaulay_duration",
    "stop_loss_credit",
    "volatility",
]
