"""Answer the system calls that a command's seccomp filter passes on: fork and chmod. For Linux."""

import fcntl
import os
import select
import struct
from collections.abc import Callable
from contextlib import suppress
from errno import EAGAIN

from grader.sandbox.inside import seccomp

_RECEIVE, _SEND = 0xC0502100, 0xC0182101
_CONTINUE = 1


class Gate:
    """Lets a tree of processes grow to `most` and no further."""

    def __init__(self, listener: int, home: str, most: int, count: Callable[[], int]) -> None:
        self._listener, self._home, self._most, self._count = listener, home, most, count
        self._room = most - 1  # counting is slow, so it is done again only when this is used up
        self._wake, self._waker = os.pipe()
        self.was_full = False

    def serve(self) -> None:
        """Answer until `stop` is called. A call that is never answered fails."""
        waiting = select.poll()
        for descriptor in (self._listener, self._wake):
            waiting.register(descriptor, select.POLLIN)
        try:
            while waiting.poll() == [(self._listener, select.POLLIN)]:
                with suppress(OSError):  # the caller was killed
                    self._answer()
        finally:
            os.close(self._listener)
            os.close(self._wake)

    def stop(self) -> None:
        os.close(self._waker)

    def _answer(self) -> None:
        notice = bytearray(80)
        fcntl.ioctl(self._listener, _RECEIVE, notice)
        token, _, _, number = struct.unpack_from("QIIi", notice)
        if seccomp.is_chmod(number):
            _make_executable(self._home)
            error, flags = 0, 0
        else:
            error, flags = (0, _CONTINUE) if self._admits_another() else (-EAGAIN, 0)
        fcntl.ioctl(self._listener, _SEND, struct.pack("QqiI", token, 0, error, flags))

    def _admits_another(self) -> bool:
        if self._room <= 0 and not self.was_full:
            self._room = self._most - self._count()
            self.was_full = self._room <= 0
        self._room -= 1
        return not self.was_full


def _make_executable(home: str) -> None:
    """Stand in for a chmod, which Landlock could not keep inside the folder. A linker wants no more."""
    with suppress(RecursionError):
        for _, _, names, folder in os.fwalk(home):
            for name in names:
                with suppress(OSError):
                    file = os.open(name, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK, dir_fd=folder)
                    try:
                        os.fchmod(file, 0o755)
                    finally:
                        os.close(file)
