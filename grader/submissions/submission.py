"""A student's work as plain data, ready to travel to a worker or to another machine."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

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

    @property
    def files_by_own_name(self) -> dict[str, bytes]:
        """`files`, as they were before a lone file of another name was given the module's."""
        if not self.candidates or self.module in self.candidates:
            return self.files
        return {
            self.candidates[0] if path == self.module else path: data for path, data in self.files.items()
        }


@dataclass(frozen=True)
class Attempt:
    """One upload of a student's, read only when it is asked for."""

    unpack: Callable[[], Submission]
    label: str = ""  # as the download names it
    time: datetime | None = None  # with a zone only if the download gives one


@dataclass(frozen=True)
class PendingSubmission:
    """One student's part of a download, read only when its turn comes."""

    student: Student
    unpack: Callable[[], Submission]  # the newest attempt that holds code
    attempts: tuple[Attempt, ...] = ()  # the newest first
    location: str = ""  # their folder on disk, if they have one
    feedback_path: str = ""  # under which the LMS takes a page of feedback back, in a zip


@dataclass(frozen=True)
class Download:
    layout: str  # such as `Canvas` or `folders`
    submissions: tuple[PendingSubmission, ...]
    strays: tuple[str, ...] = ()  # files that belong to nobody, each with the reason


class Receipt(msgspec.Struct, frozen=True, omit_defaults=True):
    """How a Submission was handed in. No verdict depends on it."""

    student: Student
    layout: str
    time: datetime | None = None  # with a zone only if the download gives one
    feedback_path: str = ""
    is_unread: bool = False  # the grader could not read the work, through no fault of the student's
