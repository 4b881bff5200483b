"""Settings that suit a process which runs one command and ends."""

import gc
import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

_WITHOUT_PANDAS = ("capital", "inspect")


@contextmanager
def set_up_for(command: str) -> Iterator[None]:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows pipe lacks many letters
    # Looking for cycles among the libraries' objects, as they load and again at exit, would take a
    # tenth of a run.
    gc.set_threshold(500_000)
    with ExitStack() as stack:
        stack.callback(gc.freeze)
        if command in _WITHOUT_PANDAS:
            # Its matrices are small, and idle threads of OpenBLAS spin on the core that parses.
            os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
            sys.meta_path.insert(0, refusal := _NoPandas())
            stack.callback(sys.meta_path.remove, refusal)
        yield


class _NoPandas:
    """Arrow imports pandas if it can, only to see whether the values it is given are pandas's."""

    def find_spec(self, fullname: str, path: object, target: object = None) -> None:
        if fullname == "pandas":
            raise ModuleNotFoundError(name=fullname)
