"""Speed and memory, each as a ratio of two things measured side by side. For Linux and macOS."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from canact.cli import sample

POLICIES = 1_000_000


class Cost(NamedTuple):
    seconds: float
    memory: int


def cost(*arguments: str | Path, repeats: int = 3) -> Cost:
    """The best of a few runs of a fresh Python process."""
    costs = []
    for _ in range(repeats):
        started = time.perf_counter()
        quiet = subprocess.DEVNULL
        process = subprocess.Popen([sys.executable, *arguments], stdout=quiet, stderr=quiet)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise SystemExit(f"{arguments} failed")
        costs.append(Cost(time.perf_counter() - started, usage.ru_maxrss))
    return min(costs)


def ratios(folder: Path) -> Iterator[tuple[str, float, float]]:
    """Each ratio's name, its value and its target."""
    first_answer = cost("-c", "from canact.udfs import call; call('MI_2017', 60, 2018, 'M')")
    yield "First answer / importing numpy", first_answer.seconds / cost("-c", "import numpy")[0], 2

    runs = {}
    for policies in (POLICIES // 4, POLICIES):
        path = folder / f"{policies}.csv"
        with path.open("w") as file:
            file.writelines(f"{line}\n" for line in sample.sample_lines(policies))
        runs[policies] = cost("-m", "canact", "capital", path, "--date", str(sample.VALUATION_DATE))
    reading = cost("-c", f"import pandas; pandas.read_csv({str(path)!r})")
    whole, quarter = runs[POLICIES], runs[POLICIES // 4]
    print(f"{POLICIES:,} policies take {whole.seconds:.1f} s")
    yield "Capital run / pandas.read_csv", whole.seconds / reading.seconds, 10
    yield "Time for 4 times the policies", whole.seconds / quarter.seconds, 4
    yield "Memory for 4 times the policies", whole.memory / quarter.memory, 1.25


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        measured = list(ratios(Path(folder)))
    for name, ratio, target in measured:
        print(f"{name:36}{ratio:6.2f}  target {target:g}{'  MISSED' * (ratio > target)}")
    return any(ratio > target for _, ratio, target in measured)


if __name__ == "__main__":
    sys.exit(main())
