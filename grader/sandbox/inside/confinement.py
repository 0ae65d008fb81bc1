"""Confine the current process with every layer that the system has."""

import os
import sys
from contextlib import suppress
from typing import TypedDict

if sys.platform != "win32":
    import resource
if sys.platform == "linux":
    from grader.sandbox.inside import landlock, libc, seccomp

MAX_FILE_BYTES = 16 * 2**20
MAX_OPEN_FILES = 64


class Plan(TypedDict):
    """How a new process is to confine itself."""

    home: str  # holds the copy of the submission, and is the only place to write
    libraries: list[str]  # may be read
    closed: list[str]  # may not be read, even beneath a library
    import_path: list[str]  # where third-party Python packages are
    command: list[str]  # the worker to execute; empty for the Python worker, which needs no new program
    address_space: int  # bytes
    landlock: int  # the ABI version to use; 0 for none
    seccomp: bool
    user: int | None  # whom to become


class Confinement:
    """Prepared once, so that entering costs a forked worker only a few system calls."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._ruleset = None
        if abi := plan["landlock"]:
            self._ruleset = landlock.Ruleset(
                abi, plan["home"], plan["libraries"], plan["closed"], may_execute=bool(plan["command"])
            )
        self._filter = seccomp.compiled(may_execute=bool(plan["command"])) if plan["seccomp"] else None

    def enter(self) -> None:
        os.chdir(self._plan["home"])
        if sys.platform != "win32":
            self._lower_limits()
        if (user := self._plan["user"]) is not None:
            os.setgroups([])
            os.setgid(user)
            os.setuid(user)
        if sys.platform == "linux":
            libc.give_up_privileges()
            libc.die_with_parent()  # after setuid, which forgets it
        if self._ruleset:
            self._ruleset.enter()
        if self._filter:
            seccomp.enter(self._filter)

    def _lower_limits(self) -> None:
        for limit, value in (
            (resource.RLIMIT_AS, self._plan["address_space"]),
            (resource.RLIMIT_FSIZE, MAX_FILE_BYTES),
            (resource.RLIMIT_NOFILE, MAX_OPEN_FILES),
            (resource.RLIMIT_CORE, 0),
        ):
            # It may be lower already, and macOS refuses some. The grader watches from outside in any case.
            with suppress(ValueError, OSError):
                resource.setrlimit(limit, (value, value))
