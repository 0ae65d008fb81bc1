"""Grade several students at once: each job on a thread, which in a large class hands over to a process."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from queue import LifoQueue, SimpleQueue

from grader.batch.assignment import Assignment, Graded
from grader.batch.job_process import JobProcess, briefing_for
from grader.batch.pool import LocalPool, Pool
from grader.submissions.submission import Download

# Threads share one core, but a process takes as long to start as they need for about this many students.
FEWEST_FOR_PROCESSES = 48


class Jobs:
    """Closing them gives up whatever is unfinished, and closes the pool."""

    def __init__(self, assignment: Assignment, download: Download, pool: Pool) -> None:
        self._assignment, self._pool = assignment, pool
        self._download = {each.student.id: each for each in download.submissions}
        self._threads = ThreadPoolExecutor(pool.jobs)
        self._processes: list[JobProcess] = []
        if isinstance(pool, LocalPool) and len(assignment.course.students) >= FEWEST_FOR_PROCESSES:
            briefing = briefing_for(assignment, download, pool.closed)
            self._processes = [JobProcess(briefing) for _ in range(pool.jobs)]
        self._idle: LifoQueue[JobProcess] = LifoQueue()
        for process in self._processes:
            self._idle.put(process)

    def grade(self, students: Iterable[str]) -> Iterator[Graded]:
        """Yield the students as they finish. Only a few are in memory at once."""
        finished: SimpleQueue[Future[Graded]] = SimpleQueue()
        in_hand = 0
        for student in students:
            self._threads.submit(self._grade, student).add_done_callback(finished.put)
            in_hand += 1
            while in_hand > 2 * self._pool.jobs or not finished.empty():
                in_hand -= 1
                yield finished.get().result()
        for _ in range(in_hand):
            yield finished.get().result()

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._pool.close()  # first, or it would take over the students of the processes
        for process in self._processes:
            process.cancel()
        self._threads.shutdown()
        for process in self._processes:
            process.close()

    def _grade(self, student: str) -> Graded:
        """What a job's process fails to do is done in this one, where any error has its proper message."""
        return self._in_a_process(student) or self._assignment.grade(student, self._download, self._pool)

    def _in_a_process(self, student: str) -> Graded | None:
        if not self._processes:
            return None
        process = self._idle.get()
        try:
            return process.grade(student)
        finally:
            self._idle.put(process)
