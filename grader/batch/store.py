"""Results kept as they finish, so that a second run does only what is left."""

import hashlib
import sys
from contextlib import suppress
from pathlib import Path

import msgspec

from grader.files import write_atomically
from grader.fingerprint import fingerprint
from grader.results.result import Result, Run
from grader.submissions.submission import Submission
from grader.suite.suite import Suite


class Store:
    def __init__(self, folder: Path, suite: Suite, run: Run) -> None:
        self._folder = folder
        folder.mkdir(exist_ok=True)
        circumstances = (fingerprint(), sys.version_info[:2], run.not_enforced, suite)
        self._digest = hashlib.sha256(ascii(circumstances).encode())  # JSON spells defaults in two ways

    def key_of(self, submission: Submission) -> str:
        digest = self._digest.copy()
        digest.update(msgspec.msgpack.encode(submission, order="deterministic"))
        return digest.hexdigest()[:32]

    def reusable(self, key: str) -> Result | None:
        with suppress(OSError, ValueError, msgspec.DecodeError):
            result = self.result(key)
            if result.status != "grader-error":
                return result
        return None

    def result(self, key: str) -> Result:
        return msgspec.json.decode(self.encoded(key), type=Result)

    def encoded(self, key: str) -> bytes:
        return (self._folder / key).read_bytes()

    def keep(self, key: str, result: Result) -> None:
        write_atomically(self._folder / key, msgspec.json.encode(result))

    def forget_all_but(self, keys: set[str]) -> None:
        for path in self._folder.iterdir():
            if path.name not in keys:
                path.unlink()
