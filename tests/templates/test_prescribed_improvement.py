"""The prescribed-improvement workbook, against the core."""

import pytest

from canact.mortality import Block, Business, Sex, published_table
from canact.templates.prescribed_improvement.minimum import worked_example
from canact.templates.prescribed_improvement.rates import LIFE
from support.editing import committed
from support.sheets import load, named_value, stored_values

EXAMPLE, BLANK = committed("prescribed-improvement-example"), committed("prescribed-improvement")


def liabilities(row, interest=0.035, diversification=0):
    life = row["business"] == LIFE
    optional = ("premium", "years", "lapse", "policy_year", "multiple", "base_year")
    block = Block(
        Business.LIFE if life else Business.ANNUITY,
        published_table(row["table"]),
        row["age"],
        Sex(row["sex"]),
        row["amount"],
        row["k" if life else "share"],
        **{key: row[key] for key in optional if key in row},
    )
    return block.liabilities(2020, interest, diversification)


def increase(row, **basis):
    """In the example, canact's life blocks are death sensitive and its annuities supported."""
    before_1, scenario_1, before_2, scenario_2 = liabilities(row, **basis)
    return scenario_1 - before_1 if row["business"] == LIFE else scenario_2 - before_2


def provision(interest):
    total = 0
    for band in worked_example().bands:
        rows = [r for r in worked_example().blocks if band["from"] <= r["age"] <= band["to"]]
        sensitive = sum(increase(r, interest=interest) for r in rows if r["business"] == LIFE)
        supported = sum(increase(r, interest=interest) for r in rows if r["business"] != LIFE)
        supported += 950 + 500 if band["from"] == 40 else 0  # the own values
        total += max(sensitive, supported, (1 - band.get("limit", 1)) * (sensitive + supported))
    return total


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_worked_example(language):
    path = committed("prescribed-improvement-example", language)
    assert named_value(path, "Provision") == pytest.approx(provision(0.035))
    assert [named_value(path, "Groups_scenario", row) for row in range(4)] == [1, 1, 2, 2]
    in_their_60s = [row for row in worked_example().blocks if 60 <= row["age"] <= 69]
    revalued = sum(increase(row, diversification=0.25) for row in in_their_60s)
    assert named_value(path, "Bands_revalued", 1) == pytest.approx(revalued)
    assert named_value(path, "Rows_flagged") == 0


def test_the_french_groups_are_shown_in_french():
    """MI_MINIMUM_GROUPS answers in English, for formulas that compare its words."""
    path = committed("prescribed-improvement-example", "fr")
    sheet = load(path, values=True)["Groupes"]
    hidden = {letter for letter, column in sheet.column_dimensions.items() if column.hidden}
    shown = {cell.value for row in sheet for cell in row if cell.coordinate[0] not in hidden}
    assert {"Vie", "Rente"} <= shown
    assert not shown & {"life", "annuity", "death sensitive", "death supported"}


def test_the_blank_form_is_calm():
    of_the_test = ("Summary", "Blocks", "Own values", "Groups", "Age bands")
    values = [v for (sheet, _), v in stored_values(BLANK).items() if sheet in of_the_test]
    assert {value for value in values if not isinstance(value, str)} == {0}


def test_the_example_is_live(changed_by_engine):
    value = changed_by_engine(
        EXAMPLE,
        Interest=0.02,
        Blocks_group=["T20", " t20 "],
        Blocks_business=["Life", "LIFE"],
        Rates_year=2040,
        Rates_diversification=0.5,
        Mortality_year=2040,
    )
    assert value("Provision") == pytest.approx(provision(0.02))
    assert value("Blocks_scenario", 1) == 1
    assert [value("Groups_business", row) or "" for row in (0, 2, 4)] == ["Life", "Annuity", ""]
    assert value("Rates_scenario_1", 70) == pytest.approx(0.0075)
    assert value("Mortality_life_2", 2) == pytest.approx(0.006 * 0.985**2 - 0.0075 / 24)


def test_the_promulgations_example_as_own_values(changed_by_engine):
    changes = [500, -1000, 800, -800, 30]
    value = changed_by_engine(
        BLANK,
        Own_group=["S", "F", "S", "F", "S"],
        Own_business=["Life"] * 5,
        Own_age=[65, 69, 70, 74, 75],  # the last is in no band
        Own_before_1=[0] * 5,
        Own_scenario_1=changes,
        Own_before_2=[0] * 5,
        Own_scenario_2=[-change for change in changes],
        Bands_from=[70, 65],
        Bands_to=[74, 69],
    )
    assert [value("Groups_class", row) for row in (0, 1)] == ["Death sensitive", "Death supported"]
    assert [value("Bands_used", row) for row in (0, 1)] == pytest.approx([1 / 2, 1 / 3])
    assert value("Provision") == pytest.approx(800 + 1000 + 30)


def test_a_factor_that_falls_short_on_revaluing_is_flagged(changed_by_engine):
    value = changed_by_engine(EXAMPLE, Bands_limit=[None] * 4)
    assert value("Bands_revalued", 2) < value("Bands_floor", 2)
    assert value("Bands_check", 2) == "Revalued under the minimum"


@pytest.mark.parametrize(
    ("change", "check", "message"),
    [
        ({"Blocks_k": None}, "Blocks_check", "Incomplete row"),
        ({"Blocks_sex": "F"}, "Blocks_check", "See =CANACT_WHY(cell)"),
        ({"Interest": None}, "Blocks_check", "Fill in Summary first"),
        ({"Own_before_2": None}, "Own_check", "Incomplete row"),
        ({"Bands_to": 60}, "Bands_check", "Bands overlap"),
    ],
)
def test_a_faulty_row_is_flagged_and_leaves_no_provision(changed, change, check, message):
    value = changed(EXAMPLE, **change)
    assert value(check) == message
    assert str(value("Provision")).startswith("#")


def test_a_margin_or_a_premium_in_another_unit_is_flagged(changed):
    value = changed(EXAMPLE, Blocks_k=0.0075, Blocks_premium__1=3_500_000)
    flags = [value("Blocks_check", row) for row in (0, 1)]
    assert flags == ["Give k per 1,000", "Premiums over the amount"]
    assert value("Rows_flagged") >= 2
