"""The worker process, and the pipes to it. canact.hosts.libreoffice.worker is the other end."""

from __future__ import annotations

import contextlib
import json
import os
import queue
import subprocess
import threading
import time
from typing import IO, Any

# LibreOffice sets these for its own Python, and they would break ours.
_CLEARED = ("PYTHONPATH", "PYTHONHOME", "LD_LIBRARY_PATH")
_PAUSE_SECONDS = 1.0  # calls further apart than this belong to different recalculations


class WorkerError(Exception):
    pass


class Worker:
    def __init__(self, command: list[str], timeout: float) -> None:
        self._command, self._timeout = command, timeout
        self._process: subprocess.Popen[bytes] | None = None
        self._requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._replies: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._failures: list[WorkerError] = []  # in a row
        self._last_call = 0.0

    def ask(self, request: dict[str, Any]) -> Any:
        """A worker that died or hung is replaced for the next call.

        After two failures in a row the rest of the recalculation fails at once, since each of a
        thousand cells would otherwise wait out the timeout.
        """
        try:
            if time.monotonic() - self._last_call > _PAUSE_SECONDS:
                self._failures.clear()
            if len(self._failures) >= 2:
                raise self._failures[-1].with_traceback(None)
            try:
                reply = self._exchange(json.dumps(request).encode() + b"\n")
            except WorkerError as error:
                self.stop()
                self._failures.append(error)
                raise
            self._failures.clear()
            return reply
        finally:
            self._last_call = time.monotonic()

    def stop(self) -> None:
        if self._process:
            self._requests.put(b"")
            self._process.kill()
            self._process.wait()
            self._process = None

    def _exchange(self, request: bytes) -> Any:
        if self._process is None or self._process.poll() is not None:
            self._start()
        self._requests.put(request)
        try:
            return json.loads(self._replies.get(timeout=self._timeout))
        except queue.Empty:
            message = f"Python gave no answer in {self._timeout:g} seconds; recalculate"
            raise WorkerError(message) from None
        except ValueError:
            message = "Python stopped; recalculate, and if it stops again run canact doctor"
            raise WorkerError(message) from None

    def _start(self) -> None:
        self.stop()
        try:
            self._process = subprocess.Popen(
                self._command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env={name: value for name, value in os.environ.items() if name not in _CLEARED},
            )
        except OSError as error:
            message = f"{self._command[0]} did not start ({error.strerror}); run canact install"
            raise WorkerError(message) from error
        self._requests, self._replies = queue.SimpleQueue(), queue.SimpleQueue()
        ends = self._requests, self._process.stdin, self._process.stdout, self._replies
        threading.Thread(target=_relay, args=ends, daemon=True).start()


def _relay(
    requests: queue.SimpleQueue[bytes],
    stdin: IO[bytes],
    stdout: IO[bytes],
    replies: queue.SimpleQueue[bytes],
) -> None:
    """Writing can block as well as reading, so both happen off LibreOffice's thread."""
    with contextlib.suppress(OSError), stdin, stdout:
        while request := requests.get():
            stdin.write(request)
            stdin.flush()
            replies.put(stdout.readline())
    replies.put(b"")
