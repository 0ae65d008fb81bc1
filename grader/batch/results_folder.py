"""Write the folder of results: a page for each student as they finish, and the class's files at the end."""

import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

import msgspec

from grader.batch.store import FOLDER_NAME
from grader.errors import FileInUse
from grader.files import write_atomically
from grader.lms.feedback_zip import FeedbackZip, feedback_zips
from grader.reports.grades_csv import grades_csv
from grader.reports.html.feedback import FeedbackPages
from grader.reports.html.overview import write_overview
from grader.reports.html.packing import Sources
from grader.results import results_json
from grader.results.result import Result, Run
from grader.results.summary import ClassSummary
from grader.submissions.submission import Receipt


class ResultsFolder:
    """Close it when the files are written."""

    def __init__(self, path: Path, run: Run, ids: Collection[str], *, reveal: bool) -> None:
        self._path = path
        (path / "feedback").mkdir(exist_ok=True)
        self._pages = FeedbackPages(path / "feedback", run, ids, reveal=reveal)
        # Whole results wait in a file, so that a class of any size fits in memory.
        self._waiting = tempfile.TemporaryFile(dir=path / FOLDER_NAME)  # noqa: SIM115
        self._offsets: dict[str, int] = {}
        self.summary = ClassSummary(run)
        self.in_use: list[FileInUse] = []  # the files that could not be replaced

    def close(self) -> None:
        self._waiting.close()

    def add(self, result: Result) -> None:
        self._offsets[result.id] = self._waiting.tell()
        self._waiting.write(msgspec.json.encode(result) + b"\n")
        self.summary.add(result)
        with self._unless_in_use():
            self._pages.write(result)

    def finish(self, sources: Sources) -> None:
        with self._unless_in_use():
            results_json.write(self._path / results_json.FILE_NAME, self.summary.run, self._encoded())
        self.write("grades.csv", grades_csv(self.summary))
        with self._unless_in_use():
            results = (msgspec.json.decode(line, type=Result) for line in self._encoded())
            write_overview(self._path / "report.html", self.summary, results, sources=sources)
        self._pages.remove_others()

    def write_feedback_zips(self, receipts: Collection[Receipt]) -> tuple[FeedbackZip, ...]:
        """Pack the page of every student who has a score, for each LMS that takes them back."""
        scored = (student.id for student in self.summary.students if student.score is not None)
        zips = tuple(feedback_zips(receipts, {student: self._pages.path_of(student) for student in scored}))
        for each in zips:
            with self._unless_in_use():
                each.write(self._path / each.file_name)
        return zips

    def write(self, name: str, data: bytes) -> None:
        with self._unless_in_use():
            write_atomically(self._path / name, data)

    def _encoded(self) -> Iterator[bytes]:
        for student in self.summary.students:
            self._waiting.seek(self._offsets[student.id])
            yield self._waiting.readline()[:-1]

    @contextmanager
    def _unless_in_use(self) -> Iterator[None]:
        """One file that is open elsewhere must not keep the others from being written."""
        try:
            yield
        except FileInUse as error:
            self.in_use.append(error)
