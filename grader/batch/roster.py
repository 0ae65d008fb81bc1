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

_FILE_NAME = "roster.json"


class Entry(msgspec.Struct, frozen=True):
    key: str  # of the submission in the store
    receipt: Receipt


class Roster(msgspec.Struct):
    exercise: str  # the path of its file
    title: str
    digest: str  # of its Suite
    sources: dict[str, dict[str, Entry]]  # for each download, each student's submission in it
    chosen: dict[str, str]  # for each student, the download whose submission counts

    def is_continued_by(self, new: "Roster", source: str) -> bool:
        """Whether the new run is of the same exercise, though that may have been edited, moved or renamed."""
        alike = (self.exercise == new.exercise, self.title == new.title, source in self.sources)
        return self.digest == new.digest or sum(alike) >= 2

    def others_than(self, source: str) -> dict[str, Entry]:
        """Return each submission that counts and came from another download."""
        return {
            student: self.sources[other][student] for student, other in self.chosen.items() if other != source
        }

    def admit(self, source: str, student: str, entry: Entry) -> bool:
        """Record a submission of `source`, and return whether it counts.

        It does, unless it was seen before and work from another download has taken its place since.
        """
        known = self.sources.setdefault(source, {})
        if student not in known or known[student].key != entry.key or student not in self.chosen:
            self.chosen[student] = source
        known[student] = entry
        return self.chosen[student] == source

    def drop_all_but(self, source: str, students: Collection[str]) -> None:
        """Forget those who have left `source`. Their work from another download counts again."""
        known = self.sources.get(source, {})
        for student in known.keys() - set(students):
            del known[student]
            if self.chosen.get(student) == source:
                del self.chosen[student]
                if others := [other for other, held in self.sources.items() if student in held]:
                    self.chosen[student] = others[-1]

    def receipt_of(self, student: str) -> Receipt:
        return self.sources[self.chosen[student]][student].receipt

    @property
    def entries(self) -> list[Entry]:
        return [entry for known in self.sources.values() for entry in known.values()]

    @property
    def keys(self) -> set[str]:
        return {entry.key for entry in self.entries}

    def save(self, output: Path) -> None:
        write_atomically(output / FOLDER_NAME / _FILE_NAME, msgspec.json.encode(self))


def new_roster(exercise: Path, suite: Suite) -> Roster:
    return Roster(path_as_text(exercise.resolve()), suite.title, digest_of(suite), {}, {})


def stored_roster(output: Path) -> Roster | None:
    with suppress(OSError, ValueError, msgspec.DecodeError):
        return msgspec.json.decode((output / FOLDER_NAME / _FILE_NAME).read_bytes(), type=Roster)
    return None
