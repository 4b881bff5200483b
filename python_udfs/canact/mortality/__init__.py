"""Mortality tables and improvement scales."""

from canact.mortality.improvement import ImprovementScale
from canact.mortality.mi2017 import mi_2017
from canact.mortality.published import published_table
from canact.mortality.sex import Sex
from canact.mortality.table import MortalityTable

__all__ = ["ImprovementScale", "MortalityTable", "Sex", "mi_2017", "published_table"]
