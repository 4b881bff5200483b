"""openpyxl's formula tokenizer and its helpers for A1 addresses, without the rest of openpyxl.

Importing any part of it in the usual way first loads all its chart, pivot table and style classes,
which takes longer than valuing a small file. These two parts need none of them.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, module_from_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

__all__ = [
    "COORD_RE",
    "Tokenizer",
    "TokenizerError",
    "absolute_coordinate",
    "coordinate_to_tuple",
    "get_column_letter",
    "quote_sheetname",
    "range_boundaries",
]


def _part(folder: str, name: str) -> Any:
    """A module of openpyxl, in a package that has its folder and runs no __init__.py."""
    found = find_spec("openpyxl")  # found, not imported
    assert found is not None and found.origin is not None
    spec = ModuleSpec(f"_openpyxl_{folder}", None, is_package=True)
    spec.submodule_search_locations = [str(Path(found.origin).with_name(folder))]
    sys.modules[spec.name] = module_from_spec(spec)
    return import_module(f"{spec.name}.{name}")


if TYPE_CHECKING:
    from openpyxl.formula.tokenizer import Tokenizer, TokenizerError
    from openpyxl.utils.cell import (
        COORD_RE,
        absolute_coordinate,
        coordinate_to_tuple,
        get_column_letter,
        quote_sheetname,
        range_boundaries,
    )
else:
    _tokenizer, _cell = _part("formula", "tokenizer"), _part("utils", "cell")
    Tokenizer, TokenizerError = _tokenizer.Tokenizer, _tokenizer.TokenizerError
    COORD_RE, absolute_coordinate = _cell.COORD_RE, _cell.absolute_coordinate
    coordinate_to_tuple, get_column_letter = _cell.coordinate_to_tuple, _cell.get_column_letter
    quote_sheetname, range_boundaries = _cell.quote_sheetname, _cell.range_boundaries
