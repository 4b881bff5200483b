"""Each policy's age and policy year at the valuation date, and whether it is in force."""

from datetime import date
from enum import StrEnum

import numpy as np
import pandas as pd

from canact.capital import Basis
from canact.files.policies.values import date_number


class Status(StrEnum):
    USED = "used"
    NOT_YET_ISSUED = "not_yet_issued"
    EXPIRED = "expired"
    ZERO_COUNT = "zero_count"


def policy_year_at(valuation_date: date, issue_dates: pd.Series) -> pd.Series:
    """Completed years plus 1, so 0 or less before issue. 29 February's anniversary is 1 March."""
    return (date_number(valuation_date) - issue_dates) // 10_000 + 1


def issue_age_from_birth(policies: pd.DataFrame, basis: Basis) -> pd.Series:
    """Age last birthday on an ALB table, and otherwise age nearest birthday."""
    issue, birth = policies["issue_date"], policies["birth_date"]
    last_birthday = {
        name: basis.of(name).ages_last_birthday for name in policies["product"].unique()
    }
    months = _months(issue) - _months(birth) - (issue % 100 < birth % 100)
    return (months + np.where(policies["product"].map(last_birthday), 0, 6)) // 12


def statuses(policies: pd.DataFrame) -> pd.Series:
    """A row that has several reasons to be set aside takes the first."""
    reasons = {
        Status.NOT_YET_ISSUED.value: policies["policy_year"] < 1,
        Status.EXPIRED.value: policies["policy_year"] > policies["term"],
        Status.ZERO_COUNT.value: policies["count"] == 0,
    }
    chosen = np.select(list(reasons.values()), list(reasons), default=Status.USED.value)
    return pd.Series(chosen, index=policies.index)


def _months(dates: pd.Series) -> pd.Series:
    return dates // 10_000 * 12 + dates // 100 % 100
