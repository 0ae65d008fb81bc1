"""Canvas's gradebook export."""

import re
from functools import partial

from grader.errors import InputError
from grader.lms.gradebook.export import Column, Export, Person, Table
from grader.lms.gradebook.sheet import Sheet, as_csv, plain

_KEYS = ("SIS User ID", "SIS Login ID", "Integration ID")
_IDENTITY = ("Student", "LastName", "FirstName", "ID", *_KEYS, "Root Account", "Section")
_ASSIGNMENT = re.compile(r"(?P<title>.*?)\s*\((?P<id>\d+)\)", re.DOTALL)
_COMPUTED = re.compile(r"(Current|Final) (Score|Points|Grade)|^Override (Score|Grade|Status)$")


def is_header(cells: list[str]) -> bool:
    titles = set(map(plain, cells))
    return {"id", "section"} <= titles and not titles.isdisjoint({"student", "lastname"})


def read(sheet: Sheet) -> Export:
    delimiter = ";" if sheet.delimiter == ";" else ","
    people = [_person(sheet, row) for row in range(len(sheet.rows)) if sheet.cells(row, "ID", *_KEYS)]
    mark = "," if sheet.has_decimal_commas() else "."
    return Export("Canvas", people, _columns(sheet), partial(_write, delimiter), mark)


def _person(sheet: Sheet, row: int) -> Person:
    number = "".join(sheet.cells(row, "ID"))
    if number and not number.isdecimal():
        raise InputError(
            f"{sheet.path}, line {sheet.lines[row]}: the ID {number!r} is not a whole number; a spreadsheet "
            "may have changed it. Export the gradebook again, and give it unchanged."
        )
    family, _, given = ", ".join(sheet.cells(row, "Student", "LastName", "FirstName")).partition(",")
    return Person(row, f"{given} {family}".strip(), tuple(sheet.cells(row, *_KEYS)), number)


def _columns(sheet: Sheet) -> list[Column]:
    blank = [""] * len(sheet.header)
    points = next((row for row in sheet.rows if "points possible" in plain(" ".join(row))), blank)
    identity = sheet.columns_named(*_IDENTITY)
    others = [(index, title) for index, title in enumerate(sheet.header) if index not in identity]
    numbered = [(index, found["title"]) for index, title in others if (found := _ASSIGNMENT.fullmatch(title))]
    # Canvas also takes a bare title, as in a file made by hand.
    assignments = numbered or [(index, title) for index, title in others if not _COMPUTED.search(title)]
    return [Column(index, title, points[index]) for index, title in assignments]


def _write(delimiter: str, table: Table, column: Column) -> bytes:
    spellings = {plain(title): title for title in _IDENTITY}
    header = [spellings.get(plain(title), title) for title in table[0]]
    # The importer drops a column with a title like a total's. It goes by the id, so another title will do.
    if _COMPUTED.search(column.title) and (found := _ASSIGNMENT.fullmatch(header[column.index])):
        header[column.index] = f"Assignment ({found['id']})"
    # The importer knows the columns of identity by their position.
    rank = {title: position for position, title in enumerate(_IDENTITY)}
    order = sorted(range(len(header)), key=lambda index: rank.get(header[index], len(rank)))
    return as_csv([[row[index] for index in order] for row in (header, *table[1:])], delimiter=delimiter)
