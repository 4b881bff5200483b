"""The catalogue of spreadsheet functions. Every host is generated from it."""

from canact.udfs import capital, housekeeping, lapse, mortality  # noqa: F401 (they register)
from canact.udfs.calling import call
from canact.udfs.cells import CellError, ErrorCode

__all__ = ["CellError", "ErrorCode", "call"]
