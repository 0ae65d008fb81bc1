"""Get a Result for every submission: a stored one where there is one, and else from the pool."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from queue import SimpleQueue
from typing import NamedTuple

from grader.batch.pool import Pool
from grader.batch.store import Store
from grader.checking.grading import ungraded
from grader.results.result import Result
from grader.submissions.submission import Submission
from grader.suite.suite import Suite


class Graded(NamedTuple):
    key: str  # in the store
    submission: Submission
    result: Result
    reused: bool


def grade_all(
    suite: Suite, submissions: Iterable[tuple[str, Submission]], pool: Pool, store: Store, *, fresh: bool
) -> Iterator[Graded]:
    """Grade each keyed submission, and yield the results as they finish. Only a few are in memory at once."""
    pending: dict[Future[Result], tuple[str, Submission]] = {}
    finished: SimpleQueue[Future[Result]] = SimpleQueue()

    def collect() -> Graded:
        future = finished.get()
        key, submission = pending.pop(future)
        try:
            result = future.result()
        except Exception as fault:  # one student must not cost the others their grades
            problem = f"The grader failed: {type(fault).__name__}: {fault}"
            result = ungraded(suite, submission, "grader-error", problem)
        store.keep(key, result)
        return Graded(key, submission, result, reused=False)

    for key, submission in submissions:
        if not fresh and (stored := store.reusable(key)):
            yield Graded(key, submission, stored, reused=True)
        else:
            future = pool.submit(submission)
            pending[future] = key, submission
            future.add_done_callback(finished.put)
        while len(pending) >= pool.capacity or not finished.empty():
            yield collect()
    while pending:
        yield collect()
