"""Spreadsheet functions and capital forms for Canadian life actuaries."""

from canact.errors import CanactError, InputError

__version__ = "0.1.0"
__all__ = ["CanactError", "InputError", "__version__"]
