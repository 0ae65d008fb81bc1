"""Measure a worker's time, memory and files from outside its process."""

import os
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from grader.sandbox.inside import scratch
from grader.sandbox.protocol import Stopped
from grader.text import counted

if TYPE_CHECKING:
    import psutil

MAX_THREADS = 200


@dataclass(frozen=True)
class Allowance:
    seconds: float  # of CPU time
    waiting_seconds: float  # asleep or blocked; time spent queueing for a busy processor is free
    megabytes: int

    @property
    def out_of_time(self) -> Stopped:
        return Stopped("timeout", f"was still running after {counted(self.seconds, 'second')} of CPU time")

    @property
    def out_of_memory(self) -> Stopped:
        return Stopped("memory", f"needed more than {self.megabytes} MB of memory")


class Meter:
    def __init__(self, pid: int, home: str, own_megabytes: int) -> None:
        self._pid, self._home, self._own_megabytes = pid, home, own_megabytes
        self.restart()

    def restart(self) -> None:
        """Start measuring a new program."""
        self._first_cpu: float | None = None
        self._last_cpu = self._last_clock = self._waited = 0.0

    def breach(self, allowance: Allowance) -> Stopped | None:
        """Return the limit that the worker has passed, if any. Raise ProcessLookupError if it has ended."""
        cpu, megabytes, threads = self._read()
        now = time.monotonic()
        if self._first_cpu is None:
            self._first_cpu = cpu
        elif cpu == self._last_cpu and not self._is_runnable():
            self._waited += now - self._last_clock
        self._last_cpu, self._last_clock = cpu, now

        if megabytes > allowance.megabytes + self._own_megabytes:
            return allowance.out_of_memory
        if cpu - self._first_cpu > allowance.seconds:
            return allowance.out_of_time
        if self._waited > allowance.waiting_seconds:
            waited = counted(round(allowance.waiting_seconds, 2), "second")
            return Stopped("timeout", f"slept or waited for more than {waited}")
        if threads > MAX_THREADS:
            return Stopped("memory", f"started more than {MAX_THREADS} threads")
        if scratch.overfull(self._home):
            room = f"{scratch.MAX_BYTES >> 20} MB in {scratch.MAX_ENTRIES:,} files"
            return Stopped("memory", f"wrote more than its folder holds ({room})")
        return None

    @cached_property
    def _process(self) -> "psutil.Process":
        import psutil  # a quick submission is done before the first reading

        return psutil.Process(self._pid)

    def _read(self) -> tuple[float, float, int]:
        import psutil

        with suppress(psutil.NoSuchProcess), self._process.oneshot():
            threads = self._process.num_threads()
            if self._process.status() != psutil.STATUS_ZOMBIE or threads > 1:
                return sum(self._process.cpu_times()[:2]), self._process.memory_info().rss / 2**20, threads
        raise ProcessLookupError(self._pid)

    def _is_runnable(self) -> bool:
        if sys.platform != "linux":
            return False
        with suppress(OSError):
            for thread in os.listdir(f"/proc/{self._pid}/task"):
                with open(f"/proc/{self._pid}/task/{thread}/stat", "rb") as status:
                    if status.read().rpartition(b") ")[2].startswith(b"R"):
                        return True
        return False
