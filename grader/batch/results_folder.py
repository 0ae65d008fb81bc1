"""The folder of results, and everything in it."""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from grader.batch.scheduling import Graded
from grader.batch.store import Store
from grader.errors import InputError
from grader.files import write_atomically
from grader.reports.grades_csv import grades_csv
from grader.reports.html.feedback import FeedbackPages
from grader.reports.html.overview import write_overview
from grader.results import results_json
from grader.results.result import Run
from grader.results.summary import ClassSummary
from grader.suite.suite import Suite


class ResultsFolder:
    def __init__(
        self, path: Path, suite: Suite, run: Run, ids: Collection[str], *, reveal: bool = False
    ) -> None:
        self._path, self._run = path, run
        self._pages = FeedbackPages(path / "feedback", run, ids, reveal=reveal)
        try:
            (path / "feedback").mkdir(parents=True, exist_ok=True)
            self.store = Store(path / ".store", suite, run)
        except (FileExistsError, NotADirectoryError, PermissionError) as error:
            raise InputError(
                f"{path} cannot hold the results: {error.strerror}. Choose another with -o."
            ) from None
        self.summary = ClassSummary(run)
        self.reused = 0
        self._keys: dict[str, str] = {}

    def add(self, graded: Graded) -> None:
        self._keys[graded.result.id] = graded.key
        self.reused += graded.reused
        self.summary.add(graded.result)
        self._pages.write(graded.result)

    def finish(self) -> None:
        students = self.summary.students
        results = (self.store.encoded(self._keys[student.id]) for student in students)
        results_json.write(self._path / results_json.FILE_NAME, self._run, results)
        write_atomically(self._path / "grades.csv", grades_csv(self.summary))
        whole = (self.store.result(self._keys[student.id]) for student in students)
        write_overview(self._path / "report.html", self.summary, whole)
        self._pages.remove_others()
        self.store.forget_all_but(set(self._keys.values()))

    def last_scores(self) -> dict[str, float | None] | None:
        """Those of the last finished run of this exercise here, by id."""
        with suppress(InputError):
            run, results = results_json.read(self._path)
            if run.exercise == self._run.exercise:
                return {result.id: result.score for result in results}
        return None
