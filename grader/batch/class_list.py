"""Who is in a folder of results, and which download each student's work came from.

A class may be graded in parts: the download, and later a folder with one late student.
"""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

import msgspec

from grader.batch.store import FOLDER_NAME, digest_of
from grader.files import path_as_text, write_atomically
from grader.submissions.submission import Receipt
from grader.suite.suite import Suite

_FILE_NAME = "class.json"


class Entry(msgspec.Struct, frozen=True):
    key: str  # of the submission in the store
    receipt: Receipt


class ClassList(msgspec.Struct):
    exercise: str  # the path of its file
    title: str
    digest: str  # of its Suite
    sources: dict[str, dict[str, Entry]]  # for each download, each student's submission in it
    chosen: dict[str, str]  # for each student, the download whose submission counts

    def is_continued_by(self, new: "ClassList", source: str) -> bool:
        """Whether the new run is of the same exercise, though that may have been edited, moved or renamed."""
        alike = (self.exercise == new.exercise, self.title == new.title, source in self.sources)
        return self.digest == new.digest or sum(alike) >= 2

    def would_count(self, source: str, student: str, entry: Entry) -> bool:
        """A submission counts, unless it was seen before and another download's has taken its place since."""
        known = self.sources.get(source, {}).get(student)
        return not known or known.key != entry.key or self.chosen.get(student, source) == source

    def admit(self, source: str, student: str, entry: Entry) -> None:
        if self.would_count(source, student, entry):
            self.chosen[student] = source
        self.sources.setdefault(source, {})[student] = entry

    def drop_all_but(self, source: str, students: Collection[str]) -> None:
        """Forget those who have left `source`. Their work from another download counts again."""
        known = self.sources.get(source, {})
        for student in known.keys() - set(students):
            del known[student]
            if self.chosen.get(student) == source:
                del self.chosen[student]
                if others := [other for other, held in self.sources.items() if student in held]:
                    self.chosen[student] = others[-1]

    def entry_of(self, student: str) -> Entry:
        return self.sources[self.chosen[student]][student]

    @property
    def entries(self) -> list[Entry]:
        return [entry for known in self.sources.values() for entry in known.values()]

    @property
    def keys(self) -> set[str]:
        return {entry.key for entry in self.entries}

    def save(self, output: Path) -> None:
        write_atomically(output / FOLDER_NAME / _FILE_NAME, msgspec.json.encode(self))


def new_class_list(exercise: Path, suite: Suite) -> ClassList:
    return ClassList(path_as_text(exercise.resolve()), suite.title, digest_of(suite), {}, {})


def stored_class_list(output: Path) -> ClassList | None:
    with suppress(OSError, ValueError, msgspec.DecodeError):
        return msgspec.json.decode((output / FOLDER_NAME / _FILE_NAME).read_bytes(), type=ClassList)
    return None
