"""Empty and measure a worker's folder, which a student's code may have left deep, locked or full."""

import os
from contextlib import suppress

MAX_BYTES = 64 * 2**20
MAX_ENTRIES = 4_000


def path_in(home: str, name: str) -> str:
    """Return the path of a submission's file. Workers spell names in UTF-8, whatever the grader's locale."""
    return os.path.join(home, os.fsdecode(name.encode(errors="surrogateescape")))


def empty(home: str) -> None:
    """Delete all that the folder holds. Nested folders are moved to the top, so no depth is too great."""
    os.chmod(home, 0o700)
    while entries := list(os.scandir(home)):
        for entry in entries:
            if not entry.is_dir(follow_symlinks=False):
                os.unlink(entry.path)
                continue
            os.chmod(entry.path, 0o700)
            for inner in list(os.scandir(entry.path)):
                if inner.is_dir(follow_symlinks=False):
                    os.chmod(inner.path, 0o700)
                os.rename(inner.path, os.path.join(home, os.urandom(8).hex()))
            os.rmdir(entry.path)


def remove(home: str) -> None:
    with suppress(OSError):
        empty(home)
        os.rmdir(home)


def overfull(home: str, max_bytes: int) -> bool:
    size = count = 0
    folders = [home]
    try:
        while folders:
            with suppress(FileNotFoundError, NotADirectoryError), os.scandir(folders.pop()) as entries:
                for entry in entries:
                    size += entry.stat(follow_symlinks=False).st_size
                    count += 1
                    if size > max_bytes or count > MAX_ENTRIES:
                        return True
                    if entry.is_dir(follow_symlinks=False):
                        folders.append(entry.path)
    except OSError:
        return True  # a folder that cannot be measured could hold anything
    return False
