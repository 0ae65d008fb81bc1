"""Getting a Result for every parcel of a download: from the store where it can, and else from the pool."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from queue import SimpleQueue
from typing import NamedTuple

from grader.classroom.pool import Pool
from grader.classroom.store import Store
from grader.judge.grading import ungraded
from grader.results.records import Result
from grader.submissions.records import Parcel, Submission
from grader.suite.records import Suite


class Marked(NamedTuple):
    key: str
    result: Result
    reused: bool


def mark(
    suite: Suite, parcels: Iterable[Parcel], pool: Pool, store: Store, *, fresh: bool
) -> Iterator[Marked]:
    """In the order in which they finish. Only a few submissions are in memory at once."""
    pending: dict[Future[Result], tuple[str, Submission]] = {}
    finished: SimpleQueue[Future[Result]] = SimpleQueue()

    def collect() -> Marked:
        future = finished.get()
        key, submission = pending.pop(future)
        try:
            result = future.result()
        except Exception as fault:  # one student must not cost the others their grades
            result = ungraded(
                suite, submission, "grader-error", f"The grader failed: {type(fault).__name__}: {fault}"
            )
        store.keep(key, result)
        return Marked(key, result, reused=False)

    for parcel in parcels:
        submission = parcel.unpack()
        key = store.key_of(submission)
        if not fresh and (stored := store.reusable(key)):
            yield Marked(key, stored, reused=True)
        else:
            future = pool.submit(submission)
            pending[future] = key, submission
            future.add_done_callback(finished.put)
        while len(pending) >= pool.capacity or not finished.empty():
            yield collect()
    while pending:
        yield collect()
