"""Start one submission after another as an interpreter under test."""

from collections.abc import Iterable
from pathlib import Path

from grader.hosts.registry import host_of
from grader.sandbox.sandbox import Sandbox
from grader.sandbox.session import Session, WorkerSession
from grader.submissions.submission import Submission
from grader.suite.suite import Suite


class Runner:
    """Runs submissions as `suite` says, and keeps its sandbox warm between them.

    `closed` are paths that the submissions must not read, even where a library holds them.
    """

    def __init__(self, suite: Suite, *, closed: Iterable[Path] = ()) -> None:
        host = host_of(suite.module)
        assert host
        self._suite, self._runtime, self._closed = suite, host.runtime(), tuple(closed)
        self._sandbox: Sandbox | None = None
        self._cancelled = False

    def __enter__(self) -> "Runner":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def session(self, submission: Submission) -> Session:
        """Return a session with the submission. Entering it loads the module, or raises LoadFailure."""
        return WorkerSession(self.warm_up(), submission, self._suite)

    def warm_up(self) -> Sandbox:
        if self._sandbox is None:
            self._sandbox = Sandbox(self._runtime, self._suite.limits.memory_mb, closed=self._closed)
        if self._cancelled:
            self._sandbox.cancelled.set()
        return self._sandbox

    def cancel(self) -> None:
        """Make the running session raise Cancelled. Any thread may call this."""
        self._cancelled = True
        if sandbox := self._sandbox:
            sandbox.cancelled.set()

    def close(self) -> None:
        sandbox, self._sandbox = self._sandbox, None
        if sandbox:
            sandbox.close()
