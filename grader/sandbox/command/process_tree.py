"""A command's process and all that it starts: find them, measure them and kill them."""

import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from glob import glob
from pathlib import Path

import psutil

from grader.sandbox.command.jobs import FOLDER_BYTES
from grader.sandbox.meter import Meter, Usage, cpu_time_scale, has_runnable_thread

_LISTS_CHILDREN = os.path.exists(f"/proc/self/task/{os.getpid()}/children")


class ProcessTree:
    """All descendants of this process. On Linux it adopts orphans, so that none can get away."""

    def __init__(self, first: subprocess.Popen[bytes]) -> None:
        self.first = first
        self.ended = threading.Event()  # the first process has
        self.reaped_seconds = self.peak_megabytes = 0.0
        self._seen: dict[int, psutil.Process] = {}
        self._reaper = threading.Thread(target=self._reap, daemon=True)
        self._reaper.start()

    def pids(self) -> list[int]:
        """Return the members, each before its children."""
        if not _LISTS_CHILDREN:
            return [process.pid for process in psutil.Process().children(recursive=True)]
        found = [os.getpid()]
        for pid in found:  # grows as we go
            for listing in glob(f"/proc/{pid}/task/*/children"):
                with suppress(OSError):
                    found += map(int, Path(listing).read_bytes().split())
        return found[1:]

    def members(self) -> list[psutil.Process]:
        """Return the living members, with those that were seen before they lost their parent."""
        self._seen = {pid: process for pid, process in self._seen.items() if process.is_running()}
        for pid in self.pids():
            if pid not in self._seen:
                with suppress(psutil.Error):
                    self._seen[pid] = psutil.Process(pid)
        return list(self._seen.values())

    def kill(self) -> None:
        """Kill every member, and return when all are gone."""
        while True:
            if sys.platform != "win32":
                with suppress(OSError):
                    os.killpg(self.first.pid, signal.SIGKILL)
                self._reaper.join(0.01)
            if sys.platform == "linux" and not self._reaper.is_alive():
                return
            members = self.members()
            for process in members:
                with suppress(psutil.Error):
                    process.kill()
            if sys.platform == "win32":
                psutil.wait_procs(members, timeout=5)  # until then, their files cannot be deleted
            self._reaper.join(0.01)
            if not self._reaper.is_alive():
                return

    def _reap(self) -> None:
        if sys.platform == "win32":
            self.first.wait()
            self.ended.set()
            return
        with suppress(ChildProcessError):
            while True:
                pid, status, usage = os.wait4(-1, 0)
                self.reaped_seconds += usage.ru_utime + usage.ru_stime
                megabytes = usage.ru_maxrss / 2 ** (20 if sys.platform == "darwin" else 10)
                self.peak_megabytes = max(self.peak_megabytes, megabytes)
                if pid == self.first.pid:
                    self.first.returncode = os.waitstatus_to_exitcode(status)
                    self.ended.set()


class TreeMeter(Meter):
    """Adds up the time, memory and threads of a whole tree."""

    folder_bytes = FOLDER_BYTES

    def __init__(self, tree: ProcessTree, home: str, own_megabytes: int, startup_seconds: float) -> None:
        super().__init__(tree.first.pid, home, own_megabytes)
        self._tree, self._startup_seconds = tree, startup_seconds
        self._own_seconds: dict[int, float] = {}
        self._most_seconds = 0.0
        self._members: list[psutil.Process] = []
        self._count_time(0)

    @property
    def processes(self) -> int:
        return len(self._members)

    @property
    def seconds(self) -> float:
        """The CPU time that is charged, so far."""
        return max(0, max(self._most_seconds, self._tree.reaped_seconds) - self._startup_seconds)

    def _read(self) -> Usage | None:
        # Parents are read first, so that a child who is reaped meanwhile is not counted twice.
        seconds, size, threads, denied = self._tree.reaped_seconds, 0, 0, False
        self._members = self._tree.members()
        for process in self._members:
            try:
                with process.oneshot():
                    times = [each * cpu_time_scale() for each in process.cpu_times()[:4]]
                    self._own_seconds[process.pid] = sum(times[:2])
                    seconds += sum(times)
                    size += process.memory_info().rss
                    threads += process.num_threads()
            except psutil.AccessDenied:
                denied = True
            except psutil.NoSuchProcess:
                pass
        # A child that nobody waits for takes its time with it, so what was seen of each is kept too.
        self._most_seconds = max(self._most_seconds, seconds, sum(self._own_seconds.values()))
        return None if denied and not threads else Usage(self.seconds, size / 2**20, threads)

    def _is_runnable(self) -> bool:
        return any(has_runnable_thread(process.pid) for process in self._members)
