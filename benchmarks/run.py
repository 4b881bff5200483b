"""Run every benchmark, or those named: python benchmarks/run.py [TOPIC ...]."""

import compileall
import importlib
import sys
import tempfile
from pathlib import Path

from measure import Ratio

import canact

# Each module here that has ratios() is a topic.
TOPICS = [
    path.stem
    for path in sorted(Path(__file__).parent.glob("*.py"))
    if "\ndef ratios(" in path.read_text("utf-8")
]


def line(ratio: Ratio) -> str:
    bounds = {"at most": ratio.at_most, "at least": ratio.at_least}
    target = ", ".join(f"{words} {bound:g}" for words, bound in bounds.items() if bound is not None)
    target += " MISSED" * ratio.missed
    return f"{ratio.name:64}{ratio.value:9.2f}  {target:21}{ratio.detail}".rstrip()


def main(topics: list[str]) -> int:
    if unknown := set(topics) - set(TOPICS):
        raise SystemExit(f"no benchmark {', '.join(unknown)}; choose from {', '.join(TOPICS)}")
    # An installed package has its bytecode, as pandas does, and a work tree may not.
    compileall.compile_dir(Path(canact.__file__).parent, quiet=1)
    missed = False
    for topic in topics or TOPICS:
        with tempfile.TemporaryDirectory() as folder:
            for ratio in importlib.import_module(topic).ratios(Path(folder)):
                print(line(ratio), flush=True)
                missed |= ratio.missed
    return missed


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
