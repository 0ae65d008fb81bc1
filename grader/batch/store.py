"""Submissions and their results, kept as they finish, so that a second run does only what is left."""

import hashlib
import sys
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

import msgspec

from grader.files import write_atomically
from grader.fingerprint import fingerprint
from grader.results.result import Result, Run
from grader.submissions.submission import Submission
from grader.suite.policy import Policy
from grader.suite.suite import Suite

FOLDER_NAME = ".store"


def digest_of(suite: Suite) -> str:
    """Return a digest of all that verdicts and scores depend on. The course's policy comes after those."""
    solutions = tuple(msgspec.structs.replace(each, path="") for each in suite.solutions)
    graded = msgspec.structs.replace(suite, policy=Policy(), solutions=solutions, warnings=())
    return _digest(ascii(graded).encode())  # JSON spells defaults in two ways


class Store:
    """Keeps a submission under its own digest, and its result under one that covers the suite too."""

    def __init__(self, output: Path, suite: Suite, run: Run) -> None:
        self._results, self._submissions = (
            output / FOLDER_NAME / "results",
            output / FOLDER_NAME / "submissions",
        )
        for folder in (self._results, self._submissions):
            folder.mkdir(parents=True, exist_ok=True)
        self._circumstances = ascii((fingerprint(), sys.version_info[:2], run.not_enforced, digest_of(suite)))

    def add(self, submission: Submission) -> str:
        """Keep the submission, and return the key by which it and its result are found."""
        encoded = msgspec.msgpack.encode(submission, order="deterministic")
        if not (path := self._submissions / _digest(encoded)).exists():
            with suppress(OSError):  # on a full disk, the grade matters more
                write_atomically(path, encoded)
        return path.name

    def submission(self, key: str) -> Submission | None:
        with suppress(OSError, ValueError, msgspec.DecodeError):
            return msgspec.msgpack.decode((self._submissions / key).read_bytes(), type=Submission)
        return None

    def keep(self, key: str, result: Result) -> None:
        write_atomically(self._result_file(key), msgspec.json.encode(result))

    def reusable(self, key: str) -> Result | None:
        with suppress(OSError, ValueError, msgspec.DecodeError):
            result = msgspec.json.decode(self._result_file(key).read_bytes(), type=Result)
            if result.status != "grader-error":
                return result
        return None

    def forget_all_but(self, keys: Collection[str]) -> None:
        kept = {*keys, *map(self._result_name, keys)}
        for path in (*self._results.iterdir(), *self._submissions.iterdir()):
            if path.name not in kept:
                path.unlink()
        for path in list(self._results.parent.glob("[0-9a-f]" * 32)):  # where release 0.1 kept its results
            path.unlink()

    def _result_file(self, key: str) -> Path:
        return self._results / self._result_name(key)

    def _result_name(self, key: str) -> str:
        return _digest((self._circumstances + key).encode())


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]
