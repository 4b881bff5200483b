"""Measuring two things side by side. For Linux and macOS."""

import os
import subprocess
import sys
import time
import timeit
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple


class Ratio(NamedTuple):
    """A measured ratio and its target, if it has one."""

    name: str
    value: float
    at_most: float | None = None
    at_least: float | None = None
    detail: str = ""  # the two measurements

    @property
    def missed(self) -> bool:
        too_high = self.at_most is not None and self.value > self.at_most
        return too_high or (self.at_least is not None and self.value < self.at_least)


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    processor_seconds: float  # on all cores together


Arguments = Sequence[str | Path]  # of Python


def process_cost(arguments: Arguments) -> Cost:
    """Of one run of a fresh Python process."""
    started, quiet = time.perf_counter(), subprocess.DEVNULL
    process = subprocess.Popen([sys.executable, *arguments], stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{arguments} failed")
    unit = 1 if sys.platform == "darwin" else 1024
    elapsed, busy = time.perf_counter() - started, usage.ru_utime + usage.ru_stime
    return Cost(elapsed, usage.ru_maxrss * unit / 1e6, busy)


def in_turn(*processes: Arguments, rounds: int) -> list[Cost]:
    """Each one's median cost. They take turns, since a shared machine's speed drifts."""
    costs = [[process_cost(arguments) for arguments in processes] for _ in range(rounds)]
    return [Cost(*map(median, zip(*own, strict=True))) for own in zip(*costs, strict=True)]


def reading(path: Path) -> Arguments:
    """The baseline of a run over a policy file."""
    return "-c", f"import pandas; pandas.read_csv({str(path)!r})"


def side_by_side(first: Callable[[], float], second: Callable[[], float]) -> tuple[float, float]:
    """The least of each measurement, taken in turns so that a busy moment costs both."""
    firsts, seconds_ = zip(*((first(), second()) for _ in range(7)), strict=True)
    return min(firsts), min(seconds_)


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The best of a few calls in this process."""
    return min(timeit.repeat(work, number=1, repeat=repeats))
