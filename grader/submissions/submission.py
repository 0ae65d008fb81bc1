"""A student's work as plain data, ready to travel to a worker or to another machine."""

from collections.abc import Callable
from dataclasses import dataclass

import msgspec


class Student(msgspec.Struct, frozen=True):
    id: str  # the folder or file name, or the LMS's user id; unique in a class
    name: str = ""
    late: bool = False
    aliases: tuple[str, ...] = ()  # what else a gradebook may call them: email, username, student number


class Submission(msgspec.Struct, frozen=True):
    student: Student
    files: dict[str, bytes] = {}  # by relative POSIX path; source code is UTF-8
    module: str | None = None  # the key in `files` to import; None when nothing can be graded
    problem: str = ""  # why `module` is None
    notes: tuple[str, ...] = ()  # what was guessed or left out
    candidates: tuple[str, ...] = ()  # where no file has the module's name: those that might be it
    lent: tuple[str, ...] = ()  # the keys in `files` that are the starter's, and were not handed in


@dataclass(frozen=True)
class PendingSubmission:
    """One student's part of a download, read only when its turn comes."""

    student: Student
    unpack: Callable[[], Submission]


@dataclass(frozen=True)
class Download:
    layout: str  # such as `Canvas` or `folders`
    submissions: tuple[PendingSubmission, ...]
    strays: tuple[str, ...] = ()  # files that belong to nobody, each with the reason
