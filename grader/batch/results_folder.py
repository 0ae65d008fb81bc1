"""Write the folder of results: a page for each student as they finish, and the class's files at the end."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from grader.batch.scheduling import Graded
from grader.batch.store import Store
from grader.errors import FileInUse
from grader.files import write_atomically
from grader.reports.grades_csv import grades_csv
from grader.reports.html.feedback import FeedbackPages
from grader.reports.html.overview import write_overview
from grader.results import results_json
from grader.results.result import Run
from grader.results.summary import ClassSummary


class ResultsFolder:
    def __init__(self, path: Path, store: Store, run: Run, ids: Collection[str], *, reveal: bool) -> None:
        self._path, self._store = path, store
        (path / "feedback").mkdir(exist_ok=True)
        self._pages = FeedbackPages(path / "feedback", run, ids, reveal=reveal)
        self._keys: dict[str, str] = {}
        self.summary = ClassSummary(run)
        self.reused = 0
        self.in_use: list[FileInUse] = []  # the files that could not be replaced

    def add(self, graded: Graded) -> None:
        self._keys[graded.result.id] = graded.key
        self.reused += graded.reused
        self.summary.add(graded.result)
        with self._unless_in_use():
            self._pages.write(graded.result)

    def finish(self) -> None:
        keys = [self._keys[student.id] for student in self.summary.students]
        with self._unless_in_use():
            results_json.write(
                self._path / results_json.FILE_NAME, self.summary.run, map(self._store.encoded, keys)
            )
        self.write("grades.csv", grades_csv(self.summary))
        with self._unless_in_use():
            write_overview(self._path / "report.html", self.summary, map(self._store.result, keys))
        self._pages.remove_others()

    def write(self, name: str, data: bytes) -> None:
        with self._unless_in_use():
            write_atomically(self._path / name, data)

    @contextmanager
    def _unless_in_use(self) -> Iterator[None]:
        """One file that is open elsewhere must not keep the others from being written."""
        try:
            yield
        except FileInUse as error:
            self.in_use.append(error)
