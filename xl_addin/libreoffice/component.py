"""The object that Calc calls. It runs in LibreOffice's Python, on the standard library alone."""

from pathlib import Path
from typing import Any

import unohelper
from canact_calc.addin import AddIn
from com.sun.star.lang import XServiceName
from org.canact import XFunctions

SERVICE = "org.canact.Functions"

_addin = AddIn(Path(__file__).with_name("settings.json"))


class Functions(unohelper.Base, XFunctions, XServiceName):  # type: ignore[misc]
    def __init__(self, context: Any) -> None:
        for method, call in _addin.methods().items():
            setattr(self, method, call)

    def getServiceName(self) -> str:
        return SERVICE


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Functions, SERVICE, (SERVICE, "com.sun.star.sheet.AddIn"))
