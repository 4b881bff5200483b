"""A capital run for the terminal, as text or JSON."""

from dataclasses import asdict
from typing import Any

from canact import __version__
from canact.files.basis import settings_of
from canact.files.policies import CapitalRun
from canact.files.policies.in_force import Status


def as_json(run: CapitalRun) -> dict[str, Any]:
    return {
        "gross": run.gross,
        "net": run.gross,  # credits are entered on the form: a policy file holds none
        "rows_read": run.rows_read,
        "rows_used": run.tallies[Status.USED].rows,
        "rows_set_aside": run.rows_read - run.tallies[Status.USED].rows,
        "rows": {status: asdict(tally) for status, tally in run.tallies.items()},
        "groups": [
            {
                **group.key._asdict(),
                "lives": group.lives,
                "A": group.claims_sd,
                "B": group.duration_factor,
                "C": group.expected_claims,
                "naar": group.naar,
                "face": group.face,
                "volatility": group.volatility,
                "catastrophe": group.catastrophe,
            }
            for group in run.groups
        ],
        "columns": run.columns,
        "ignored_columns": run.ignored_columns,
        "valuation_date": run.valuation_date and run.valuation_date.isoformat(),
        "basis": settings_of(run.basis.default)
        | {"products": {name: settings_of(own) for name, own in run.basis.products.items()}},
        "warnings": [warning.en for warning in run.warnings],
        "version": __version__,
    }


def as_text(run: CapitalRun) -> str:
    read = ", ".join(name if h == name else f'{name} = "{h}"' for name, h in run.columns.items())
    bases = {"Basis": run.basis.default} | {f"Basis, {n}": a for n, a in run.basis.products.items()}
    tallies = [
        [
            status.replace("_", " "),
            f"{tally.rows:,}",
            f"{tally.policies:,.0f}",
            f"{tally.face:,.0f}",
        ]
        for status, tally in run.tallies.items()
    ]
    groups = [
        [
            str(group.key),
            f"{group.lives:,.0f}",
            f"{group.claims_sd:,.2f}",
            f"{group.duration_factor:.4f}",
            *(f"{x:,.2f}" for x in (group.expected_claims, group.volatility, group.catastrophe)),
        ]
        for group in run.groups
    ]
    return "\n".join(
        [
            f"File: {run.file}",
            f"Columns read: {read}",
            f"Columns ignored: {', '.join(run.ignored_columns) or 'none'}",
            *(f"{label}: {_settings(settings_of(basis))}" for label, basis in bases.items()),
            "",
            *_table([f"Rows read: {run.rows_read:,}", "rows", "policies", "face"], tallies),
            "",
            *_table(["Product group", "lives", "A", "B", "C", "volatility", "catastrophe"], groups),
            "",
            f"Gross capital: {run.gross:,.2f}",
        ]
    )


def _settings(settings: dict[str, Any]) -> str:
    return ", ".join(
        f"{name} {value}" for name, value in settings.items() if value not in (None, [])
    )


def _table(headings: list[str], rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
    return [
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])])
        for row in [headings, *rows]
    ]
