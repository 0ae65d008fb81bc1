"""Blackboard's Grade Center download."""

import re
from functools import partial

from grader.lms.gradebook.export import Column, Export, Person, Table
from grader.lms.gradebook.sheet import Sheet, as_csv, plain, with_decimal_points

# `HW3 [Total Pts: 20 Score] |771204`. A calculated column has words before the number: `up to 120`.
_COLUMN = re.compile(
    r"(?P<title>.*?)\s*\[[^\[\]:]*:(?P<limit>[^\[\]\d]*)(?P<points>[\d.,]+)(?P<display>[^\[\]]*)\]\s*\|\s*\w+"
)
_TOTALS = ("total", "weighted total", "overall grade")
_NOT_POINTS = ("percentage", "letter", "text", "complete/incomplete")
_USUAL_START = ("Last Name", "First Name", "Username", "Student ID")


def is_header(cells: list[str]) -> bool:
    items = [index for index, cell in enumerate(cells) if _COLUMN.fullmatch(cell)]
    return bool(items) and ("username" in map(plain, cells) or items[0] > _USUAL_START.index("Username"))


def read(sheet: Sheet) -> Export:
    people = [person for row in range(len(sheet.rows)) if (person := _person(sheet, row)).keys]
    columns = [
        Column(index, found["title"], found["points"], _obstacle(found["display"].strip()))
        for index, title in enumerate(sheet.header)
        if (found := _COLUMN.fullmatch(title)) and not found["limit"].strip()
        if plain(found["title"]) not in _TOTALS
    ]
    return Export("Blackboard", people, columns, partial(_write, sheet), sheet.decimal_mark_of_site())


def _person(sheet: Sheet, row: int) -> Person:
    if sheet.columns_named("Username"):
        name = " ".join(sheet.cells(row, "First Name", "Last Name"))
        return Person(row, name, tuple(sheet.cells(row, "Username", "Student ID")))
    family, given, username = (cell.strip() for cell in sheet.rows[row][:3])  # the titles are translated
    return Person(row, f"{given} {family}".strip(), (username,) if username else ())


def _obstacle(display: str) -> str:
    return f"is shown as {display}. Set its primary display to Score" if plain(display) in _NOT_POINTS else ""


def _write(sheet: Sheet, table: Table, _: Column) -> bytes:
    return as_csv(with_decimal_points(table) if sheet.delimiter == ";" else table, quote_all=True)
