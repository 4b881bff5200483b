"""The members of Excel's object model that the add-in uses and pyOpenVBA lacks."""

import shutil

from pyopenvba.apps.excel._model import Application, Workbook
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import MISSING, VBAObject, member, method


class _Application(VBAObject):
    @method
    def GetOpenFilename(self, FileFilter):
        return self.interpreter.answers.pop(0)

    @method
    def GetSaveAsFilename(self, InitialFilename, FileFilter):
        return self.interpreter.answers.pop(0)

    @method
    def InputBox(self, Prompt, Title, Default, Type):
        return self.interpreter.answers.pop(0)

    @member
    def PathSeparator(self):
        return "/"

    @method
    def MacroOptions(self, Macro, Category, Description, ArgumentDescriptions=MISSING):
        if self.described is None:
            raise VBARuntimeError(1004, "Cannot edit a macro on a hidden workbook.")
        helps = [] if ArgumentDescriptions is MISSING else ArgumentDescriptions.items
        self.described.append(
            {"Macro": Macro, "Description": Description, "ArgumentDescriptions": helps}
        )


class _Workbook(VBAObject):
    @method
    def SaveCopyAs(self, Filename):
        shutil.copy(f"{self.path}/{self.name}", Filename)


def add_missing_members():
    for model, extra in ((Application, _Application), (Workbook, _Workbook)):
        for spec in extra._vba_members.values():
            model.vba_add_member(spec)
