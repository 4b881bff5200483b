"""canact licat with every risk, from the file to the workbook, each run in a fresh process."""

import random
from collections.abc import Iterator
from pathlib import Path

from measure import Arguments, Ratio, in_turn, process_cost, reading

from canact.cli import demo

POLICIES = 1_000_000
BASIS = """\
multiple = 0.85
improvement = "MI-2017"
base_year = 2015
lapse = [0.08, 0.06, 0.04]
reinsurance_rate = 1.05
expense = 60
expense_inflation = 0.02

[products."Term to 100"]
lapse = 0.01

[products.Participating]
participating_block = "Open"
cash_value = [[3, 0], [20, 240], [70, 950]]

[products.Annuity]
table = "CPM2014"
multiple = 1
base_year = 2014
"""
_ANNUITY_COLUMNS = ",payment,registered,guarantee,survivor_share,sex_2,issue_age_2"


def ratios(folder: Path) -> Iterator[Ratio]:
    basis = folder / "basis.toml"
    basis.write_text(BASIS)

    def run(path: Path) -> Arguments:
        inputs = path, "--date", str(demo.VALUATION_DATE), "--basis", basis
        output = "-o", folder / "out.xlsx", "--force"
        return "-m", "canact", "licat", *inputs, *output

    million = write_policies(folder, POLICIES)
    files = "--detail", folder / "detail.parquet", "--cash-flows", folder / "flows.csv"
    licat, with_files, pandas = in_turn(
        run(million), (*run(million), *files), reading(million), rounds=7
    )
    for name, cost in (("workbook", licat), ("workbook, detail and cash flows", with_files)):
        yield Ratio(
            f"1,000,000 policies to the LICAT {name} / pandas.read_csv",
            cost.seconds / pandas.seconds,
            at_most=6,
            detail=f"{cost.seconds:.2f} s / {pandas.seconds:.2f} s",
        )
    large = process_cost((*run(write_policies(folder, 10 * POLICIES)), *files))
    yield Ratio(
        "Peak memory of LICAT for 10,000,000, with detail and cash flows, in GB",
        large.megabytes / 1000,
        at_most=1.5,
        detail=f"{large.seconds:.1f} s",
    )


def write_policies(folder: Path, policies: int) -> Path:
    """Nine in ten are the demonstration's life insurance, and the rest are annuities."""
    path, draw = folder / f"{policies}.csv", random.Random(2025)
    lines = demo.sample_lines(policies * 9 // 10, premiums=True)
    with path.open("w") as file:
        file.write(f"{next(lines)}{_ANNUITY_COLUMNS}\n")
        for number, line in enumerate(lines, start=1):
            file.write(f"{line},,,,,,\n")
            if number % 9 == 0:
                file.write(f"{_annuity(number, draw)}\n")
    return path


def _annuity(number: int, draw: random.Random) -> str:
    (sex, other), age = draw.sample("MF", 2), draw.randint(55, 75)
    issued = f"{draw.randint(2000, 2025)}-{draw.randint(1, 12):02}-01"
    second = f"{draw.choice((0.6, 1))},{other},{age + draw.randint(-8, 8)}"
    form = f"{draw.choice((0, 5, 10, 15))},{second if draw.random() < 0.4 else ',,'}"
    payment = f"{draw.lognormvariate(9, 0.6):.2f},{draw.choice(('yes', 'yes', 'no'))}"
    return f"A{number:07},Annuity,{sex},NS,{age},{issued},,0,0,0,no,,{payment},{form}"
