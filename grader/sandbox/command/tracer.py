"""Follow every fork of a command with ptrace, which bounds its processes exactly, even for root. For Linux.

RLIMIT_NPROC is shared by all of a user's processes, and does not bind root. A seccomp listener would make
forks fail whenever a signal came while they waited for it.
"""

import ctypes
import os
import signal
import stat
from contextlib import suppress

from grader.sandbox.inside.libc import call
from grader.sandbox.meter import MAX_THREADS

_TRACE_ME, _CONTINUE, _DETACH, _SET_OPTIONS, _GET_EVENT_MESSAGE = 0, 7, 17, 0x4200, 0x4201
_FORK, _VFORK, _CLONE, _EXEC, _EXIT = 1, 2, 3, 4, 6
_KILL_IF_WE_END = 20
_OPTIONS = sum(1 << bit for bit in (_FORK, _VFORK, _CLONE, _EXEC, _EXIT, _KILL_IF_WE_END))


def ask_to_be_traced() -> None:
    """Stop at the next exec, for the thread that forked this process. Some systems forbid it."""
    with suppress(OSError):
        call("ptrace", _TRACE_ME, 0, 0, 0)


class Tracer:
    def __init__(self, first: int, home: str, most_processes: int) -> None:
        self._first, self._home, self._most_processes = first, home, most_processes
        self._processes, self._threads = {first}, set[int]()
        self._has_begun = False
        self.excess = ""  # what there were too many of, such as `64 processes`

    def resume(self, pid: int, status: int) -> None:
        """Deal with a stop that `wait` has reported. Past a bound, the process stays stopped."""
        event, number = status >> 16, os.WSTOPSIG(status)
        with suppress(OSError):  # it was killed meanwhile
            if not self._has_begun:
                self._begin()
                return
            if event in (_FORK, _VFORK, _CLONE):
                self._count_child_of(pid, is_thread=event == _CLONE)
            if event in (_FORK, _VFORK) or (event == _EXIT and pid != self._first and pid in self._processes):
                _make_executable(self._home)
            if event == _EXIT or not self.excess:
                # Every new process begins with a SIGSTOP that is meant for us.
                call("ptrace", _CONTINUE, pid, 0, 0 if event or number == signal.SIGSTOP else number)

    def _begin(self) -> None:
        self._has_begun = True
        try:
            call("ptrace", _SET_OPTIONS, self._first, 0, _OPTIONS)
        except OSError:
            call("ptrace", _DETACH, self._first, 0, 0)
        else:
            call("ptrace", _CONTINUE, self._first, 0, 0)

    def _count_child_of(self, pid: int, *, is_thread: bool) -> None:
        child = ctypes.c_ulong()
        call("ptrace", _GET_EVENT_MESSAGE, pid, 0, ctypes.addressof(child))
        tasks, most = (self._threads, MAX_THREADS) if is_thread else (self._processes, self._most_processes)
        tasks.add(child.value)
        if len(tasks) > most:
            tasks -= {task for task in tasks if not os.path.exists(f"/proc/{task}")}
        if len(tasks) > most:
            self.excess = f"{most} {'threads' if is_thread else 'processes'}"


def _make_executable(home: str) -> None:
    """Stand in for chmod, which Landlock could not keep inside the folder: a build may run what it links."""
    with suppress(OSError, RecursionError):
        for _, _, names, folder in os.fwalk(home):
            for name in names:
                with suppress(OSError):
                    if not os.lstat(name, dir_fd=folder).st_mode & stat.S_IXUSR:
                        file = os.open(name, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK, dir_fd=folder)
                        try:
                            os.fchmod(file, 0o755)
                        finally:
                            os.close(file)
