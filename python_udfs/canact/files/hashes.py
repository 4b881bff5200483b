"""A file's SHA-256 hash, by which an auditor knows which file was valued."""

import hashlib
import os
from concurrent.futures import ThreadPoolExecutor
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
        thread = ThreadPoolExecutor(1)
        self._hash = thread.submit(sha256_of, self.path) if self.path.is_file() else None
        thread.shutdown(wait=False)

    def __fspath__(self) -> str:
        return str(self.path)

    @property
    def sha256(self) -> str:
        return self._hash.result() if self._hash else sha256_of(self.path)
