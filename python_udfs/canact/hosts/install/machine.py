"""The computer being installed on. Tests describe one of their own."""

import os
import struct
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from canact.errors import CanactError

_PATIENCE_SECONDS = 180


def read_registry(key: str, value: str) -> object:
    """A value under the user's or else the machine's hive, or None."""
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            try:
                with winreg.OpenKey(hive, key) as opened:
                    return winreg.QueryValueEx(opened, value)[0]
            except OSError:
                continue
    return None


@dataclass(frozen=True)
class Machine:
    is_windows: bool = sys.platform == "win32"
    python: Path = Path(sys.executable)
    bits: int = 8 * struct.calcsize("P")
    environ: Mapping[str, str] = field(default_factory=lambda: dict(os.environ))
    registry: Callable[[str, str], object] = read_registry

    @property
    def windowless_python(self) -> Path:
        return self.python.with_name("pythonw.exe") if self.is_windows else self.python

    def folder(self, variable: str) -> Path:
        if not self.environ.get(variable):
            raise CanactError(f"%{variable}% is not set; run this from your own Windows account")
        return Path(self.environ[variable])

    def run(self, command: Sequence[str | Path]) -> tuple[bool, str]:
        """Whether a program succeeded, and what it printed."""
        try:
            done = subprocess.run(
                command,
                env=self.environ,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                errors="replace",
                timeout=_PATIENCE_SECONDS,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            return False, str(error)
        return done.returncode == 0, done.stdout.strip()
