"""What every later release must keep. Add to these lists and files; never change or remove."""

import importlib
import inspect
import json

import pytest
import typer

from canact import cli
from canact.udfs.catalogue import functions
from support import ROOT
from support.sheets import named_value

STORED = ROOT / "tests" / "stored"

PUBLIC_MODULES = (
    "canact canact.mortality canact.lapse canact.capital canact.udfs canact.files.policies"
)


def surface():
    """A line for each spreadsheet function, public Python name and command."""
    yield from (f"={function.signature}" for function in functions())
    for module in map(importlib.import_module, PUBLIC_MODULES.split()):
        for name in module.__all__:
            yield f"{module.__name__}.{name}{_parameters(getattr(module, name))}"
    yield from _commands("canact", typer.main.get_command(cli.app))


def _parameters(thing):
    if hasattr(thing, "__members__"):
        return f"[{', '.join(thing.__members__)}]"
    try:
        parameters = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return ""
    return f"({', '.join(p.name + '=' * (p.default is not p.empty) for p in parameters)})"


def _commands(name, command):
    yield " ".join([name, *("/".join(parameter.opts) for parameter in command.params)])
    for child_name, child in getattr(command, "commands", {}).items():
        yield from _commands(f"{name} {child_name}", child)


def test_the_public_surface_is_as_pinned():
    assert list(surface()) == (STORED / "surface.txt").read_text().splitlines()


def test_files_of_format_1_still_give_their_result(canact):
    """LibreOffice recalculates the stored form too, with the other committed workbooks."""
    folder = STORED / "1"
    options = "--date", "2025-12-31", "--basis", folder / "basis.toml", "--json"
    found = json.loads(canact("capital", folder / "policies.csv", *options).out)
    assert found["gross"] == pytest.approx(
        named_value(folder / "filled-form.xlsx", "Gross_capital")
    )
    assert set(found) >= {"gross", "net", "rows_read", "rows_used", "rows", "groups", "warnings"}
    assert " ".join(found["groups"][0]).startswith(
        "line coverage product adjustable lives A B C naar face volatility catastrophe"
    )
