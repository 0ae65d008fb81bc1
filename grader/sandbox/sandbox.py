"""A private folder, in which one confined worker after another is started."""

import os
import stat
import sys
import tempfile
import threading
from collections.abc import Iterable, Mapping
from glob import glob
from pathlib import Path

from grader.hosts.host import Runtime, system_libraries
from grader.hosts.python.host import PYTHON
from grader.sandbox.inside import scratch
from grader.sandbox.inside.confinement import Plan
from grader.sandbox.launchers import IMPORT_ROOT, ForkServer, Launcher, PlainLauncher
from grader.sandbox.protections import Protections, detect

_NOBODY = 65534
OUR_FOLDERS = ("grader", "reference", "exercises")
# Memory in use is what counts. Address space is only a backstop, with room for stacks that lie idle.
SPARE_MEGABYTES = 2048


class Cancelled(BaseException):
    """The run was interrupted, so the work in hand is not wanted."""


class Sandbox:
    def __init__(self, runtime: Runtime, megabytes: int, *, closed: Iterable[Path] = ()) -> None:
        self.runtime = runtime
        self.cancelled = threading.Event()
        protections = detect()
        self.home = os.path.realpath(tempfile.mkdtemp(prefix="grader-"))
        self._user = unprivileged_user(protections, (*runtime.libraries, os.path.dirname(self.home)))
        host_server = runtime.fork_server if protections.landlock and protections.seccomp else ()
        plan = Plan(
            home=self.home,
            libraries=list(runtime.libraries),
            closed=never_readable(closed),
            import_path=list(runtime.import_path),
            command=list(runtime.command),
            is_tree=False,
            address_space=(megabytes + runtime.own_megabytes + SPARE_MEGABYTES) * 2**20,
            landlock=protections.landlock,
            seccomp=protections.seccomp,
            user=self._user,
        )
        try:
            self.copy_in({})
            self.launcher: Launcher = (
                ForkServer(plan, host_server) if protections.fork else PlainLauncher(plan)
            )
        except BaseException:
            scratch.remove(self.home)
            raise

    def __enter__(self) -> "Sandbox":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def copy_in(self, files: Mapping[str, bytes]) -> None:
        """Replace all that the folder holds with these files."""
        scratch.empty(self.home)
        for name, content in {**files, **self.runtime.files}.items():
            path = scratch.path_in(self.home, name)
            if "/" in name:
                os.makedirs(os.path.dirname(path), exist_ok=True)
            with open(path, "wb") as file:
                file.write(content)
        if self._user is not None:
            scratch.give_to(self._user, self.home)

    def cancel(self) -> None:
        self.cancelled.set()

    def close(self) -> None:
        self.launcher.close()
        scratch.remove(self.home)


def unprivileged_user(protections: Protections, needed: Iterable[str]) -> int | None:
    """Return the user whom root becomes where Landlock is missing, if that user can reach the libraries."""
    if sys.platform == "win32" or protections.landlock or os.geteuid() != 0:
        return None
    folders = {folder for path in needed for folder in (Path(path), *Path(path).parents) if folder.is_dir()}
    return _NOBODY if all(folder.stat().st_mode & stat.S_IXOTH for folder in folders) else None


def never_readable(closed: Iterable[Path]) -> list[str]:
    """Return `closed`, this project's folders, and other Pythons' packages, which may hold a copy of it."""
    roots = (IMPORT_ROOT, *PYTHON.runtime().import_path)
    standard = os.path.dirname(os.__file__)
    return [
        *(str(path.absolute()) for path in closed),
        *(os.path.join(root, name) for root in roots for name in OUR_FOLDERS),
        *(os.path.join(standard, name) for name in ("site-packages", "dist-packages")),
        *(path for folder in system_libraries() for path in glob(os.path.join(folder, "python3*"))),
    ]
