"""Where the add-in's own sources are: inside the package once installed, beside it in a clone."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_INSTALLED = _PACKAGE / "xl_addin"

ASSETS = _INSTALLED if _INSTALLED.is_dir() else _PACKAGE.parents[1] / "xl_addin"
