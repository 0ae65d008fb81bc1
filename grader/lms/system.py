"""What the grader needs to know of a learning management system."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from grader.lms.class_files import ClassFiles
from grader.lms.sheet import Sheet
from grader.submissions.tree import Node

Table = list[list[str]]  # the header, then the rows


@dataclass(frozen=True)
class Person:
    """A student's row in a gradebook."""

    row: int
    name: str  # the given name first
    keys: tuple[str, ...]  # username, email, student number
    number: str = ""  # the LMS's own, if its downloads use the same
    called: tuple[str, ...] = ()  # a download's number counts only under one of these names, if there are any
    group: str = ""
    is_locked: bool = False
    late: bool | None = None  # None if the file does not say
    submitted: datetime | None = None
    extension: datetime | None = None  # a deadline of their own, granted in the LMS

    @property
    def label(self) -> str:
        return labelled(self.name, self.number or next(iter(self.keys), ""))


@dataclass(frozen=True)
class Column:
    index: int
    title: str  # without the LMS's additions
    points: str  # as written; empty if the file does not say
    obstacle: str = ""  # why it cannot take points, and the cure
    doubt: str = ""  # why it may not


@dataclass(frozen=True)
class Export:
    """An exported gradebook."""

    people: list[Person]
    columns: list[Column]
    write: Callable[[Table, Column], bytes]
    decimal_mark: str = "."
    advice: Callable[[list[Decimal]], list[str]] = lambda _: []  # for the upload, given the grades written
    comments: int | None = None  # the column of comments to students
    with_comment: Callable[[str, str], str] = lambda cell, _: cell  # adds a comment to such a cell


@dataclass(frozen=True)
class Lms:
    name: str
    # Given the top of a download and the names of the wanted files. It finds no students in another's.
    group_by_student: Callable[[Sequence[Node], Sequence[str]], ClassFiles]
    is_gradebook_header: Callable[[list[str]], bool] = lambda _: False
    read_gradebook: Callable[[Sheet], Export] | None = None
    marks_late: bool = False  # its downloads mark all late work
    feedback_upload: str = ""  # where it takes a zip of feedback files
    caps_grades: bool = False  # it takes no grade above a column's maximum
    above_maximum: str = ""  # what to know about grades above it


def labelled(name: str, identifier: str) -> str:
    return f"{name} ({identifier})" if name and identifier and name != identifier else name or identifier
