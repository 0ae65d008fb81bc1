"""What we need to know of a gradebook, whichever LMS it comes from."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

Table = list[list[str]]  # the header, then the rows


@dataclass(frozen=True)
class Person:
    row: int
    name: str  # the given name first
    keys: tuple[str, ...]  # username, email, student number
    number: str = ""  # the LMS's own, if its downloads use the same
    called: tuple[str, ...] = ()  # a download's number counts only under one of these names, if there are any
    group: str = ""
    is_locked: bool = False

    @property
    def label(self) -> str:
        return labelled(self.name, self.number or next(iter(self.keys), ""))


@dataclass(frozen=True)
class Column:
    index: int
    title: str  # without the LMS's additions
    points: str  # as written; empty if the file does not say
    obstacle: str = ""  # why it cannot take points, and the cure


@dataclass(frozen=True)
class Export:
    lms: str
    people: list[Person]
    columns: list[Column]
    write: Callable[[Table, Column], bytes]
    decimal_mark: str = "."
    advice: Callable[[list[Decimal]], list[str]] = lambda _: []  # for the upload, given the grades written


@dataclass(frozen=True)
class Upload:
    data: bytes
    file_name: str
    lms: str
    column: str
    not_on_roster: tuple[str, ...]
    did_not_submit: tuple[str, ...]
    notes: tuple[str, ...]


def labelled(name: str, identifier: str) -> str:
    return f"{name} ({identifier})" if name and identifier and name != identifier else name or identifier
