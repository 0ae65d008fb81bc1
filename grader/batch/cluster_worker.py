"""What runs on each worker of a cluster: the same pool that grades a class on one machine."""

import threading
from typing import NamedTuple

import msgspec

from grader.batch.pool import LocalPool
from grader.errors import GraderError
from grader.fingerprint import fingerprint
from grader.submissions.submission import Submission
from grader.suite.suite import Suite

_MOST_THREADS = 256  # Dask decides how many run at once, and only those are ever started

# A task is a plain function, so this is the only place to keep servers warm between submissions.
_pools: dict[str, LocalPool] = {}
_pools_lock = threading.Lock()


class Job(NamedTuple):
    id: str
    fingerprint: str
    not_enforced: tuple[str, ...]


def not_enforced(suite: bytes) -> tuple[str, ...]:
    return LocalPool(msgspec.json.decode(suite, type=Suite), jobs=1).not_enforced


def grade(job: Job, suite: bytes, submission: bytes) -> bytes:
    with _pools_lock:
        if job.id not in _pools:
            _pools[job.id] = _pool_for(job, suite)
        pool = _pools[job.id]
    return msgspec.json.encode(pool.submit(msgspec.msgpack.decode(submission, type=Submission)).result())


def release(job_id: str) -> None:
    with _pools_lock:
        pool = _pools.pop(job_id, None)
    if pool:
        pool.close()


def _pool_for(job: Job, suite: bytes) -> LocalPool:
    """A worker that joined late was not in the survey."""
    if job.fingerprint != fingerprint():
        raise GraderError(f"a worker has grader {fingerprint()}, not {job.fingerprint}")
    pool = LocalPool(msgspec.json.decode(suite, type=Suite), jobs=_MOST_THREADS)
    if gaps := set(pool.not_enforced) - set(job.not_enforced):
        raise GraderError(f"a worker's sandbox does not enforce: {', '.join(sorted(gaps))}")
    return pool
