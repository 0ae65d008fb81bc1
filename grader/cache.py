"""A folder of the user's own, for what is slow to make. It holds only data, and only saves time."""

import os
import sys
from contextlib import suppress
from pathlib import Path

from grader.files import write_atomically

_ENDING = ".grader-cache"
_MOST_ENTRIES = 100


def recall(name: str) -> bytes:
    """Empty if nothing is kept under the name."""
    with suppress(OSError):
        if _is_private(folder := _folder()):
            return (folder / (name + _ENDING)).read_bytes()
    return b""


def remember(name: str, data: bytes) -> None:
    with suppress(OSError):
        (folder := _folder()).mkdir(mode=0o700, parents=True, exist_ok=True)
        if _is_private(folder):
            write_atomically(folder / (name + _ENDING), data)
            for old in sorted(folder.glob(f"*{_ENDING}"), key=lambda path: -path.stat().st_mtime)[
                _MOST_ENTRIES:
            ]:
                old.unlink()


def _folder() -> Path:
    if chosen := os.environ.get("GRADER_CACHE"):
        return Path(chosen)
    base = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(base or os.path.expanduser("~/.cache"), "interpreter-grader")


def _is_private(folder: Path) -> bool:
    """Whoever can write here could change the expected answers."""
    status = folder.stat()
    return sys.platform == "win32" or (status.st_uid == os.geteuid() and not status.st_mode & 0o022)
