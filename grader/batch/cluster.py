"""Grading on Dask distributed. The Suite and each submission travel as data, so no disk is shared."""

import threading
import uuid
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from typing import Any

import msgspec

from grader.batch import cluster_worker
from grader.errors import GraderError, InputError
from grader.fingerprint import fingerprint
from grader.results.result import Result
from grader.submissions.submission import Submission
from grader.suite.suite import Suite

_CONNECT_SECONDS = 10
_FIRST_WORKER_SECONDS = 120
_SAME_VERSION = "Install this version of the grader on the scheduler and on every worker."


class ClusterPool:
    def __init__(self, suite: Suite, address: str) -> None:
        self._address = address
        self._client = _connect(address)
        try:
            encoded = msgspec.json.encode(suite)
            self.not_enforced = self._survey(encoded)
            self._job = cluster_worker.Job(uuid.uuid4().hex, fingerprint(), self.not_enforced)
            # A task, where a scattered value would be lost with the worker that held it.
            self._suite = self._client.submit(bytes, encoded, key=f"suite-{self._job.id}")
        except BaseException:
            self._client.close()
            raise
        self.jobs = max(64, 2 * sum(self._client.nthreads().values()))
        self._tasks: dict[Any, Future[Result]] = {}  # Dask drops a task that nobody holds
        self._lock = threading.Lock()

    def submit(self, submission: Submission) -> Future[Result]:
        future: Future[Result] = Future()

        def settle(task: Any) -> None:
            with suppress(InvalidStateError):  # the pool was closed
                try:
                    future.set_result(msgspec.json.decode(task.result(), type=Result))
                except BaseException as fault:  # a cancelled task must not leave the class waiting
                    future.set_exception(GraderError(f"on the cluster: {fault}"))
            self._tasks.pop(task, None)

        with self._lock:
            if self._client.status != "running":
                raise GraderError(
                    f"lost the scheduler at {self._address}. Run the same command again to go on."
                )
            encoded = msgspec.msgpack.encode(submission)
            task = self._client.submit(cluster_worker.grade, self._job, self._suite, encoded, pure=False)
            self._tasks[task] = future
        task.add_done_callback(settle)
        return future

    def close(self) -> None:
        with self._lock:
            unfinished = self._tasks.copy()
            for future in unfinished.values():
                future.cancel()
            if self._client.status == "running":
                with suppress(Exception):  # the cluster may be gone
                    self._client.cancel(list(unfinished))
                    self._client.run(cluster_worker.release, self._job.id, on_error="ignore")
            self._client.close()

    def _survey(self, suite: bytes) -> tuple[str, ...]:
        """Checks every worker before anything is graded, and gives what any of them cannot enforce."""
        try:
            self._client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(
                f"No worker joined {self._address} in {_FIRST_WORKER_SECONDS} seconds."
            ) from None
        try:
            versions = {
                "the scheduler": self._client.run_on_scheduler(fingerprint),
                **self._client.run(fingerprint),
            }
        except Exception as fault:
            raise InputError(
                f"Part of the cluster cannot import the grader ({fault}). {_SAME_VERSION}"
            ) from None
        for where, version in versions.items():
            if version != fingerprint():
                raise InputError(
                    f"{where} has grader {version}, and this is {fingerprint()}. {_SAME_VERSION}"
                )
        gaps = self._client.run(cluster_worker.not_enforced, suite)
        if exposed := [where for where, missing in gaps.items() if "network" in missing]:
            raise InputError(
                f"{exposed[0]} cannot keep student code off the network, and a scheduler runs any code that"
                " it is sent. Workers need Linux with seccomp."
            )
        return tuple(dict.fromkeys(gap for missing in gaps.values() for gap in missing))


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. In the project\'s folder: pip install ".[cluster]"'
        ) from None
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, TypeError) as fault:
        raise InputError(f"No Dask scheduler answers at {address} ({fault}). Check the address.") from None
