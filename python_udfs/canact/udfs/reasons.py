"""The latest reasons for errors in this process, since an error value cannot carry its own."""

from canact.udfs.cells import CellError

KEPT = 50

_latest: dict[tuple[str, str, str], None] = {}


def record(function: str, error: CellError) -> None:
    key = function, error.code.value, error.reason
    _latest.pop(key, None)
    _latest[key] = None
    if len(_latest) > KEPT:
        del _latest[next(iter(_latest))]


def latest() -> list[tuple[str, str, str]]:
    """Function, error and reason, newest first and each once."""
    return list(reversed(_latest))


def clear() -> None:
    _latest.clear()
