"""Suites kept between runs, as JSON, in a folder of the user's own. A hit needs no YAML and no reference."""

import hashlib
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import msgspec

from grader.files import write_atomically
from grader.fingerprint import fingerprint
from grader.suite.records import Suite

_MOST_ENTRIES = 100


class _Entry(msgspec.Struct):
    fingerprint: str
    digests: dict[str, str]  # of every file that the Suite was made from
    suite: msgspec.Raw


def cache_folder() -> Path:
    if chosen := os.environ.get("GRADER_CACHE"):
        return Path(chosen)
    base = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(base or os.path.expanduser("~/.cache"), "interpreter-grader")


def digests_of(paths: Iterable[Path]) -> dict[str, str]:
    return {os.path.abspath(path): hashlib.sha256(path.read_bytes()).hexdigest() for path in paths}


class CachedSuite:
    def __init__(self, exercise: Path, *, for_students: bool) -> None:
        name = hashlib.sha256(os.fsencode(os.path.abspath(exercise)) + bytes([for_students])).hexdigest()[:32]
        self._path = cache_folder() / f"{name}.suite.json"

    def get(self) -> Suite | None:
        with suppress(OSError, ValueError, msgspec.DecodeError):
            if not _is_private(self._path.parent):
                return None
            entry = msgspec.json.decode(self._path.read_bytes(), type=_Entry)
            if entry.fingerprint == fingerprint() and entry.digests == digests_of(map(Path, entry.digests)):
                return msgspec.json.decode(entry.suite, type=Suite)
        return None

    def put(self, suite: Suite, digests: dict[str, str]) -> None:
        with suppress(OSError, ValueError):  # the cache only saves time
            self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            if not _is_private(self._path.parent):
                return
            entry = _Entry(fingerprint(), digests, msgspec.Raw(msgspec.json.encode(suite)))
            write_atomically(self._path, msgspec.json.encode(entry))
            by_age = sorted(self._path.parent.glob("*.suite.json"), key=lambda path: -path.stat().st_mtime)
            for old in by_age[_MOST_ENTRIES:]:
                old.unlink()


def _is_private(folder: Path) -> bool:
    """Whoever can write here could change the expected answers."""
    status = folder.stat()
    return sys.platform == "win32" or (status.st_uid == os.geteuid() and not status.st_mode & 0o022)
