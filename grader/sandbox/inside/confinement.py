"""Confine the current process with every layer that the system has."""

import os
import sys
from contextlib import suppress
from typing import TypedDict

if sys.platform != "win32":
    import resource
if sys.platform == "linux":
    from grader.sandbox.inside import landlock, libc, seccomp

MAX_FILE_BYTES, MAX_FILE_BYTES_IN_A_TREE = 16 * 2**20, 128 * 2**20
MAX_OPEN_FILES, MAX_OPEN_FILES_IN_A_TREE = 64, 1024


class Plan(TypedDict):
    """How a new process is to confine itself."""

    home: str  # holds the copy of the submission, and is the only place to write
    libraries: list[str]  # may be read
    closed: list[str]  # may not be read, even beneath a library
    import_path: list[str]  # where third-party Python packages are
    command: list[str]  # the worker to execute; empty for the Python worker, which needs no new program
    is_tree: bool  # a command, which may start processes and run what it builds; else a worker
    address_space: int  # bytes
    landlock: int  # the ABI version to use; 0 for none
    seccomp: bool
    user: int | None  # whom to become


class Confinement:
    """Prepared once, so that entering costs a forked worker only a few system calls."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._ruleset = self._filter = None
        abi, executes = plan["landlock"], bool(plan["command"])
        if abi:
            paths = plan["home"], plan["libraries"], plan["closed"]
            self._ruleset = landlock.Ruleset(abi, *paths, may_execute=executes, may_build=plan["is_tree"])
        if plan["seccomp"] and plan["is_tree"]:
            scopes_signals = abi >= landlock.SIGNALS_SINCE
            self._filter = seccomp.for_a_tree(may_link=bool(abi), may_signal=scopes_signals)
        elif plan["seccomp"]:
            self._filter = seccomp.for_a_worker(may_execute=executes)

    def enter(self, folder: str | None = None) -> None:
        """Confine this process, and all that it starts, for good."""
        self._give_up_powers(folder)
        if self._ruleset:
            self._ruleset.enter()
        if self._filter:
            seccomp.enter(self._filter)

    def hand_over(self) -> list[str]:
        """Confine this process as far as a fork server can be. Return the rest, as its arguments."""
        assert self._ruleset and self._filter
        self._give_up_powers(None)
        os.set_inheritable(self._ruleset.descriptor, True)
        as_literal = '#"' + "".join(f"\\x{byte:02x}" for byte in self._filter) + '"'
        return [str(self._ruleset.descriptor), as_literal, str(seccomp.OWN_PID)]

    def _give_up_powers(self, folder: str | None) -> None:
        os.chdir(folder or self._plan["home"])
        if sys.platform != "win32":
            self._lower_limits()
        if (user := self._plan["user"]) is not None:
            for stream in (0, 1, 2) if self._plan["is_tree"] else ():
                os.fchown(stream, user, user)  # these are its own pipes, and it may open /dev/stdin
            os.setgroups([])
            os.setgid(user)
            os.setuid(user)
        if sys.platform == "linux":
            libc.give_up_privileges()
            libc.die_with_parent()  # after setuid, which forgets it

    def _lower_limits(self) -> None:
        is_tree = self._plan["is_tree"]
        for limit, value in (
            # Java and Node reserve gigabytes of addresses. RLIMIT_DATA counts only what can be written.
            (resource.RLIMIT_DATA if is_tree else resource.RLIMIT_AS, self._plan["address_space"]),
            (resource.RLIMIT_FSIZE, MAX_FILE_BYTES_IN_A_TREE if is_tree else MAX_FILE_BYTES),
            (resource.RLIMIT_NOFILE, MAX_OPEN_FILES_IN_A_TREE if is_tree else MAX_OPEN_FILES),
            (resource.RLIMIT_CORE, 0),
        ):
            # It may be lower already, and macOS refuses some. The grader watches from outside in any case.
            with suppress(ValueError, OSError):
                resource.setrlimit(limit, (value, value))
