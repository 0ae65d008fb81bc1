"""Moodle: `Ada Okafor_70412_assignsubmission_file`, as a folder or as the start of a file's name."""

import re
from collections.abc import Sequence
from dataclasses import replace

from grader.lms.ownership import Claim, Ownership, poured_together
from grader.submissions.submission import Student
from grader.submissions.tree import Folder, Node

_ENTRY = re.compile(r"(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+(?:_(?P<file>.*))?")


def divide(nodes: Sequence[Node]) -> Ownership:
    ownership = Ownership("Moodle")
    by_student: dict[Student, tuple[list[Folder], list[Node]]] = {}
    for node in nodes:
        entry = _ENTRY.fullmatch(node.name)
        if not entry:
            ownership.add_stray(node)
            continue
        folders, loose = by_student.setdefault(Student(entry["id"] or entry["name"], entry["name"]), ([], []))
        if isinstance(node, Folder) and not entry["file"]:
            folders.append(node)
        else:
            loose.append(replace(node, name=entry["file"] or node.name))
    ownership.claims.extend(Claim(student, poured_together(*own)) for student, own in by_student.items())
    return ownership
