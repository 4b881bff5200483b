"""canact demo."""

from pathlib import Path
from typing import Annotated

import typer

from canact.cli import sample
from canact.cli.calc import as_text
from canact.cli.capital import capital
from canact.cli.options import Force
from canact.files.output import check_output, write_file

_HEADLINES = (
    '=MI_2017(60,2018,"M")',
    "=DTE2_REVISED(1,0.4,0.85,0.05,0.8625)",
    "=CAPITAL_VOL(1000,2,900,1000)",
)


def demo(
    folder: Annotated[Path, typer.Argument(help="Where to put the sample and its form.")],
    force: Force = False,
) -> None:
    """Evaluate three formulas, then fill the capital form from an invented portfolio."""
    from canact.hosts.headless import evaluate

    policies, form = folder / "policies.csv", folder / "capital.xlsx"
    folder.mkdir(parents=True, exist_ok=True)
    check_output(form, force=force)
    write_file(policies, "\n".join([*sample.sample_lines(2000), ""]).encode(), force=force)
    for formula in _HEADLINES:
        print(f"{formula:42}{as_text(evaluate(formula))}")
    print(flush=True)
    capital(policies, valuation_date=sample.VALUATION_DATE.isoformat(), output=form, force=force)
