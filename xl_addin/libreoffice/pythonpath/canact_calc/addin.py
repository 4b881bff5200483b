"""A call from Calc, turned into a request to the worker and back into cells."""

from __future__ import annotations

import json
import os
import struct
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from canact_calc.empty_cells import AmbiguousZeroError, EmptyCells
from canact_calc.worker import Worker, WorkerError

Rows = tuple[tuple[Any, ...], ...]

# Calc keeps an error as a NaN whose low bits are its code.
_CODES = {
    "#NULL!": 521, "#DIV/0!": 532, "#VALUE!": 519, "#REF!": 524, "#NAME?": 525, "#NUM!": 503,
    "#N/A": 32767,
}  # fmt: skip
_TIMEOUT_SECONDS = 60


class AddIn:
    def __init__(self, settings_file: Path) -> None:
        settings = json.loads(settings_file.read_text(encoding="utf-8"))
        timeout = float(os.environ.get("CANACT_TIMEOUT_SECONDS", _TIMEOUT_SECONDS))
        self._functions = settings["functions"]
        self._worker = Worker(settings["command"], timeout)
        self._empty_cells = EmptyCells()
        self._lock = threading.RLock()
        self._untold: dict[str, str] = {}  # reasons for CANACT_ERRORS that arose on this side

    def methods(self) -> dict[str, Callable[..., Rows]]:
        return {function["method"]: partial(self._call, function) for function in self._functions}

    def _call(self, function: dict[str, Any], document: Any, *received: Any) -> Rows:
        name = function["name"]
        with self._lock:
            self._empty_cells.start_call()
            try:
                arguments = self._with_blanks(function, document, received)
                rows = self._worker.ask(
                    {"name": name, "arguments": arguments, "reasons": self._untold}
                )
                self._untold = {}
            except (WorkerError, AmbiguousZeroError) as error:
                self._untold[name] = str(error)
                rows = [[str(error) if name == "CANACT_ERRORS" else {"error": "#VALUE!"}]]
            finally:
                self._empty_cells.end_call()
        return tuple(tuple(map(_to_calc, row)) for row in rows)

    def _with_blanks(
        self, function: dict[str, Any], document: Any, received: tuple[Any, ...]
    ) -> list[Any]:
        zeros = [i for i in function["zero_is_not_blank"] if received[i] == 0]
        if not zeros or document is None:
            return list(received)
        empty = self._empty_cells.among(document, function["api_name"], received, zeros)
        return [None if i in empty else value for i, value in enumerate(received)]


def _to_calc(cell: Any) -> Any:
    if not isinstance(cell, dict):
        return cell
    bits = 0x7FF8000000000000 | _CODES.get(cell["error"], _CODES["#VALUE!"])
    return struct.unpack("<d", struct.pack("<Q", bits))[0]
