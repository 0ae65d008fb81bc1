"""Read folders, and write files so that none is ever seen half written."""

import glob
import os
import secrets
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path, PurePath
from typing import BinaryIO

from grader.errors import FileInUse, InputError

_LEFTOVERS = {"__pycache__", "compiled", ".git", ".venv", ".DS_Store"}


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` once it is complete."""
    draft = path.with_name(f".{secrets.token_hex(8)}.draft")
    nameless = _nameless_file(path.parent)
    try:
        with nameless or draft.open("wb") as file:
            yield file
            if nameless:
                file.flush()
                # With a directory descriptor Python calls linkat, which can follow the link in /proc.
                os.link(f"/proc/self/fd/{file.fileno()}", draft, src_dir_fd=file.fileno())
        try:
            os.replace(draft, path)
        except PermissionError as error:
            raise FileInUse(path, error) from None
    except BaseException:
        draft.unlink(missing_ok=True)
        raise


def write_atomically(path: Path, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)


def path_as_text(path: PurePath | str) -> str:
    """Return the path as text that JSON can hold. In a plain C locale, its bytes are taken for UTF-8."""
    return str(path).encode(errors="surrogateescape").decode(errors="backslashreplace")


def path_on_disk(text: str) -> str:
    """Return the name under which this locale can open the file that `path_as_text` described."""
    return (
        os.fsdecode(text.encode(errors="surrogateescape")) if sys.getfilesystemencoding() == "ascii" else text
    )


def _is_leftover(relative: Path) -> bool:
    """Whether Python, Racket, git or the system left this file."""
    return not _LEFTOVERS.isdisjoint(relative.parts)


def files_beneath(folder: Path) -> dict[str, bytes]:
    """Return the folder's files by relative POSIX path, less leftovers."""
    paths = {path.relative_to(folder): path for path in sorted(folder.rglob("*")) if path.is_file()}
    return {
        path_as_text(name.as_posix()): path.read_bytes()
        for name, path in paths.items()
        if not _is_leftover(name)
    }


def files_matching(folder: Path, pattern: str) -> dict[str, Path]:
    """Return the files that the pattern matches, by their POSIX path from the folder, in order."""
    names = (Path(name) for name in glob.iglob(path_on_disk(pattern), root_dir=folder, recursive=True))
    found = {path_as_text(name.as_posix()): folder / name for name in names if not _is_leftover(name)}
    return {name: found[name] for name in sorted(found) if found[name].is_file()}


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, data in files.items():
        path = folder / path_on_disk(name)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, data)
        except (FileExistsError, IsADirectoryError, NotADirectoryError, PermissionError) as error:
            raise InputError(f"{path} cannot be written: {error.strerror}.") from None


def _nameless_file(folder: Path) -> BinaryIO | None:
    """Open a file that has no name yet, where Linux allows it, so that even a kill leaves nothing behind."""
    if hasattr(os, "O_TMPFILE") and os.path.isdir("/proc/self/fd"):
        with suppress(OSError):
            return open(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    return None
