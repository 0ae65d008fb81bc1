"""Blackboard: `HW3_aokafor_attempt_2026-10-05-21-07-11_interp.py`, with a receipt for each attempt."""

import posixpath
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from grader.lms.ownership import Claim, Ownership, note_on_attempts
from grader.submissions import limits
from grader.submissions.submission import Student
from grader.submissions.tree import Node, folder_of, text_of

_ENTRY = re.compile(r"(?P<owner>.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:\.txt|_(?P<file>.+))")
# A receipt's labels are in the site's language, so only their shape is relied on.
_NAME_LINE = re.compile(r"[^:\n]*:[ \t]*(?P<name>.*) \((?P<username>[^()\n]+)\)[ \t]*$", re.MULTILINE)
_FILE_LINES = re.compile(r"^\t[^:\n]*: (.+)\n\t[^:\n]*: (.+_attempt_.+)$", re.MULTILINE)


@dataclass
class _Attempt:
    files: list[tuple[str, Node]] = field(default_factory=list)  # each with the end of its name
    receipt: Node | None = None


@dataclass(frozen=True)
class _Receipt:
    name: str
    username: str
    original_names: dict[str, str]


def divide(nodes: Sequence[Node]) -> Ownership:
    ownership = Ownership("Blackboard")
    by_owner: dict[str, dict[str, _Attempt]] = {}
    for node in nodes:
        entry = _ENTRY.fullmatch(node.name)
        if not entry:
            ownership.add_stray(node)
            continue
        attempt = by_owner.setdefault(entry["owner"], {}).setdefault(entry["time"], _Attempt())
        if entry["file"]:
            attempt.files.append((entry["file"], node))
        else:
            attempt.receipt = node
    receipts = {owner: _read(attempts[max(attempts)].receipt, owner) for owner, attempts in by_owner.items()}
    assignment = _assignment_prefix(receipts)
    for owner, attempts in by_owner.items():
        username = receipts[owner].username or owner.removeprefix(assignment)
        ownership.claims.append(_claim(username, receipts[owner], attempts))
    return ownership


def _read(receipt: Node | None, owner: str) -> _Receipt:
    content = text_of(receipt, most=limits.FILE_BYTES) if receipt else ""
    originals = {stored: original for original, stored in _FILE_LINES.findall(content)}
    line = _NAME_LINE.match(content)
    if line and owner.endswith(f"_{line['username']}"):
        return _Receipt(line["name"].strip(), line["username"], originals)
    return _Receipt("", "", originals)


def _assignment_prefix(receipts: dict[str, _Receipt]) -> str:
    """The assignment's title and a username may both hold underscores."""
    for owner, receipt in receipts.items():
        if receipt.username:
            return owner.removesuffix(receipt.username)
    title, underscore, _ = posixpath.commonprefix(list(receipts)).rpartition("_")
    return title + underscore


def _claim(username: str, receipt: _Receipt, attempts: dict[str, _Attempt]) -> Claim:
    *earlier, newest = sorted(attempts)
    files = [
        replace(node, name=receipt.original_names.get(node.name, end)) for end, node in attempts[newest].files
    ]
    student = Student(username, receipt.name, aliases=(username,))
    return Claim(student, folder_of(files), note_on_attempts(newest, earlier))
