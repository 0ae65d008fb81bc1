"""A whole class, as an LMS hands it out or as an instructor lays it out."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from grader.errors import InputError
from grader.submissions import clutter, limits, names
from grader.submissions.layouts import folders
from grader.submissions.layouts.claims import Claim, Division
from grader.submissions.records import Download, Parcel
from grader.submissions.tree import File, Folder, Node, Unusable, folder_at
from grader.submissions.unpacking import unpack

_PARTS_OF_A_PROJECT = frozenset(
    {"src", "lib", "test", "tests", "docs", "examples", "starter", "old", "backup"}
)
_MOST_FILES_IN_ONE_HOMEWORK = 30


def read_download(path: Path, wanted: Sequence[str]) -> Download:
    try:
        division = _divide(path, _opened(path), wanted)
    except Unusable as problem:
        raise InputError(f"{path} cannot be used: {problem}.") from None
    if not division.claims:
        held = f" It holds only {names.listing(division.strays, 3)}." if division.strays else ""
        raise InputError(
            f"{path} holds no submissions.{held} Give an LMS download, or a folder with a folder, "
            "file or zip for each student."
        )
    claims = sorted(division.claims, key=lambda claim: claim.student.id)
    parcels = tuple(_parcel(claim, wanted) for claim in claims)
    return Download(division.layout, parcels, tuple(sorted(division.strays)))


def _parcel(claim: Claim, wanted: Sequence[str]) -> Parcel:
    later = partial(unpack, claim.student, claim.root, wanted, notes=claim.notes, is_chosen=claim.is_chosen)
    return Parcel(claim.student, later)


def _opened(path: Path) -> Folder:
    if os.path.isdir(path):
        return folder_at(str(path))
    if not os.path.exists(path):
        raise InputError(f"{path} does not exist. Give the LMS download, or the folder of submissions.")
    if not (os.path.isfile(path) and names.ends_in(path.name, names.ARCHIVES)):
        raise InputError(
            f"{path} is neither a folder nor a zip. Give the whole class, or use `grader check` for one student."
        )
    return _opened_archive(path)


def _opened_archive(path: Path) -> Folder:
    from grader.submissions import archives

    try:
        stream = path.open("rb")
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    try:
        if archives.is_tar(stream):
            raise InputError(f"{path} is a tar archive. Unpack it, and give the folder.")
        return archives.open_zip(stream, "it", index_bytes=limits.CLASS_ZIP_INDEX_BYTES)
    except BaseException:
        stream.close()
        raise


def _divide(path: Path, folder: Folder, wanted: Sequence[str], depth: int = 0) -> Division:
    nodes = _contents(folder)
    division = folders.divide(nodes, wanted)
    if _is_one_student(nodes, wanted):
        raise InputError(
            f"{path} looks like one student's work, not a class. Grade it with `grader check`, "
            "or give the folder that holds a folder, file or zip for each student."
        )
    return division


def _contents(folder: Folder) -> list[Node]:
    return sorted((node for node in folder.children() if not clutter.is_litter(node)), key=lambda n: n.name)


def _is_one_student(nodes: Sequence[Node], wanted: Sequence[str]) -> bool:
    return any(isinstance(node, File) and names.is_wanted(node.name, wanted) for node in nodes)
