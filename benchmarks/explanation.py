"""A movement and the standard sensitivities, each beside the separate runs that it replaces."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from licat import BASIS, POLICIES, write_policies
from measure import Arguments, Cost, Ratio, in_turn

from canact.projection.sensitivity import STANDARD

THEN, NOW = "2025-12-31", "2026-03-31"
_TURNOVER = 50  # one policy in this many leaves, and as many come


def ratios(folder: Path) -> Iterator[Ratio]:
    old, both, new = _write_files(folder)
    then, now = folder / "then.toml", folder / "now.toml"
    then.write_text(BASIS)
    now.write_text(BASIS.replace("multiple = 0.85", "multiple = 0.83"))
    steps = [(old, THEN, then), (both, THEN, then), (both, NOW, then), (new, NOW, then)]
    output = "-o", folder / "out.xlsx", "--force"

    for command in ("capital", "licat"):
        # Only the filing writes a workbook. A shocked basis costs what the filing's own does.
        filing = *_run(command, new, NOW, now), *output
        since = "--since", old, "--since-date", THEN, "--since-basis", then
        moved, shocked, own, without_workbook, *earlier = in_turn(
            (*filing, *since),
            (*filing, "--sensitivity", "standard"),
            filing,
            _run(command, new, NOW, now),
            *(_run(command, *step) for step in steps),
            rounds=3,
        )
        yield from _compared(f"{command} --since", moved, [own, *earlier])
        each_shock = [without_workbook] * len(STANDARD)
        yield from _compared(f"{command} --sensitivity standard", shocked, [own, *each_shock])


def _run(command: str, policies: Path, day: str, basis: Path) -> Arguments:
    return "-m", "canact", command, policies, "--date", day, "--basis", basis


def _compared(name: str, cost: Cost, separate: Sequence[Cost]) -> Iterator[Ratio]:
    seconds, __, busy = map(sum, zip(*separate, strict=True))
    yield Ratio(
        f"{name} / its {len(separate)} separate runs",
        cost.seconds / seconds,
        at_most=1,
        detail=f"{cost.seconds:.1f} s / {seconds:.1f} s",
    )
    detail = f"{cost.processor_seconds:.1f} s / {busy:.1f} s"
    yield Ratio("  by processor time", cost.processor_seconds / busy, detail=detail)
    yield Ratio("  peak memory, in GB", cost.megabytes / 1000, at_most=1.5)


def _write_files(folder: Path) -> list[Path]:
    """An old file and a new one of a million rows each, and between them the rows of both."""
    source = write_policies(folder, POLICIES * _TURNOVER // (_TURNOVER - 1))
    left_out = {"old.csv": {1}, "both.csv": {1, 2}, "new.csv": {2}}
    for name, places in left_out.items():
        with source.open() as lines, (folder / name).open("w") as file:
            file.writelines(line for n, line in enumerate(lines) if n % _TURNOVER not in places)
    return [folder / name for name in left_out]
