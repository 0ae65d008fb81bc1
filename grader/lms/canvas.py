"""Canvas: `okaforada[_LATE]_48211_9100345_interp-2.py`, that is name, user, attachment and file."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median_low

from grader.lms.ownership import Claim, Ownership
from grader.submissions import names
from grader.submissions.submission import Student
from grader.submissions.tree import File, Node, folder_of

_LATE = r"(?P<late>_(?:LATE|late))?"
_ATTACHMENT = r"_(?P<attachment>\d{1,20})_(?P<file>.+)"
_TYPED_IN = r"_(?P<file>(?:text|link)\.html)"
_ANONYMOUS = r"(?P<late>(?:LATE|late)_)?(?P<name>)anon_(?P<user>[A-Za-z0-9]+)"
_NAMED = rf"(?P<name>\S+?){_LATE}_(?P<user>\d+)"
_NUMBERED_GROUP = r"(?P<name>\S+?_\d+)(?P<late>)_(?P<user>\d+)"
_CLASH_SUFFIX = re.compile(r"-(\d+|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12})$")
_DIGITS_IN_A_GROUP_NUMBER = 2


@dataclass(frozen=True, slots=True)
class _Reading:
    name: str
    user: str
    late: bool
    attachment: int | None
    file: str


def divide(nodes: Sequence[Node], wanted: Sequence[str]) -> Ownership:
    ownership = Ownership("Canvas")
    readings = [_readings(node.name) for node in nodes]
    certain = [each[0].attachment for each in readings if len(each) == 1 and each[0].attachment is not None]
    usual_attachment = median_low(certain) if certain else None
    by_user: dict[str, list[tuple[_Reading, Node]]] = {}
    for node, possible in zip(nodes, readings, strict=True):
        if possible:
            reading = _likeliest(possible, usual_attachment)
            by_user.setdefault(reading.user, []).append((reading, node))
        else:
            ownership.add_stray(node)
    if any(len({reading.name for reading, _ in own}) > 1 for own in by_user.values()):
        return Ownership(
            "Canvas"
        )  # the number is no user id: think of ada_2026_10_hw.py and bo_2026_10_hw.py
    ownership.claims.extend(_claim(own, wanted) for own in by_user.values())
    return ownership


def _readings(entry: str) -> list[_Reading]:
    """Two when `team_7_48211_9100345_interp.py` may be user 7's `9100345_interp.py`."""
    if anonymous := _read(_ANONYMOUS, entry):
        return [anonymous]
    plain, group = _read(_NAMED, entry), _read(_NUMBERED_GROUP, entry)
    if plain and group and group.name == f"{plain.name}_{plain.user}":
        return [plain, group]
    return [plain] if plain else []


def _read(owner: str, entry: str) -> _Reading | None:
    found = re.fullmatch(owner + _ATTACHMENT, entry) or re.fullmatch(owner + _TYPED_IN, entry)
    if not found:
        return None
    attachment = int(found["attachment"]) if "attachment" in found.groupdict() else None
    return _Reading(found["name"], found["user"], bool(found["late"]), attachment, found["file"])


def _likeliest(readings: list[_Reading], usual_attachment: int | None) -> _Reading:
    """The attachments of one assignment have numbers close together, and groups have small ones."""
    plain, group = readings[0], readings[-1]
    if usual_attachment is not None and plain.attachment is not None and group.attachment is not None:
        is_group = abs(group.attachment - usual_attachment) < abs(plain.attachment - usual_attachment)
    else:
        is_group = len(plain.user) <= _DIGITS_IN_A_GROUP_NUMBER
    return group if is_group else plain


def _claim(own: list[tuple[_Reading, Node]], wanted: Sequence[str]) -> Claim:
    first = own[0][0]
    student = Student(first.user, first.name, late=any(reading.late for reading, _ in own))
    uploaded = [replace(node, name=reading.file) for reading, node in own]
    originals = Counter(_without_suffix(node.name) for node in uploaded)
    nodes = [_restored(node, originals, wanted) for node in uploaded]
    renames = [
        f"{node.listed_as} as {node.name}"
        for node in nodes
        if isinstance(node, File) and node.listed_as and _is_code(node.name, wanted)
    ]
    notes = (f"Undid Canvas's renaming: read {names.listing(renames)}.",) if renames else ()
    return Claim(student, folder_of(nodes), notes)


def _without_suffix(file: str) -> str:
    stem, extension = names.split_extension(file)
    return (_CLASH_SUFFIX.sub("", stem) or stem) + extension


def _restored(node: Node, originals: Counter[str], wanted: Sequence[str]) -> Node:
    """`case-1.let` and `case-2.let` keep their names. Two that could be the wanted file become rivals."""
    original = _without_suffix(node.name)
    if not isinstance(node, File) or original == node.name or names.is_wanted(node.name, wanted):
        return node
    if originals[original] > 1 and not names.is_wanted(original, wanted):
        return node
    return replace(node, name=original, listed_as=node.name)


def _is_code(name: str, wanted: Sequence[str]) -> bool:
    return names.is_source(name) or names.is_wanted(name, wanted)
