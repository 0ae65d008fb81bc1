"""Files and folders, the same whether they lie on disk or in an archive. Nothing is read until asked for."""

import errno
import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice

from grader import text
from grader.errors import GraderError
from grader.submissions import limits

_STUDENTS_ERRNOS = (errno.EACCES, errno.EPERM, errno.ENOENT, errno.ELOOP, errno.ENAMETOOLONG)


class Unusable(Exception):
    """Something that a student handed in cannot be used. Other students are not affected."""


@dataclass(frozen=True, slots=True)
class File:
    name: str
    size: int
    read: Callable[[], bytes]
    location: str = ""  # on disk
    listed_as: str = ""  # its name in the download, where we gave it another
    chunks: Callable[[], Iterable[bytes]] | None = None  # for one too bulky to read at once


@dataclass(frozen=True, slots=True)
class Folder:
    name: str
    children: Callable[[], Iterable["Node"]]
    location: str = ""


@dataclass(frozen=True, slots=True)
class SpecialFile:
    """A link, a device, or anything else that is not safe to open."""

    name: str
    reason: str
    location: str = ""
    escapes: bool = False  # its path leads out of its archive


Node = File | Folder | SpecialFile


def folder_of(nodes: Iterable[Node], name: str = "") -> Folder:
    held = tuple(nodes)
    return Folder(name, lambda: held)


def folder_at(location: str, name: str = "") -> Folder:
    return Folder(name, partial(_scan, location), location)


def file_at(location: str, name: str) -> File:
    size = os.stat(location).st_size
    return File(name, size, partial(_read, location, size), location)


def text_of(node: Node, *, most: int) -> str:
    """Return a file's text; empty unless it is a readable file of at most so many bytes."""
    try:
        return text.decode(node.read()) if isinstance(node, File) and node.size <= most else ""
    except Unusable:
        return ""


def children_of(node: Node) -> list[Node]:
    """Return a folder's entries, up to the limit; none if it is unreadable, or no folder."""
    try:
        return list(islice(node.children(), limits.ENTRIES)) if isinstance(node, Folder) else []
    except Unusable:
        return []


def resolve_link(link: SpecialFile, home: str) -> File | SpecialFile:
    """Return the file that a link names, if that is an ordinary file beneath `home`."""
    if home and link.location:
        target = os.path.realpath(link.location)
        if target.startswith(os.path.join(os.path.realpath(home), "")) and os.path.isfile(target):
            return file_at(target, link.name)
    return link


def failure_to_read(location: str, error: OSError) -> Exception:
    """Return the exception to raise. A failing disk or a lack of descriptors is the grader's failure."""
    if error.errno in _STUDENTS_ERRNOS:
        return Unusable(f"{os.path.basename(location)} cannot be read: {error.strerror}")
    return GraderError(f"{location} cannot be read: {error.strerror}")


def _scan(location: str) -> Iterator[Node]:
    try:
        with os.scandir(location) as entries:
            yield from map(_node, entries)
    except OSError as error:
        raise failure_to_read(location, error) from error


def _node(entry: "os.DirEntry[str]") -> Node:
    name = os.fsencode(entry.name).decode("utf-8", errors="replace")
    if entry.is_symlink():
        return SpecialFile(name, "a symbolic link", entry.path)
    if entry.is_dir():
        return folder_at(entry.path, name)
    if entry.is_file():
        return file_at(entry.path, name)
    return SpecialFile(name, "not an ordinary file")


def _read(location: str, size: int) -> bytes:
    try:
        with open(location, "rb") as file:
            return file.read(size)
    except OSError as error:
        raise failure_to_read(location, error) from error
