"""Settings that suit a process which runs one command and ends, and no program that imports us."""

import gc
import io
import os
import sys

_WITHOUT_PANDAS = ("capital", "inspect")


def prepare(command: str) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows pipe lacks many letters
    # Looking for cycles among the libraries' objects, as they load, would take a tenth of a run.
    gc.set_threshold(50_000)
    if command in _WITHOUT_PANDAS:
        # Its matrices are small, and OpenBLAS's idle threads would spin on the core that parses.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        sys.meta_path.insert(0, _NoPandas())


def finish() -> None:
    gc.freeze()  # or it would look for cycles once more, at exit


class _NoPandas:
    """Arrow imports pandas if it can, only to see whether the values it is given are pandas's."""

    def find_spec(self, fullname: str, path: object, target: object = None) -> None:
        if fullname == "pandas":
            raise ModuleNotFoundError(name=fullname)
