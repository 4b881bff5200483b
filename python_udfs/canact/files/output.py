"""Writing a file whole or not at all."""

import uuid
from collections.abc import Iterable
from pathlib import Path

from canact.errors import CanactError


def check_output(path: Path, *, force: bool, inputs: Iterable[Path] = ()) -> None:
    """Refuse, before any long work, a path that writing would destroy or could not reach."""
    if path.is_dir():
        raise CanactError(f"{path} is a folder; name a file")
    if not path.parent.is_dir():
        raise CanactError(f"the folder {path.parent} does not exist; create it or choose another")
    if path.exists():
        if any(source.exists() and path.samefile(source) for source in inputs):
            raise CanactError(f"{path} is also an input; choose another name for the output")
        if not force:
            raise CanactError(f"{path} already exists; choose another name, or add --force")


def write_file(path: Path, content: bytes, *, force: bool) -> None:
    check_output(path, force=force)
    # Excel opens all it finds in XLSTART, except names that start like its own lock files.
    temporary = path.with_name(f"~${uuid.uuid4().hex[:12]}.tmp")
    try:
        temporary.write_bytes(content)
        temporary.replace(path)
    except OSError as error:
        raise CanactError(
            f"{path} cannot be written ({error.strerror}); "
            "close it if it is open, or choose another folder"
        ) from error
    finally:
        temporary.unlink(missing_ok=True)


def require_suffix(path: Path, suffix: str) -> None:
    """Excel refuses a file whose name does not match its content."""
    if path.suffix.lower() != suffix.lower():
        raise CanactError(
            f"the output {path.name} will be an {suffix} file; end its name in {suffix}"
        )
