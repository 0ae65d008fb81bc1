"""A whole class, as an LMS hands it out or as an instructor lays it out."""

import io
import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, islice
from pathlib import Path

from msgspec import structs

from grader.errors import InputError
from grader.lms import folders
from grader.lms.ownership import Claim, Ownership
from grader.lms.recognition import divide_as_lms, is_one_student, is_work
from grader.submissions import clutter, limits, names
from grader.submissions.submission import Download, PendingSubmission
from grader.submissions.tree import File, Folder, Node, Unusable, failure_to_read, file_at, folder_at
from grader.submissions.unpacking import unpack

_MOST_WRAPPERS = 4


def read_download(path: Path, wanted: Sequence[str]) -> Download:
    """Find out who is in the class. A student's files are read only when their submission is unpacked."""
    try:
        ownership = _divide(_opened(path), wanted, _MOST_WRAPPERS)
    except Unusable as problem:
        raise InputError(
            f"{path} cannot be used: {problem}. Download it again, or give it unpacked."
        ) from None
    if ownership is None:
        raise InputError(
            f"{path} looks like one student's work, not a class. Grade it with `grader check`, "
            "or give the folder that holds a folder, file or zip for each student."
        )
    if not ownership.claims:
        held = f", only {names.listing(ownership.described_strays(), 3)}" if ownership.strays else ""
        raise InputError(
            f"{path} holds no submissions{held}. Give an LMS download, or a folder with a folder, "
            "file or zip for each student."
        )
    submissions = tuple(_pending(claim, wanted) for claim in _with_unique_ids(ownership.claims))
    return Download(ownership.layout, submissions, tuple(ownership.described_strays()))


def _opened(path: Path) -> Folder:
    if os.path.isdir(path):
        return folder_at(str(path))
    if not os.path.exists(path):
        raise InputError(f"{path} does not exist. Give the LMS download, or the folder of submissions.")
    if not (os.path.isfile(path) and names.ends_in(path.name, (".zip",))):
        raise InputError(
            f"{path} is neither a folder nor a zip. Give the whole class as one of those, "
            "or use `grader check` for one student."
        )
    return _unzipped(file_at(str(path), path.name))


def _unzipped(file: File) -> Folder:
    from grader.submissions.archives import open_zip

    if not file.location and file.size > limits.EXPANDED_BYTES:
        raise Unusable(f"{file.name} is too large")
    try:
        stream = open(file.location, "rb") if file.location else io.BytesIO(file.read())  # noqa: SIM115
    except OSError as error:
        raise failure_to_read(file.location, error) from error
    return open_zip(stream, file.name, index_bytes=limits.CLASS_ZIP_INDEX_BYTES)


def _divide(folder: Folder, wanted: Sequence[str], wrappers: int) -> Ownership | None:
    """None for the work of a single student."""
    everything = sorted(folder.children(), key=lambda node: node.name)
    nodes = [node for node in everything if not clutter.is_litter(node)]
    ownership = divide_as_lms(nodes, wanted) or _divide_folders(nodes, wanted, wrappers)
    if ownership:
        for node in everything:
            if _is_hidden_work(node, wanted):
                ownership.add_stray(node, "hidden, since its name starts with a dot")
    return ownership


def _divide_folders(nodes: list[Node], wanted: Sequence[str], wrappers: int) -> Ownership | None:
    """A lone folder or zip with work in it is either a wrapper round the class, or one of its students."""
    outer = folders.divide(nodes, wanted)
    work = list(islice((node for node in nodes if is_work(node, wanted)), 3)) or nodes
    is_lone = len({folders.id_of(node) for node in work}) == 1
    inner = _divide_inside(work[0], wanted, wrappers - 1) if is_lone and wrappers else None
    if inner and _is_wrapper(work[0], inner, outer, wanted):
        for node in nodes:
            if node is not work[0]:
                inner.add_stray(node, f"outside {work[0].name}, which holds the class")
        return inner
    return None if is_one_student(nodes, wanted) else outer


def _divide_inside(node: Node, wanted: Sequence[str], wrappers: int) -> Ownership | None:
    try:
        inside = _unzipped(node) if isinstance(node, File) and names.ends_in(node.name, (".zip",)) else node
        return _divide(inside, wanted, wrappers) if isinstance(inside, Folder) else None
    except Unusable:
        return None


def _is_wrapper(node: Node, inner: Ownership, outer: Ownership, wanted: Sequence[str]) -> bool:
    if inner.layout != folders.LAYOUT or "submissions" in node.name.lower():
        return True
    has_classmates = sum(bool(claim.root.name) for claim in outer.claims) > 1
    with_work = (claim for claim in inner.claims if is_work(claim.root, wanted))
    return not has_classmates and len(list(islice(with_work, 2))) == 2


def _is_hidden_work(node: Node, wanted: Sequence[str]) -> bool:
    if not node.name.startswith(".") or node.name.startswith(("._", ".git", ".venv", ".grader")):
        return False
    return is_work(replace(node, name=node.name.lstrip(".")), wanted)


def _with_unique_ids(claims: list[Claim]) -> Iterator[Claim]:
    """Ids can coincide, as a Moodle group's can with a participant's."""
    taken = {claim.student.id for claim in claims}
    seen = set()
    for claim in sorted(claims, key=lambda claim: claim.student.id):
        own = claim.student.id
        if own in seen:
            own = next(free for number in count(2) if (free := f"{claim.student.id} ({number})") not in taken)
            taken.add(own)
        seen.add(own)
        yield replace(claim, student=structs.replace(claim.student, id=own))


def _pending(claim: Claim, wanted: Sequence[str]) -> PendingSubmission:
    later = partial(unpack, claim.student, claim.root, wanted, notes=claim.notes, is_chosen=claim.is_chosen)
    return PendingSubmission(claim.student, later)
