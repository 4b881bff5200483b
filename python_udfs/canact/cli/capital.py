"""canact capital."""

import json
import sys
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from canact.cli.options import AsJson, Force, Lang
from canact.errors import CanactError
from canact.files import dates, numbers
from canact.files.output import check_output, require_suffix, write_file
from canact.language import Language


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


class DateOrder(StrEnum):
    DAY_FIRST = dates.DAY_FIRST
    MONTH_FIRST = dates.MONTH_FIRST


_MARKS = {DecimalMark.POINT: numbers.POINT, DecimalMark.COMMA: numbers.COMMA, None: None}


def capital(
    file: Annotated[Path, typer.Argument(help="CSV, TSV, .xlsx, .xls or Parquet.")],
    valuation_date: Annotated[
        str | None, typer.Option("--date", metavar="YYYY-MM-DD", help="The valuation date.")
    ] = None,
    basis: Annotated[Path | None, typer.Option(help="Valuation assumptions, in TOML.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The .xlsx form to write.")
    ] = None,
    as_json: AsJson = False,
    mappings: Annotated[
        list[str] | None,
        typer.Option("--map", metavar="NAME=HEADING", help="Read a column as NAME. Repeatable."),
    ] = None,
    ignore: Annotated[
        list[str] | None, typer.Option(metavar="HEADING", help="Skip a column. Repeatable.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="The sheet that holds the policies.")] = None,
    decimal: Annotated[
        DecimalMark | None, typer.Option(help="The decimal mark, if the file leaves it open.")
    ] = None,
    date_order: Annotated[
        DateOrder | None, typer.Option(help="Day or month first, if the file leaves it open.")
    ] = None,
    duration: Annotated[
        float | None, typer.Option(help="The claims' duration in years, instead of projecting it.")
    ] = None,
    language: Lang = Language.EN,
    force: Force = False,
) -> None:
    """Work out mortality capital from a policy file, and fill the form of 204061, annex F."""
    from canact.cli import capital_report
    from canact.files.policies import ReadOptions, read_basis, value_policy_file
    from canact.templates import capital_final

    if output:
        require_suffix(output, ".xlsx")
        check_output(output, force=force, inputs=[file, *filter(None, [basis])])
    run = value_policy_file(
        file,
        valuation_date=_date(valuation_date) if valuation_date else None,
        basis=read_basis(basis) if basis else None,
        duration=duration,
        options=ReadOptions(
            columns=_columns(mappings or []),
            ignore=tuple(ignore or ()),
            sheet=sheet,
            decimal=_MARKS[decimal],
            date_order=date_order,
        ),
    )
    if output:
        write_file(output, capital_final.filled(language, run), force=force)
    for warning in run.warnings:
        print(f"warning: {warning(language)}", file=sys.stderr)
    if as_json:
        print(json.dumps(capital_report.as_json(run), indent=2))
    else:
        print(capital_report.as_text(run))
        if output:
            print(f"\nThe form is in {output.resolve()}")


def _date(text: str) -> date:
    readings = set(dates.date_readings(text).values())
    if len(readings) != 1 or (text.strip().isdigit() and len(text.strip()) != 8):
        raise CanactError(f'--date is "{text}"; write a date that exists, as 2021-12-31')
    return readings.pop()


def _columns(mappings: list[str]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for mapping in mappings:
        name, _, heading = (part.strip() for part in mapping.partition("="))
        if not name or not heading:
            raise CanactError(f'--map is "{mapping}"; write NAME=HEADING, as in sex=RiskClass')
        if columns.setdefault(name.lower(), heading) != heading:
            raise CanactError(f"--map gives {name} two columns; keep one")
    return columns
