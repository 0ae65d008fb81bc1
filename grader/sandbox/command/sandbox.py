"""A private folder and a supervisor, with which one confined command after another is run."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import closing, suppress
from functools import cache
from glob import escape, glob
from pathlib import Path

import msgspec

from grader.errors import GraderError, InputError
from grader.hosts.command import tools
from grader.hosts.python.host import PYTHON
from grader.sandbox.command.folder import Folder
from grader.sandbox.command.jobs import Finished, Job
from grader.sandbox.inside import scratch
from grader.sandbox.inside.confinement import Plan
from grader.sandbox.launchers import IMPORT_ROOT, last_error_line
from grader.sandbox.meter import Allowance
from grader.sandbox.protections import detect
from grader.sandbox.sandbox import OUR_FOLDERS, SPARE_MEGABYTES, Cancelled, never_readable, unprivileged_user
from grader.text import one_line

BUILD_MEGABYTES = 2048
MAX_PROCESSES = 64
MAX_BUILD_PROCESSES = 128  # `make -j` starts three for each file

_BOOT = (
    "import sys; sys.path[:] = sys.argv[2:];"
    " from grader.sandbox.command.supervisor import main; main(sys.argv[1])"
)


class CommandSandbox:
    def __init__(self, tool_names: Sequence[str], megabytes: int, *, closed: Iterable[Path] = ()) -> None:
        protections = detect()
        readable = tools.readable_paths(tool_names)
        needed = (*PYTHON.runtime().libraries, *filter(None, map(tools.find, tool_names)))
        self.home = os.path.realpath(tempfile.mkdtemp(prefix="grader-"))
        user = unprivileged_user(protections, (*needed, os.path.dirname(self.home)))
        self.folder = Folder(self.home, user)
        self._cancelled = False
        plan = Plan(
            home=self.home,
            libraries=readable,
            closed=_closed_paths(readable, closed),
            import_path=[],
            command=[],
            is_tree=True,
            address_space=(max(megabytes, BUILD_MEGABYTES) + SPARE_MEGABYTES) * 2**20,
            landlock=protections.landlock,
            seccomp=protections.seccomp,
            user=user,
        )
        import_path = [
            IMPORT_ROOT,
            *(path for path in sys.path if os.path.isabs(path) and path != os.getcwd()),
        ]
        try:
            self._supervisor = subprocess.Popen(
                [
                    sys.executable,
                    "-I",
                    "-S",
                    "-X",
                    "utf8",
                    "-c",
                    _BOOT,
                    json.dumps(plan, ensure_ascii=False),
                    *import_path,
                ],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                cwd=Path(self.home).anchor,
                env=tools.environment(self.home),
                start_new_session=True,  # Ctrl-C is for the grader, which then ends it in good order
            )
        except BaseException:
            scratch.remove(self.home)
            raise

    def run(self, job: Job) -> Finished:
        assert self._supervisor.stdin and self._supervisor.stdout
        with suppress(OSError, ValueError):  # it has ended, or was told to
            self._supervisor.stdin.write(msgspec.json.encode(job) + b"\n")
            self._supervisor.stdin.flush()
        line = self._supervisor.stdout.readline()
        if self._cancelled:
            raise Cancelled
        if not line:
            raise GraderError(f"the supervisor of commands ended: {last_error_line(self._supervisor)}")
        return msgspec.json.decode(line, type=Finished)

    def cancel(self) -> None:
        """Make the supervisor kill what is running, and end. Any thread may call this."""
        assert self._supervisor.stdin
        self._cancelled = True
        with suppress(OSError):
            self._supervisor.stdin.close()

    def close(self) -> None:
        self.cancel()
        with self._supervisor:
            pass  # leaving closes its pipes, and waits for it
        scratch.remove(self.home)


def _closed_paths(readable: Sequence[str], closed: Iterable[Path]) -> list[str]:
    """Add the exercise's whole folder, the cache, other sandboxes, and any other copy of this project."""
    paths = [path.absolute().parent if path.is_file() else path for path in closed]
    paths += map(Path, filter(None, (tempfile.gettempdir(), os.environ.get("GRADER_CACHE"))))
    packages = [
        folder
        for path in readable
        for pattern in (
            "python3*/*-packages",
            "*/lib/python3*/*-packages",
            "*/envs/*/lib/python3*/*-packages",
        )
        for folder in glob(os.path.join(escape(path), pattern))
        if os.path.isdir(os.path.join(folder, "grader"))
    ]
    return [
        *never_readable(paths),
        *(os.path.join(folder, name) for folder in packages for name in OUR_FOLDERS),
    ]


@cache
def check_tools(names: tuple[str, ...]) -> None:
    """Raise InputError unless these programs are installed, and the known ones start when confined."""
    tools.require(names)
    if not (known := [name for name in names if name in tools.TOOLS and tools.TOOLS[name].version_flag]):
        return
    with closing(CommandSandbox(names, BUILD_MEGABYTES)) as sandbox:
        sandbox.folder.fill({})
        for name in known:
            words = (name, tools.TOOLS[name].version_flag)
            done = sandbox.run(Job(words, "", Allowance(60, 60, BUILD_MEGABYTES), MAX_PROCESSES))
            if done.start_error or done.breach or done.status:
                said = tools.without_notices((done.stderr + done.stdout).decode(errors="replace"))
                cause = os.strerror(done.start_error) if done.start_error else one_line(said, 300)
                raise InputError(
                    f"`{' '.join(words)}` fails in the sandbox ({cause or f'status {done.status}'})."
                    f" If it works outside, name the folders that it must read in {tools.READ_SETTING}."
                    " Nobody was graded."
                )
