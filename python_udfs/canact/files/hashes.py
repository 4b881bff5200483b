"""A file's SHA-256 hash, by which an auditor knows which file was valued."""

import hashlib
import os
import threading
from contextlib import suppress
from pathlib import Path

# Between pieces, a thread waits for its turn at Python, so they are few.
_PIECE = 2**23


def sha256_of(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb", buffering=0) as file:
        piece = memoryview(bytearray(min(path.stat().st_size + 1, _PIECE)))
        while size := file.readinto(piece):
            digest.update(piece[:size])
    return digest.hexdigest()


class HashedFile(os.PathLike[str]):
    """A path whose file is hashed on another core, from the moment that this is made."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self._found = ""
        # A run that stops early does not wait for it.
        self._thread = threading.Thread(target=self._hash, daemon=True)
        self._thread.start()

    def __fspath__(self) -> str:
        return str(self.path)

    @property
    def sha256(self) -> str:
        self._thread.join()
        return self._found or sha256_of(self.path)

    def _hash(self) -> None:
        with suppress(OSError):  # whoever reads the file says what is wrong with it
            if self.path.is_file():
                self._found = sha256_of(self.path)
