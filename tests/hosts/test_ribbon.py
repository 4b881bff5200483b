"""The ribbon's VBA, run against the real commands. Excel's dialogs are answered from a list."""

import shutil

import pytest
from pyopenvba.apps.excel._model import Range
from pyopenvba.interpreter import NOTHING, VBAObject, member

from support import ROOT
from support.sheets import formulas, named_value

NO, YES = 7, 6


class Button(VBAObject):
    def __init__(self, name):
        self.name = name

    @member
    def ID(self):
        return self.name


def opened(excel):
    return excel.app.evaluate("ActiveWorkbook.Name")


def test_new_from_a_template_asks_before_replacing(excel, tmp_path):
    target = tmp_path / "mon contrôle.xlsx"
    target.write_text("mine")
    excel.app.answer_dialogs(str(target), NO)
    excel.run("OnNew", Button("new.fr.self-check"))
    assert target.read_text() == "mine"
    excel.app.answer_dialogs(str(target), YES)
    excel.run("OnNew", Button("new.fr.self-check"))
    assert (opened(excel), named_value(target, "Verdict")) == (target.name, "RÉUSSI")


def test_filling_the_form_shows_the_message_and_asks_again(excel, tmp_path):
    policies, form = tmp_path / "polices & cie.csv", tmp_path / "form.xlsx"
    policies.write_text("Risk Class,issue_age,issue_date,face\nM,40,2021-01-01,1000\n")
    excel.windows.french = True
    answers = str(policies), "2021-12-31", str(form), "", 1, '--map sex="Risk Class"'
    excel.app.answer_dialogs(*answers)
    excel.run("OnFill", NOTHING)
    assert "no column for sex" in excel.messages[0]
    assert opened(excel) == form.name
    assert named_value(form, "Groups_line") == "Individuelle"


@pytest.mark.parametrize(("callback", "keeps_calls"), [("OnFreeze", False), ("OnRepair", True)])
def test_freeze_and_repair_work_on_a_copy(excel, tmp_path, callback, keeps_calls):
    source = shutil.copy(ROOT / "workbooks/capital-final-example.en.xlsx", tmp_path)
    excel.app.open_workbook(source)
    excel.windows.variables["TEMP"] = str(tmp_path)
    excel.app.answer_dialogs(str(tmp_path / "out.xlsx"))
    excel.run(callback, NOTHING)
    assert opened(excel) == "out.xlsx"
    assert (
        any("CAPITAL_" in text for text in formulas(tmp_path / "out.xlsx").values()) == keeps_calls
    )
    assert len(list(tmp_path.iterdir())) == 2


def test_explain_errors_gives_each_cells_reason(excel, monkeypatch):
    excel.run("OnExplain", NOTHING)
    excel.range("B2:B3").vba_set("Formula", "=1/0")

    def calculate(cell):  # the interpreter's sheets cannot call VBA functions themselves
        if cell.vba_get("Row") == 3:
            excel.call("CAPITAL_B", -1.0)

    monkeypatch.setattr(Range._vba_members["calculate"], "getter", calculate)
    excel.run("OnExplain", NOTHING)
    assert excel.messages == [
        "No formula on this sheet gives an error.",
        "B3: duration is -1; use a number above 0\n",
    ]


def test_check_the_install_answers_even_without_python(excel):
    excel.windows.blocked = True
    excel.run("OnCheck", NOTHING)
    assert "Python did not start" in excel.messages[0]


def test_a_long_report_goes_to_a_sheet_as_text(excel):
    excel.app.add_module("Sub Report(text)\nTalk.Tell text\nEnd Sub")
    excel.run("Report", "=1+1\n" * 300)
    assert excel.range("A300").vba_get("Value") == "=1+1"
