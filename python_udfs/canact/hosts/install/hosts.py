"""Installing in every spreadsheet that the computer has."""

from collections.abc import Callable

from canact.errors import CanactError
from canact.hosts.install import excel, libreoffice
from canact.hosts.install.machine import Machine


def install(machine: Machine, build_addin: Callable[[], bytes]) -> list[str]:
    """What was done, a line each."""
    if not machine.is_windows:
        return libreoffice.install(machine)
    done = excel.install(machine, build_addin())
    try:
        if libreoffice.find_program(machine, "unopkg"):
            done += libreoffice.install(machine)
    except CanactError as error:
        # Excel has switched, so this is no failure. The old extension keeps its environment.
        return [*done, f"LibreOffice was left as it was: {error}"]
    excel.remove_old_environments(machine)
    return done


def uninstall(machine: Machine) -> list[str]:
    done = excel.uninstall(machine) if machine.is_windows else []
    if libreoffice.find_program(machine, "unopkg"):
        done += libreoffice.uninstall(machine)
    return done or ["canact was not installed in any spreadsheet"]
