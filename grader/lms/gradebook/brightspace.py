"""Brightspace's grade export."""

import re
from functools import partial

from grader.lms.gradebook.export import Column, Export, Person, Table
from grader.lms.gradebook.sheet import Sheet, as_csv, plain, with_decimal_points

_KEYS = ("OrgDefinedId", "Org Defined ID", "Username")
_NAMES = ("First Name", "Last Name")
_LINE_END = "End-of-Line Indicator"
_ITEM = re.compile(r"(?P<title>.+?)\s+Points\s+Grade\s*(<.*>)?", re.IGNORECASE)
_POINTS = re.compile(r"Max ?Points:\s*([\d.,]*\d)", re.IGNORECASE)


def is_header(cells: list[str]) -> bool:
    titles = set(map(plain, cells))
    has_key = not titles.isdisjoint(map(plain, _KEYS))
    return has_key and (plain(_LINE_END) in titles or any(map(_ITEM.fullmatch, cells)))


def read(sheet: Sheet) -> Export:
    people = [person for row in range(len(sheet.rows)) if (person := _person(sheet, row)).keys]
    columns = [
        Column(index, item["title"], "".join(_POINTS.findall(title)[:1]))
        for index, title in enumerate(sheet.header)
        if (item := _ITEM.fullmatch(title))
    ]
    return Export("Brightspace", people, columns, partial(_write, sheet), sheet.decimal_mark_of_site())


def _person(sheet: Sheet, row: int) -> Person:
    keys = (key.removeprefix("#") for key in sheet.cells(row, *_KEYS, "Email"))
    return Person(row, " ".join(sheet.cells(row, *_NAMES)), tuple(filter(None, keys)))


def _write(sheet: Sheet, table: Table, _: Column) -> bytes:
    """The importer wants no names or emails, and `#` at the end of every row."""
    left_out = sheet.columns_named(*_NAMES, "Email", _LINE_END, _LINE_END.replace("-", " "))
    header, *rows = ([cell for index, cell in enumerate(row) if index not in left_out] for row in table)
    if sheet.delimiter == ";":
        rows = with_decimal_points(rows)
    return as_csv([[*header, _LINE_END], *([*row, "#"] for row in rows)])
