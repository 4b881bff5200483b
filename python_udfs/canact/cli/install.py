"""canact addin build, install, uninstall and doctor."""

from pathlib import Path
from typing import Annotated

import typer

from canact.cli.options import Force
from canact.files.output import check_output, require_suffix, write_file
from canact.hosts.install.machine import Machine


def build(
    output: Annotated[Path, typer.Option("--output", "-o", help="The file to write.")] = Path(
        "canact.xlam"
    ),
    force: Force = False,
) -> None:
    """Make canact.xlam from the catalogue. canact install does this by itself."""
    require_suffix(output, ".xlam")
    check_output(output, force=force)
    write_file(output, addin_content(), force=force)
    print(f"Wrote {output}")


def install() -> None:
    """Put canact in Excel (on Windows) and in LibreOffice, for this user."""
    from canact.hosts.install import hosts

    print("\n".join(hosts.install(Machine(), addin_content)))
    print("Restart the spreadsheet, then prove the install with the self-check workbook.")


def uninstall() -> None:
    """Take canact out of Excel and LibreOffice. Your own files stay."""
    from canact.hosts.install import hosts

    print("\n".join(hosts.uninstall(Machine())))


def doctor(
    workbooks: Annotated[list[Path] | None, typer.Argument(help="Workbooks to check too.")] = None,
) -> None:
    """Look for known faults, and say how to mend them. Exits with 1 if it finds any."""
    from canact.hosts.install.doctor import diagnose

    findings = list(diagnose(Machine(), workbooks or ()))
    for subject, problem in findings:
        print(f"PROBLEM  {subject}: {problem}" if problem else f"ok       {subject}")
    raise typer.Exit(int(any(finding.problem for finding in findings)))


def addin_content() -> bytes:
    from canact.hosts.excel.addin import build_addin
    from canact.templates.registry import TEMPLATES

    return build_addin({name: template.label for name, template in TEMPLATES.items()})
