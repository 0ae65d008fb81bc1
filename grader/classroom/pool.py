"""Where submissions are graded. Locally, that is a thread for each job, which only waits on its worker."""

import os
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from queue import LifoQueue
from typing import Protocol

from grader.judge.grading import Examiner, not_enforced_for
from grader.results.records import Result
from grader.sandbox.runtimes import runtime_for
from grader.seams.lazy import WITH_REFERENCE
from grader.submissions.records import Submission
from grader.suite.records import Suite


class Pool(Protocol):
    capacity: int  # how many submissions to have in hand
    not_enforced: tuple[str, ...]

    def submit(self, submission: Submission) -> Future[Result]: ...

    def close(self) -> None:
        """Gives up whatever is unfinished."""


class LocalPool:
    def __init__(self, suite: Suite, *, jobs: int | None = None, closed: Iterable[Path] = ()) -> None:
        runtime_for(suite.module)  # if Racket is missing, that is said once, before anyone is graded
        jobs = jobs or usable_cores()
        self.capacity = 8 * jobs
        self.not_enforced = not_enforced_for(suite)
        self._threads = ThreadPoolExecutor(jobs)
        self._examiners = [Examiner(suite, seams=WITH_REFERENCE, closed=closed) for _ in range(jobs)]
        self._idle: LifoQueue[Examiner] = LifoQueue()
        for examiner in self._examiners:
            self._idle.put(examiner)

    def submit(self, submission: Submission) -> Future[Result]:
        return self._threads.submit(self._grade, submission)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for examiner in self._examiners:
            examiner.abandon()
        self._threads.shutdown()
        for examiner in self._examiners:
            examiner.close()

    def _grade(self, submission: Submission) -> Result:
        examiner = self._idle.get()
        try:
            return examiner.grade(submission)
        finally:
            self._idle.put(examiner)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
