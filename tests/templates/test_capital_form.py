import math

import openpyxl
import pytest

from canact.files.package import Package
from canact.hosts.workbooks.recalculation import recalculate
from canact.udfs import CellError
from support import ROOT
from support.sheets import differences, named_cell, named_value, stored_values

EXAMPLE = ROOT / "workbooks/capital-final-example.en.xlsx"


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_worked_example_by_hand(language):
    ln = math.log
    individual = math.hypot(
        2.5 * 3200 * ln(7.5) * 0.99,
        2.5 * 1800 * (ln(22) + ln(24)) / 2 * 0.8,
        2.5 * 1800 * ln(19) / 2 * 0.65,
    )
    individual_cat = 1950 * 0.99 + 1250 * 0.8 + 1050 * 0.65
    individual_add, individual_add_cat = 0.3 * 2.5 * 3200 * 2 * 0.99 / 5, 0.15 * 1950 * 0.99 / 5
    adjustable = 2.5 * 39 * 18000 / 400
    group = math.hypot(2.5 * 600 * ln(4), adjustable, 2.5 * 39 * 2000 / 150 * 2)
    group_cat, group_add, group_add_cat = 240 + 900 + 200, 0.3 * adjustable / 2, 0.15 * 900 / 2
    gross = math.hypot(individual, group) + math.hypot(individual_add, group_add)
    gross += individual_cat + individual_add_cat + group_cat + group_add_cat

    stop_loss = 0.3 * (group + group_cat) / 4
    first_contract = (group + group_cat + group_add + group_add_cat) / 10 - 90
    credits = stop_loss + 0.85 * first_contract + 0.15 * first_contract + 200

    path = EXAMPLE.with_name(f"capital-final-example.{language}.xlsx")
    assert named_value(path, "Gross_capital") == pytest.approx(gross, rel=1e-12)
    assert named_value(path, "Net_capital") == pytest.approx(gross - credits, rel=1e-12)
    assert named_value(path, "Rows_flagged") == 0


def test_the_blank_form_is_calm():
    values = stored_values(EXAMPLE.with_name("capital-final.en.xlsx"))
    assert {value for value in values.values() if not isinstance(value, str)} == {0}
    assert not [cell for (sheet, cell) in values if sheet == "Groups" and 5 < int(cell[1:]) < 36]


@pytest.fixture(params=["headless", "libreoffice"])
def changed(request, tmp_path):
    """The example's named values, after changing the first cell of some named ranges."""

    def change(**cells):
        book, path = openpyxl.load_workbook(EXAMPLE), tmp_path / "changed.xlsx"
        for name, value in cells.items():
            named_cell(book, name).value = value
        book.save(path)
        if request.param == "libreoffice":
            (copy,) = request.getfixturevalue("office").convert(path)
            return lambda name: named_value(copy, name)
        values = recalculate(Package.open(path))

        def value_of(name):
            cell = named_cell(book, name)
            found = values[cell.parent.title, (cell.row, cell.column)]
            return found.code if isinstance(found, CellError) else found

        return value_of

    return change


def test_the_catastrophe_switch(changed):
    assert changed(Catastrophe_switch="No")("Individual_basic_catastrophe") == 1950 + 1250 + 1050


def test_a_group_follows_its_drop_downs(changed):
    value = changed(Groups_coverage="AD&D", Groups_line="Group")
    assert value("Individual_basic_naar") == 5_000_000
    assert value("Group_accidental_naar") == 14_850_000 + 4_500_000


def test_zero_is_an_entry_like_any_other(changed):
    value = changed(Group_basic_other_estimate_years=0, Treaties_rate=0, Contracts_deposits=0)
    assert (value("Rows_flagged"), value("Stop_loss_credit"), value("Deposit_credit")) == (
        0,
        0,
        200,
    )


def test_amount_at_risk_above_face_is_flagged_and_still_counted(changed):
    value = changed(Groups_naar=16_000_000)
    assert (value("Groups_check"), value("Rows_flagged")) == ("At risk above face", 1)
    assert value("Net_capital") > named_value(EXAMPLE, "Net_capital")


@pytest.mark.parametrize(
    "name",
    [
        "Groups_line",
        "Groups_a_net",
        "Group_basic_other_estimate_years",
        "Individual_accidental_other_base_a",
        "Treaties_covered",
        "Contracts_naar",
        "Contracts_feature",
    ],
)
def test_a_missing_entry_cannot_pass_for_zero(changed, name):
    value = changed(**{name: None})
    assert str(value("Net_capital")).startswith("#")
    assert value("Rows_flagged") >= 1


def test_users_text_stays_text(canact, office, tmp_path):
    names = ["=1+1", "{=1+1}", "<r>&</r>", "http://example.invalid", "@A1", "007"]
    rows = "".join(f"{name},M,40,1,1000,1\n" for name in names)
    policies, form = tmp_path / "=2+2.csv", tmp_path / "form.xlsx"
    policies.write_text("product,sex,issue_age,policy_year,face,=3+3\n" + rows)
    assert canact("capital", policies, "-o", form, "--lang", "fr").code == 0
    assert {*names, "=2+2.csv", "=3+3"} <= set(stored_values(form).values())
    assert differences(form, *office.convert(form)) == {}
