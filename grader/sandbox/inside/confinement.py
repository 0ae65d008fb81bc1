"""Every layer that the system has, in the order in which they must be entered."""

import os
import sys
from contextlib import suppress

from grader.sandbox.inside.plan import Plan

if sys.platform != "win32":
    import resource
if sys.platform == "linux":
    from grader.sandbox.inside import landlock, libc, seccomp

MAX_FILE_BYTES = 16 * 2**20
MAX_OPEN_FILES = 64


class Confinement:
    """Prepared once, so that entering costs a forked worker only a few system calls."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._ruleset = landlock.Ruleset(plan) if plan["landlock"] else None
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
