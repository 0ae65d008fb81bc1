"""Moodle. A download has entries such as `Ada Okafor_70412_assignsubmission_file`, as folders or prefixes.

Its gradebook is the offline grading worksheet, in any language.
"""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from grader.lms.class_files import ClassFiles, StudentFiles, merged_folder
from grader.lms.sheet import Sheet, as_csv, plain
from grader.lms.system import Column, Export, Lms, Person, Table
from grader.submissions.submission import Student
from grader.submissions.tree import Node

_ENTRY = re.compile(r"(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+(?:_(?P<file>.*))?")

_PARTICIPANT = re.compile(r"(?P<word>\D+?)\s*(?P<number>\d+)")
_GROUP = ("Group", "Gruppe", "Groupe", "Grupo", "Gruppo", "Groep")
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
    grouped.students.extend(StudentFiles(student, merged_folder(own)) for student, own in by_student.items())
    return grouped


# The gradebook


def _is_header(cells: list[str]) -> bool:
    return _grade_column(cells) is not None


def _read_gradebook(sheet: Sheet) -> Export:
    grade = _grade_column(sheet.header)
    assert grade is not None
    people = [person for row in range(len(sheet.rows)) if (person := _person(sheet, row))]
    write, advice = partial(_write_gradebook, sheet.delimiter), partial(_advice, sheet.delimiter)
    return Export(people, [_column(sheet, grade, people)], write, advice=advice)


def _grade_column(header: list[str]) -> int | None:
    """Find the column whose title recurs in brackets, as `Grade` does in `Last modified (grade)`."""
    titles = list(map(plain, header))
    bracketed = [found.groups() for title in titles if (found := re.fullmatch(r"(.+?) ?\((\D+)\)", title))]
    beginnings = [beginning for beginning, _ in bracketed]
    for beginning, word in reversed(bracketed):
        if word in titles and (beginning == "last modified" or beginnings.count(beginning) > 1):
            return titles.index(word)
    return None


def _person(sheet: Sheet, row: int) -> Person | None:
    cells = [cell.strip() for cell in sheet.rows[row]]
    identifier = sheet.columns_named("Identifier")
    participant = _PARTICIPANT.fullmatch(cells[identifier[0] if identifier else 0])
    if not participant:
        return None
    name = "".join(sheet.cells(row, "Full name")) if identifier else cells[1]
    emails = [cell for cell in cells if re.fullmatch(r"[^\s@]+@[^\s@]+", cell)][:1]
    return Person(
        row,
        name,
        (*emails, *sheet.cells(row, "Username", "ID number")),
        participant["number"],
        called=(name, participant["word"]) if name else (),
        group="".join(sheet.cells(row, *_GROUP)),
        is_locked=plain("".join(sheet.cells(row, "Grade can be changed"))) == "no",
    )


def _column(sheet: Sheet, grade: int, people: list[Person]) -> Column:
    is_english = bool(sheet.columns_named("Identifier"))
    maximum = sheet.columns_named("Maximum grade") if is_english else range(len(sheet.header))[grade + 1 :]
    maximums = (sheet.rows[person.row][index].strip() for index in maximum[:1] for person in people)
    points = next(filter(None, maximums), "")
    obstacle = (
        "is graded on a scale. Give the assignment points in Moodle" if sheet.columns_named("Scale") else ""
    )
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


MOODLE = Lms("Moodle", _group_by_student, _is_header, _read_gradebook)
