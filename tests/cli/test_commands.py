import json
import subprocess
import sys
from pathlib import Path

import pytest

from support.sheets import named_value

POLICIES = "sex,issue_age,policy_year,face\nM,40,1,1000\n"


def test_the_headline_formulas_from_a_real_process():
    formulas = [
        '=MI_2017(60,2018,"M")',
        "=DTE2_REVISED(1,0.4,0.85,0.05,0.8625)",
        "=CAPITAL_VOL(1000,2,900,1000)",
    ]
    command = [Path(sys.executable).with_name("canact"), "calc", *formulas]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert [round(float(line), 4) for line in done.stdout.split()] == [0.0178, 3.76, 4500]
    assert done.stderr == ""


def test_calc_as_json(canact):
    outcome = canact(
        "calc",
        "--json",
        "capital_cat( 1000, , ,TRUE)",
        "=CAPITAL_VOL({1,2;3,4},2,1,1)",
        '="a,,("&MI_2017_SOURCE()',
        '=IFERROR(MI2017(60.5,2018,"M"),-1)',
        '=ROUND(CIA.MI2017(60,2018,"M"),4)',
    )
    assert outcome.code == 0
    assert json.loads(outcome.out) == [
        50,
        [[5, 10], [15, 20]],
        "a,,(MI-2017 (reconstruction)",
        -1,
        0.0178,
    ]


def test_each_element_keeps_its_own_reason(canact):
    outcome = canact("calc", "--json", "=CAPITAL_B({-1,1,-2})")
    ((first, second, third),) = json.loads(outcome.out)[0]
    assert (outcome.code, second, first["error"]) == (1, 1, "#NUM!")
    assert "is -1" in first["message"] and "is -2" in third["message"]


@pytest.mark.parametrize(
    ("formula", "code", "reason"),
    [
        ("=SUM(CAPITAL_B({3,-1}))", "#NUM!", "duration is -1"),
        ("=CAPITAL_VOL(1,,1,1)", "#VALUE!", "b is blank"),
        ("=CAPITAL_VOL(1,A1,1,1)", "#VALUE!", "b is blank"),
        ("=CAPITAL_B(1/0)", "#DIV/0!", "divides by 0"),
        ("=SUM(CAPITAL_VOLL(1))", "#NAME?", 'did you mean "CAPITAL_VOL"'),
        ("=MI_2017(60,2018,homme)", "#NAME?", "put text in double quotes"),
        ("=CAPITAL_B(3", "#NAME?", "cannot be read"),
        ("", "#NAME?", "cannot be read"),
    ],
)
def test_calc_explains_an_error(canact, formula, code, reason):
    outcome = canact("calc", formula, "=1+1")
    assert (outcome.code, outcome.out) == (1, f"{code}\n2\n")
    assert reason in outcome.err


def test_the_demo_prints_the_total_that_its_form_holds(canact, tmp_path):
    outcome = canact("demo", tmp_path)
    form = tmp_path / "capital.xlsx"
    assert f"Gross capital: {named_value(form, 'Gross_capital'):,.2f}" in outcome.out
    assert str(form) in outcome.out and "4500" in outcome.out


@pytest.fixture
def policies(tmp_path):
    (tmp_path / "policies.csv").write_text(POLICIES)
    return tmp_path / "policies.csv"


def test_nothing_is_overwritten_unasked(canact, policies, tmp_path):
    form = tmp_path / "form.xlsx"
    form.write_text("signed")
    assert "add --force" in canact("capital", policies, "-o", form).err
    policies.write_text(POLICIES + "M,40,1,x\n")
    assert canact("capital", policies, "-o", form, "--force").code == 1
    assert form.read_text() == "signed"
    assert "also an input" in canact("capital", form, "-o", form, "--force").err


def test_a_failed_write_leaves_no_file(canact, policies, tmp_path, monkeypatch):
    def locked(self, target):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "replace", locked)
    assert "close it if it is open" in canact("capital", policies, "-o", tmp_path / "form.xlsx").err
    assert list(tmp_path.iterdir()) == [policies]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--date", "2021-02-30"], '--date is "2021-02-30"'),
        (["--date", "03/04/2021"], '--date is "03/04/2021"'),
        (["--map", "sex"], "FIELD=HEADING"),
        (["--map", "sexe=sex"], 'did you mean "sex"'),
        (["--map", "sex=Nope"], 'no column "Nope"'),
        (["--duration", "0"], "duration is 0"),
        (["--basis", "absent.toml"], "absent.toml cannot be opened"),
        (["-o", "form.csv"], "end its name in .xlsx"),
        (["-o", "absent/form.xlsx"], "does not exist"),
        (["--lang", "de"], "'de' is not one of"),
    ],
)
def test_a_bad_option_is_named(canact, policies, options, message):
    outcome = canact("capital", policies, *options)
    assert outcome.code and not outcome.out
    assert message in outcome.err


@pytest.mark.parametrize(
    ("before", "host"), [("sys", "canact.udfs"), ("xlwings", "canact.hosts.excel.server")]
)
def test_formulas_load_no_heavy_library(before, host):
    """Excel and LibreOffice wait for this import."""
    code = (
        f"import sys, {before}; loaded = set(sys.modules); import {host}; "
        "from canact.udfs import call; call('MI_2017', 60, 2018, 'M'); "
        "print({'pandas', 'scipy', 'pyarrow', 'formualizer', 'openpyxl'} & {*sys.modules} - loaded)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
