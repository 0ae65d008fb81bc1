"""A folder, file or archive for each student, named after them. Cloned repositories are such folders."""

import posixpath
from collections.abc import Sequence
from dataclasses import replace

from grader.hosts.registry import MODULE_EXTENSIONS
from grader.lms.ownership import Claim, Ownership, root_of
from grader.submissions import clutter, names
from grader.submissions.submission import Student
from grader.submissions.tree import File, Folder, Node, folder_of, glance_into

LAYOUT = "folders"
_HANDED_IN = (*names.ARCHIVES, *names.OTHER_ARCHIVES, *names.DOCUMENTS, *MODULE_EXTENSIONS)


def divide(nodes: Sequence[Node], wanted: Sequence[str]) -> Ownership:
    by_id: dict[str, list[Node]] = {}
    for node in nodes:
        by_id.setdefault(id_of(node), []).append(node)
    are_clones = any(".git" in _names_in(node) for node in nodes)
    ownership = Ownership("repositories" if are_clones else LAYOUT)
    for identifier, own in by_id.items():
        reasons = [_why_nobodys(node, wanted) for node in own]
        if all(reasons):
            for node, reason in zip(own, reasons, strict=True):
                ownership.add_stray(node, reason)
        else:
            ownership.claims.append(_claim(Student(identifier), own, wanted))
    return _with_logins(ownership) if are_clones else ownership


def id_of(node: Node) -> str:
    return names.split_extension(node.name)[0] if isinstance(node, File) else node.name


def _names_in(node: Node) -> set[str]:
    return {child.name for child in glance_into(node)}


def _why_nobodys(node: Node, wanted: Sequence[str]) -> str:
    if isinstance(node, File):
        if names.is_wanted(node.name, wanted):
            return "in no student's folder"
        is_work = names.is_of_wanted_kind(node.name, wanted) or names.ends_in(node.name, _HANDED_IN)
        return "" if is_work else "neither code nor an archive"
    if isinstance(node, Folder):
        inside = _names_in(node)
        if {"grades.csv", "report.html", "results.json"} <= inside or ".store" in inside:
            return "the results of an earlier run"
        return "installed libraries" if clutter.library_folders([node]) else ""
    return node.reason


def _claim(student: Student, own: list[Node], wanted: Sequence[str]) -> Claim:
    code = [node for node in own if isinstance(node, File) and names.is_of_wanted_kind(node.name, wanted)]
    packed = [node for node in own if isinstance(node, Folder) or names.ends_in(node.name, names.ARCHIVES)]
    if len(wanted) == len(code) == 1 and not packed:
        others = [node for node in own if node is not code[0]]
        return Claim(student, folder_of([*code, *others]), is_chosen=True)
    if len(wanted) == 1 and packed:
        # `ada.py` beside `ada/interp.py` is as likely to be the work, so it stands as a rival.
        name = posixpath.basename(wanted[0])
        own = [folder_of([replace(node, name=name)], node.name) if node in code else node for node in own]
    return Claim(student, root_of(own))


def _with_logins(ownership: Ownership) -> Ownership:
    """Repositories are named `assignment-login`, and either part may hold hyphens."""
    ids = [claim.student.id for claim in ownership.claims]
    shared = posixpath.commonprefix(ids).rpartition("-")[0]
    if not shared or len(ids) < 2:
        return ownership
    claims = [
        replace(claim, student=Student(claim.student.id, aliases=(claim.student.id[len(shared) + 1 :],)))
        for claim in ownership.claims
    ]
    return replace(ownership, claims=claims)
