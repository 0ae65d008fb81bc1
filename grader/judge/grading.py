"""Grading one submission: the same function on a laptop, for a class and on a cluster."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from grader import __version__
from grader.errors import GraderError
from grader.judge import scoring, writeup
from grader.judge.completing import with_given_file
from grader.judge.diagnosis import diagnose
from grader.judge.exam import Attempt, Exam, Paper, depends_on_order
from grader.results.records import Diagnosis, Result, Run, Status
from grader.sandbox.cell import Cell
from grader.sandbox.protections import detect
from grader.sandbox.runtimes import runtime_for
from grader.sandbox.session import Candidate, LoadFailure, Session
from grader.submissions.records import Submission
from grader.suite.records import Suite
from grader.text import counted

_KEEPS_STATE = (
    "Your module keeps state between calls, in a global variable or a default argument perhaps, so that one"
    " program changed the answer to another. Each was graded as if it were the first."
)


@dataclass(frozen=True)
class Seams:
    """The two jobs that need more than a Suite."""

    shrink: Callable[[Suite, Paper, Candidate], Attempt] | None = None
    run_programs: Callable[[Suite, Submission], AbstractContextManager[Candidate]] | None = None


SUITE_ONLY = Seams()


def not_enforced_for(suite: Suite) -> tuple[str, ...]:
    """A program that is handed in runs on the reference, which needs no sandbox."""
    return () if suite.answer_files else detect().not_enforced


def run_of(suite: Suite) -> Run:
    return Run(
        exercise=suite.title,
        max_score=scoring.rounded(suite.points),
        grader_version=__version__,
        not_enforced=not_enforced_for(suite),
        withheld=suite.withheld,
    )


def grade_alone(
    suite: Suite, submission: Submission, *, seams: Seams = SUITE_ONLY, fail_fast: bool = False
) -> Result:
    with Examiner(suite, seams=seams) as examiner:
        return examiner.grade(submission, fail_fast=fail_fast)


class Examiner:
    """Grades one submission after another, and keeps its server of workers warm in between."""

    def __init__(self, suite: Suite, *, seams: Seams = SUITE_ONLY, closed: Iterable[Path] = ()) -> None:
        self._suite, self._seams, self._closed = suite, seams, tuple(closed)
        self._cell: Cell | None = None
        self._abandoned = False

    def __enter__(self) -> "Examiner":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def warm_up(self) -> Cell:
        if self._cell is None:
            self._cell = Cell(
                runtime_for(self._suite.module), self._suite.limits.memory_mb, closed=self._closed
            )
        if self._abandoned:
            self._cell.abandoned.set()
        return self._cell

    def abandon(self) -> None:
        """From any thread: makes `grade` give up."""
        self._abandoned = True
        if cell := self._cell:
            cell.abandoned.set()

    def close(self) -> None:
        cell, self._cell = self._cell, None
        if cell:
            cell.close()

    def grade(self, submission: Submission, *, fail_fast: bool = False) -> Result:
        if submission.module is None:
            return ungraded(self._suite, submission, "missing", submission.problem)
        try:
            if self._suite.answer_files:
                return self._grade_programs(submission, fail_fast)
            return self._grade_interpreter(submission, fail_fast)
        except LoadFailure as failure:
            if completed := with_given_file(submission, self._suite.given, failure.outcome):
                return self.grade(completed, fail_fast=fail_fast)
            problem = writeup.load_problem(submission.module, failure.outcome)
            traceback = writeup.frames(failure.outcome.frames, submission.files)
            return ungraded(self._suite, submission, "load-error", problem, traceback=traceback)
        except (GraderError, OSError) as fault:
            self.close()
            return ungraded(self._suite, submission, "grader-error", f"The grader failed: {fault}")

    def _grade_programs(self, submission: Submission, fail_fast: bool) -> Result:
        if self._seams.run_programs is None:
            raise GraderError("these answers are programs, and there is no interpreter to run them on")
        with self._seams.run_programs(self._suite, submission) as candidate:
            return self._graded(submission, Exam(self._suite, candidate, fail_fast=fail_fast))

    def _grade_interpreter(self, submission: Submission, fail_fast: bool) -> Result:
        suite = self._suite
        scored = list(dict.fromkeys(group.entry for group in suite.groups))
        entries = list(dict.fromkeys([*scored, *(probe.entry for probe in suite.probes)]))
        with Session(self.warm_up(), submission, entries, suite.limits) as session:
            if not session.entries:
                wanted = " or ".join(f"`{entry}`" for entry in scored)
                problem = f"{submission.module} defines no function {wanted}, which takes a program's text."
                return ungraded(suite, submission, "load-error", problem)
            exam = Exam(suite, session, fail_fast=fail_fast)
            if depends_on_order(exam, session):
                session.isolating = session.keeps_state = True
                exam = Exam(suite, session, fail_fast=fail_fast)
            notes = [_KEEPS_STATE] if session.keeps_state else []
            failed = [paper for paper in exam.papers if paper.failed]
            diagnoses = diagnose(suite, session) if failed else ()
            for paper in sorted(failed, key=lambda paper: paper.case.hidden):
                if paper.case.generated and self._seams.shrink:
                    paper.attempts[-1] = self._seams.shrink(suite, paper, session)
        return self._graded(submission, exam, diagnoses, notes)

    def _graded(
        self,
        submission: Submission,
        exam: Exam,
        diagnoses: tuple[Diagnosis, ...] = (),
        notes: Sequence[str] = (),
    ) -> Result:
        verdicts = scoring.final_verdicts(exam.papers)
        score, groups = scoring.scores(self._suite, verdicts)
        hurried = (
            f'After two timeouts in "{group}", the rest of that group got a tenth of the time limit:'
            f" {counted(seconds, 'second')} each."
            for group, seconds in exam.hurried.items()
        )
        return Result(
            **heading_of(submission, *notes, *hurried),
            status="graded",
            score=score,
            groups=groups,
            diagnoses=diagnoses,
            cases=writeup.case_results(exam.papers, verdicts, submission.files),
        )


def ungraded(suite: Suite, submission: Submission, status: Status, problem: str, **details: Any) -> Result:
    cases = writeup.unattempted(suite)
    score, groups = scoring.scores(suite, [case.verdict for case in cases])
    if status != "grader-error":
        details["groups"] = groups
    return Result(
        **heading_of(submission),
        status=status,
        score=None if status == "grader-error" else score,
        problem=problem,
        cases=cases,
        **details,
    )


def heading_of(submission: Submission, *notes: str) -> dict[str, Any]:
    student = submission.student
    return {
        "id": student.id,
        "name": student.name,
        "late": student.late,
        "aliases": student.aliases,
        "module": submission.module or "",
        "notes": (*submission.notes, *notes),
    }
