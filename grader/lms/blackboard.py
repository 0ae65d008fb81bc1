"""Blackboard. A download has entries such as `HW3_aokafor_attempt_2026-10-05-21-07-11_interp.py`.

Each attempt also has a receipt. Its gradebook is the Grade Center download.
"""

import posixpath
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from grader.lms.class_files import ClassFiles, StudentFiles, note_on_attempts
from grader.lms.sheet import Sheet, as_csv, plain, with_decimal_points
from grader.lms.system import Column, Export, Lms, Person, Table
from grader.submissions import limits
from grader.submissions.submission import Student
from grader.submissions.tree import Node, folder_of, text_of

_ENTRY = re.compile(r"(?P<owner>.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:\.txt|_(?P<file>.+))")
# A receipt's labels are in the site's language, so only their shape is relied on.
_NAME_LINE = re.compile(r"[^:\n]*:[ \t]*(?P<name>.*) \((?P<username>[^()\n]+)\)[ \t]*$", re.MULTILINE)
_FILE_LINES = re.compile(r"^\t[^:\n]*: (.+)\n\t[^:\n]*: (.+_attempt_.+)$", re.MULTILINE)

# `HW3 [Total Pts: 20 Score] |771204`. A calculated column has words before the number: `up to 120`.
_COLUMN = re.compile(
    r"(?P<title>.*?)\s*\[[^\[\]:]*:(?P<limit>[^\[\]\d]*)(?P<points>[\d.,]+)(?P<display>[^\[\]]*)\]\s*\|\s*\w+"
)
_TOTALS = ("total", "weighted total", "overall grade")
_NOT_POINTS = ("percentage", "letter", "text", "complete/incomplete")
_USUAL_START = ("Last Name", "First Name", "Username", "Student ID")


@dataclass
class _Attempt:
    files: list[tuple[str, Node]] = field(default_factory=list)  # each with the end of its name
    receipt: Node | None = None


@dataclass(frozen=True)
class _Receipt:
    name: str
    username: str
    original_names: dict[str, str]


def _group_by_student(nodes: Sequence[Node], wanted: Sequence[str]) -> ClassFiles:
    grouped = ClassFiles("Blackboard")
    by_owner: dict[str, dict[str, _Attempt]] = {}
    for node in nodes:
        entry = _ENTRY.fullmatch(node.name)
        if not entry:
            grouped.add_stray(node)
            continue
        attempt = by_owner.setdefault(entry["owner"], {}).setdefault(entry["time"], _Attempt())
        if entry["file"]:
            attempt.files.append((entry["file"], node))
        else:
            attempt.receipt = node
    receipts = {
        owner: _read_receipt(attempts[max(attempts)].receipt, owner) for owner, attempts in by_owner.items()
    }
    assignment = _assignment_prefix(receipts)
    for owner, attempts in by_owner.items():
        username = receipts[owner].username or owner.removeprefix(assignment)
        grouped.students.append(_files_of(username, receipts[owner], attempts))
    return grouped


def _read_receipt(receipt: Node | None, owner: str) -> _Receipt:
    content = text_of(receipt, most=limits.FILE_BYTES) if receipt else ""
    originals = {stored: original for original, stored in _FILE_LINES.findall(content)}
    line = _NAME_LINE.match(content)
    if line and owner.endswith(f"_{line['username']}"):
        return _Receipt(line["name"].strip(), line["username"], originals)
    return _Receipt("", "", originals)


def _assignment_prefix(receipts: dict[str, _Receipt]) -> str:
    """Return what comes before each username. The title and a username may both hold underscores."""
    for owner, receipt in receipts.items():
        if receipt.username:
            return owner.removesuffix(receipt.username)
    title, underscore, _ = posixpath.commonprefix(list(receipts)).rpartition("_")
    return title + underscore


def _files_of(username: str, receipt: _Receipt, attempts: dict[str, _Attempt]) -> StudentFiles:
    *earlier, newest = sorted(attempts)
    files = [
        replace(node, name=receipt.original_names.get(node.name, end)) for end, node in attempts[newest].files
    ]
    student = Student(username, receipt.name, aliases=(username,))
    return StudentFiles(student, folder_of(files), note_on_attempts(newest, earlier))


# The gradebook


def _is_header(cells: list[str]) -> bool:
    items = [index for index, cell in enumerate(cells) if _COLUMN.fullmatch(cell)]
    return bool(items) and ("username" in map(plain, cells) or items[0] > _USUAL_START.index("Username"))


def _read_gradebook(sheet: Sheet) -> Export:
    people = [person for row in range(len(sheet.rows)) if (person := _person(sheet, row)).keys]
    columns = [
        Column(index, found["title"], found["points"], _obstacle(found["display"].strip()))
        for index, title in enumerate(sheet.header)
        if (found := _COLUMN.fullmatch(title)) and not found["limit"].strip()
        if plain(found["title"]) not in _TOTALS
    ]
    return Export(people, columns, partial(_write_gradebook, sheet), sheet.decimal_mark_of_site())


def _person(sheet: Sheet, row: int) -> Person:
    if sheet.columns_named("Username"):
        name = " ".join(sheet.cells(row, "First Name", "Last Name"))
        return Person(row, name, tuple(sheet.cells(row, "Username", "Student ID")))
    family, given, username = (cell.strip() for cell in sheet.rows[row][:3])  # the titles are translated
    return Person(row, f"{given} {family}".strip(), (username,) if username else ())


def _obstacle(display: str) -> str:
    return f"is shown as {display}. Set its primary display to Score" if plain(display) in _NOT_POINTS else ""


def _write_gradebook(sheet: Sheet, table: Table, _: Column) -> bytes:
    return as_csv(with_decimal_points(table) if sheet.delimiter == ";" else table, quote_all=True)


BLACKBOARD = Lms("Blackboard", _group_by_student, _is_header, _read_gradebook)
