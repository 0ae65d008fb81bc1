"""Get a Result for every submission of a download: a stored one where it can, else from the pool."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from queue import SimpleQueue
from typing import NamedTuple

from grader.batch.pool import Pool
from grader.batch.store import Store
from grader.checking.grading import ungraded
from grader.results.result import Result
from grader.submissions.submission import PendingSubmission, Submission
from grader.suite.suite import Suite


class Graded(NamedTuple):
    key: str
    result: Result
    reused: bool


def grade_all(
    suite: Suite, submissions: Iterable[PendingSubmission], pool: Pool, store: Store, *, fresh: bool
) -> Iterator[Graded]:
    """In the order in which they finish. Only a few submissions are in memory at once."""
    pending: dict[Future[Result], tuple[str, Submission]] = {}
    finished: SimpleQueue[Future[Result]] = SimpleQueue()

    def collect() -> Graded:
        future = finished.get()
        key, submission = pending.pop(future)
        try:
            result = future.result()
        except Exception as fault:  # one student must not cost the others their grades
            result = ungraded(
                suite, submission, "grader-error", f"The grader failed: {type(fault).__name__}: {fault}"
            )
        store.keep(key, result)
        return Graded(key, result, reused=False)

    for each in submissions:
        submission = each.unpack()
        key = store.key_of(submission)
        if not fresh and (stored := store.reusable(key)):
            yield Graded(key, stored, reused=True)
        else:
            future = pool.submit(submission)
            pending[future] = key, submission
            future.add_done_callback(finished.put)
        while len(pending) >= pool.capacity or not finished.empty():
            yield collect()
    while pending:
        yield collect()
