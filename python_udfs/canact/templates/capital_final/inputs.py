"""What goes in the form's yellow cells, and a worked example of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from canact.capital.groups import Claims, Coverage, GroupKey, Line, ProductGroup
from canact.language import Text
from canact.templates.capital_final.wording import NO, TYPES, YES
from canact.templates.kit import Value

Cells = Mapping[str, Value]  # by the key of their column


@dataclass(frozen=True)
class Inputs:
    company: Value = None
    valuation_date: date | None = None
    unit: Value = None
    groups: Sequence[ProductGroup] = ()
    form_rows: Mapping[str, Cells] = field(default_factory=dict)  # by the row's defined name
    treaties: Sequence[Cells] = ()
    contracts: Sequence[Cells] = ()


def worked_example() -> Inputs:
    """An invented insurer, in thousands of dollars, that uses each kind of row."""
    individual, basic = Line.INDIVIDUAL, Coverage.BASIC
    return Inputs(
        company=Text("Example (invented figures)", "Exemple (chiffres fictifs)"),
        valuation_date=date(2004, 12, 31),
        unit=Text("Thousands of dollars", "Milliers de dollars"),
        groups=[
            ProductGroup(
                GroupKey(individual, basic, "T10", False),
                60_000, 14_850_000, 15_000_000, Claims(3_200, 7.5, 19_500),
            ),
            ProductGroup(
                GroupKey(individual, basic, "T100", False),
                25_000, 2_400_000, 3_000_000, Claims(1_500, 22, 11_000),
                unreinsured=Claims(2_100, 24, 14_000),
            ),
            ProductGroup(
                GroupKey(individual, basic, "PAR", True),
                40_000, 2_600_000, 4_000_000, Claims(1_800, 19, 21_000),
            ),
            ProductGroup(
                GroupKey(Line.GROUP, basic, "ASSOC", False),
                12_000, 1_200_000, 1_200_000, Claims(600, 4, 2_400),
            ),
        ],
        form_rows={
            "Individual_accidental_other_base": {
                "a": 3_200, "b": 2, "c": 19_500, "naar": 14_850_000, "face": 15_000_000,
            },
            "Individual_accidental_other_scaled": {"naar": 2_970_000},
            "Group_basic_adjustable_estimate": {
                "c": 18_000, "lives": 160_000, "naar": 9_000_000, "face": 9_000_000,
            },
            "Group_basic_other_estimate": {
                "c": 2_000, "lives": 22_500, "years": 3, "naar": 1_000_000, "face": 1_000_000,
            },
            "Group_accidental_adjustable_estimated_base": {
                "c": 18_000, "lives": 160_000, "naar": 9_000_000, "face": 9_000_000,
            },
            "Group_accidental_adjustable_estimated_scaled": {"naar": 4_500_000},
        },
        treaties=[
            {"treaty": "SL-1", "type": TYPES[Line.GROUP, basic], "rate": 0.3, "covered": 2_800_000},
        ],
        contracts=[
            {"contract": "G1", "deposits": 150, "naar": 1_570_000, "stop_loss": 90, "feature": YES},
            {"contract": "G2", "deposits": 200, "naar": 785_000, "feature": NO},
        ],
    )  # fmt: skip
