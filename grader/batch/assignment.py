"""All that is done for one student of a class: unpack, grade, apply the policy, and write the pages."""

import threading
from collections.abc import Mapping
from concurrent.futures import CancelledError
from dataclasses import dataclass
from pathlib import Path

import msgspec

from grader.batch.class_list import ClassList, Entry
from grader.batch.pool import Pool
from grader.batch.store import Store
from grader.checking.grading import ungraded
from grader.errors import FileInUse, InputError
from grader.policy.course import Course, Remarks
from grader.reports.html.feedback import FeedbackPages
from grader.reports.html.packing import Packer
from grader.results.result import Result
from grader.submissions.notebooks import by_cell
from grader.submissions.starter_files import with_starter
from grader.submissions.submission import PendingSubmission, Submission
from grader.suite.suite import Suite

SOLUTION_ID = "solution/"  # no student has a slash
_PUBLISHING = threading.Lock()  # or each thread would compile the templates and the lexer for itself


class Final(msgspec.Struct):
    """A student's grade."""

    result: Result
    packed: str  # their line of report.html


class Graded(msgspec.Struct):
    """What the class's files need to know of one submission."""

    key: str  # in the store
    result: Result  # before the course's policy
    reused: bool
    file_names: list[str]
    handed_in: Entry | None = None  # in this download, though other work may count instead
    finals: list[Final] = []  # for each student for whom it counts
    remarks: Remarks = msgspec.field(default_factory=Remarks)
    in_use: list[str] = []  # a complaint for each page that could not be replaced


@dataclass(frozen=True, kw_only=True)
class Assignment:
    """What every job of a run is given. Grading changes none of it, so a job may have a copy or share it."""

    suite: Suite
    solution: Submission | None  # the exercise's own, which is graded as SOLUTION_ID
    source: Path
    origin: str  # the source's name in the class list
    layout: str
    class_list: ClassList
    course: Course
    store: Store
    pages: FeedbackPages
    packer: Packer
    fresh: bool
    at_deadline: bool

    def grade(self, student: str, download: Mapping[str, PendingSubmission], pool: Pool) -> Graded:
        """Grade the work that counts for a student: that in the download, or what another one brought."""
        if self.solution and student == SOLUTION_ID:
            return self._judged(self.store.add(self.solution), self.solution, pool)
        course, handed_in = self.course.without_remarks(), None
        if student in download:
            work, receipt = course.work_of(download[student], self.layout, self.at_deadline)
            handed_in = Entry(self.store.add(work), receipt)
        if handed_in and self.class_list.would_count(self.origin, student, handed_in):
            entry = handed_in
        else:
            entry, work = self._kept_work(student)

        graded = self._judged(entry.key, work, pool)
        graded.handed_in, graded.remarks = handed_in, course.remarks
        with _PUBLISHING:
            files = _own_files(work, self.suite)
            for result in course.final(graded.result, work, entry.receipt):
                graded.finals.append(Final(result, self.packer.line(result, files)))
                try:
                    self.pages.write(result)
                except FileInUse as error:
                    graded.in_use.append(str(error))
        return graded

    def _kept_work(self, student: str) -> tuple[Entry, Submission]:
        entry = self.class_list.entry_of(student)
        if not (work := self.store.submission(entry.key)):
            raise InputError(
                f"The work of {student}, graded here from {self.class_list.chosen[student]}, is no longer"
                " stored. Grade that again first, or choose another folder with -o."
            )
        return entry, work

    def _judged(self, key: str, work: Submission, pool: Pool) -> Graded:
        """Return the stored result where there is one, and else a new one from the pool."""
        if not self.fresh and (stored := self.store.reusable(key)):
            return Graded(key, stored, reused=True, file_names=list(work.files))
        future = pool.submit(work)
        try:
            result = future.result()
        except CancelledError:
            raise
        except Exception as fault:  # one student must not cost the others their grades
            problem = f"The grader failed: {type(fault).__name__}: {fault}"
            result = ungraded(self.suite, work, "grader-error", problem)
        self.store.keep(key, result)
        return Graded(key, result, reused=False, file_names=list(work.files))


def _own_files(submission: Submission, suite: Suite) -> dict[str, bytes]:
    """Return the files as they were graded, without the starter's."""
    graded = with_starter(submission, suite)
    return by_cell({path: data for path, data in graded.files.items() if path not in graded.lent})
