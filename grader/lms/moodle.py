"""Moodle. A download has entries such as `Ada Okafor_70412_assignsubmission_file`, as folders or prefixes.

Its gradebook is the offline grading worksheet, in any language.
"""

import html
import re
from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from grader.lms.class_files import AttemptFiles, ClassFiles, StudentFiles, merged_folder
from grader.lms.dates import moment_in
from grader.lms.sheet import Sheet, as_csv, plain
from grader.lms.system import Column, Export, Lms, Person, Table
from grader.submissions.submission import Student
from grader.submissions.tree import Node

_ENTRY = re.compile(r"(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+(?:_(?P<file>.*))?")

_PARTICIPANT = re.compile(r"(?P<word>\D+?)\s*(?P<number>\d+)")
_GROUP = ("Group", "Gruppe", "Groupe", "Grupo", "Gruppo", "Groep", "Grupp", "Grupa", "Ryhmä", "Группа")
_STATUS = ("Status", "Statut", "Estado", "Estatus", "Estat", "Stato", "Tila", "Durum", "Статус", "状态")
_NO = re.compile(
    r"no|n[eé]|nein|non|não|ne[eijm]|nie|nu|ei|hayır|tidak|không|нет|ні|не|όχι|לא|لا|否|いいえ|아니[오요]"
)
_DELIMITER_NAMES = {";": "semicolon", "\t": "tab"}


def _group_by_student(nodes: Sequence[Node], wanted: Sequence[str]) -> ClassFiles:
    grouped = ClassFiles("Moodle")
    by_student: dict[Student, list[tuple[Node, str | None]]] = {}
    for node in nodes:
        entry = _ENTRY.fullmatch(node.name)
        if not entry:
            grouped.add_stray(node)
            continue
        student = Student(entry["id"] or entry["name"], entry["name"])
        by_student.setdefault(student, []).append((node, entry["file"]))
    for student, own in by_student.items():
        # Moodle skips a file whose name starts with a dot or a tilde, and splits the name at underscores.
        prefix = f"{student.name.replace('_', ' ').lstrip('.~')}_{student.id}"
        feedback = f"{prefix}_assignsubmission_file_feedback.html" if student.id.isdecimal() else ""
        grouped.students.append(StudentFiles(student, [AttemptFiles(merged_folder(own))], feedback))
    return grouped


# The gradebook


def _is_header(cells: list[str]) -> bool:
    return _grade_column(cells) is not None


def _read_gradebook(sheet: Sheet) -> Export:
    grade = _grade_column(sheet.header)
    assert grade is not None
    times = _last_modified(sheet.header)
    people = [person for row in range(len(sheet.rows)) if (person := _person(sheet, row, grade, times))]
    write, advice = partial(_write_gradebook, sheet.delimiter), partial(_advice, sheet.delimiter)
    return Export(
        people,
        [_column(sheet, grade, people)],
        write,
        advice=advice,
        comments=_comments_column(sheet),
        with_comment=_with_comment,
    )


def _grade_column(header: list[str]) -> int | None:
    """Find the column whose title recurs in brackets, as `Grade` does in `Last modified (grade)`."""
    titles = list(map(plain, header))
    bracketed = [found.groups() for title in titles if (found := re.fullmatch(r"(.+?) ?\((\D+)\)", title))]
    beginnings = [beginning for beginning, _ in bracketed]
    for beginning, word in reversed(bracketed):
        if word in titles and (beginning == "last modified" or beginnings.count(beginning) > 1):
            return titles.index(word)
    return None


def _person(sheet: Sheet, row: int, grade: int, times: list[int]) -> Person | None:
    cells = [cell.strip() for cell in sheet.rows[row]]
    identifier = sheet.columns_named("Identifier")
    participant = _PARTICIPANT.fullmatch(cells[identifier[0] if identifier else 0])
    if not participant:
        return None
    name = "".join(sheet.cells(row, "Full name")) if identifier else cells[1]
    status = "".join(sheet.cells(row, *_STATUS)[:1])
    emails = [cell for cell in cells if re.fullmatch(r"[^\s@]+@[^\s@]+", cell)][:1]
    # Under translated titles, cells are known by their place: what identifies a student follows the name.
    translated = cells[2 : min(sheet.columns_named(*_STATUS, *_GROUP), default=0)]
    changeable = sheet.cells(row, "Grade can be changed") if identifier else cells[grade + 2 : grade + 4]
    return Person(
        row,
        name,
        (*emails, *filter(None, sheet.cells(row, "Username", "ID number") if identifier else translated)),
        participant["number"],
        called=(name, participant["word"]) if name else (),
        group="".join(sheet.cells(row, *_GROUP)),
        is_locked=any(_NO.fullmatch(plain(cell)) for cell in changeable),
        late=_is_late(status, is_english=bool(identifier)) if status else None,
        submitted=moment_in(cells[times[0]]) if len(times) > 1 else None,
        extension=next(filter(None, (moment_in(part.split(": ")[-1]) for part in status.split(" - "))), None),
    )


def _is_late(status: str, *, is_english: bool) -> bool:
    """Read a status such as `Submitted for grading - 2 hours 5 mins late - Graded`.

    In any language, the one remark on submitted work that has a number but no year is how late it is.
    """
    remarks = status.split(" - ")[1:]
    if is_english:
        return any(re.search(r"\blate\b", remark) for remark in remarks)
    return any(re.search(r"\d", remark) and not re.search(r"\d{4}", remark) for remark in remarks)


def _last_modified(header: list[str]) -> list[int]:
    """Return the columns `Last modified (submission)` and `Last modified (grade)`, in that order."""
    grade = plain(header[_grade_column(header) or 0])
    titles = [plain(title).replace(" (", "(") for title in header]
    start = next((title.removesuffix(f"{grade})") for title in titles if title.endswith(f"({grade})")), "(")
    found = [index for index, title in enumerate(titles) if title.startswith(start)]
    return sorted(found, key=lambda index: titles[index].endswith(f"({grade})"))


def _comments_column(sheet: Sheet) -> int | None:
    """Find `Feedback comments`, which follows the time of the grade if the assignment has them."""
    if sheet.columns_named("Identifier"):
        return next(iter(sheet.columns_named("Feedback comments")), None)
    following = max(_last_modified(sheet.header)) + 1
    return following if following == len(sheet.header) - 1 else None


def _with_comment(cell: str, comment: str) -> str:
    """Add a comment, as HTML, to what the cell holds, unless an earlier upload has put it there."""
    written = " ".join(html.unescape(re.sub(r"<[^<>]*>", " ", cell)).split())
    if f" {written}".endswith(" " + " ".join(comment.split())):
        return cell
    return cell + "<p>" + html.escape(comment).replace("\\", "&#92;").replace("\n", "<br>") + "</p>"


def _column(sheet: Sheet, grade: int, people: list[Person]) -> Column:
    is_english = bool(sheet.columns_named("Identifier"))
    maximum = sheet.columns_named("Maximum grade") if is_english else range(len(sheet.header))[grade + 1 :]
    maximums = (sheet.rows[person.row][index].strip() for index in maximum[:1] for person in people)
    points = next(filter(None, maximums), "")
    is_scale = sheet.columns_named("Scale") or re.search(r"\n|[^\W\d]", points)  # its labels, a line for each
    obstacle = "is graded on a scale. Give the assignment points in Moodle" if is_scale else ""
    return Column(grade, sheet.header[grade], points, obstacle)


def _write_gradebook(delimiter: str, table: Table, _: Column) -> bytes:
    return as_csv([[_without_escapes(cell) for cell in row] for row in table], delimiter=delimiter)


def _without_escapes(cell: str) -> str:
    """Write as HTML each backslash that Moodle's reader would take for an escape."""
    return re.sub(r'\\(?="|\Z)', "&#92;", cell)


def _advice(delimiter: str, grades: list[Decimal]) -> list[str]:
    advice = []
    if delimiter in _DELIMITER_NAMES:
        advice.append(f"On Moodle's upload form, choose the {_DELIMITER_NAMES[delimiter]} as separator.")
    if 0 in grades:
        advice.append("Some versions of Moodle skip a grade of 0. Check the zeros on its confirmation page.")
    return advice


MOODLE = Lms(
    "Moodle",
    _group_by_student,
    _is_header,
    _read_gradebook,
    feedback_upload='"Upload multiple feedback files in a zip"',
    caps_grades=True,
    above_maximum="Moodle would skip such a grade, so they have the maximum.",
)
