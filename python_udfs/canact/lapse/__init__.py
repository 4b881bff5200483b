"""Mortality after selective lapse (217019)."""

from canact.lapse.persisters import mortality_by_year, persisters_rate, persisters_run_off
from canact.lapse.renewal import Method, Renewal

__all__ = ["Method", "Renewal", "mortality_by_year", "persisters_rate", "persisters_run_off"]
