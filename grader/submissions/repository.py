"""Read the commits of a clone, without changing it or running anything that it configures.

Only git's plumbing is used, on objects alone: with no index, work tree or transport, git has no occasion to
run a hook, a filter or any other program.
"""

import os
import subprocess
from collections.abc import Sequence
from datetime import datetime, timezone
from functools import partial
from glob import escape, glob

from grader.errors import GraderError, InputError
from grader.submissions import limits
from grader.submissions.archives import tree_of
from grader.submissions.submission import Attempt, Student, Submission
from grader.submissions.tree import File, Folder, SpecialFile, Unusable
from grader.submissions.unpacking import unpack

_MOST_COMMITS = 20_000
_LAST_TIME = 2**34  # a commit may claim any date, and Python's end sooner
_SETTINGS = {
    "GIT_CONFIG_NOSYSTEM": "1",
    "GIT_CONFIG_GLOBAL": os.devnull,
    "GIT_NO_REPLACE_OBJECTS": "1",
    # A partial clone would fetch what it lacks, through a program that it names.
    "GIT_NO_LAZY_FETCH": "1",
    "GIT_ALLOW_PROTOCOL": "none",
}


def repository_in(folder: str) -> str | None:
    """Return the `.git` of a student's folder, or of the only clone in it."""
    found = (glob(os.path.join(escape(folder), pattern)) for pattern in (".git", "*/.git")) if folder else ()
    return next((paths[0] for paths in found if len(paths) == 1), None)


def commits_of(repository: str, student: Student, wanted: Sequence[str]) -> list[Attempt]:
    """Return the commits of the branch that is checked out, by first parent, the newest first."""
    options = ("--first-parent", "--timestamp", f"--max-count={_MOST_COMMITS}", "--ignore-missing")
    lines = _git(repository, "rev-list", *options, "HEAD", "--").decode().splitlines()
    return [
        Attempt(
            partial(_unpack, repository, commit, student, wanted),
            commit[:7],
            datetime.fromtimestamp(min(int(seconds), _LAST_TIME), timezone.utc),
        )
        for seconds, commit in map(str.split, lines)
    ]


def is_shallow(repository: str) -> bool:
    return _git(repository, "rev-parse", "--is-shallow-repository").strip() == b"true"


def _unpack(repository: str, commit: str, student: Student, wanted: Sequence[str]) -> Submission:
    return unpack(student, Folder("", lambda: _tree_of(repository, commit).children()), wanted)


def _tree_of(repository: str, commit: str) -> Folder:
    members: list[File | SpecialFile] = []
    for entry in _git(repository, "ls-tree", "-r", "-l", "-z", "--full-tree", commit).split(b"\0")[:-1]:
        details, _, path = entry.decode(errors="replace").partition("\t")
        mode, kind, blob, size = details.split()
        if kind != "blob" or mode == "120000":
            members.append(SpecialFile(path, "a symbolic link" if kind == "blob" else "a submodule"))
        elif size.isdecimal():
            read = partial(_git, repository, "cat-file", "blob", blob, most=int(size))
            members.append(File(path, int(size), read))
        else:
            raise GraderError(f"{repository} lacks {path} of commit {commit[:7]}. Clone it again, in full.")
    return tree_of(members)


def _git(repository: str, *arguments: str, most: int = limits.ZIP_INDEX_BYTES) -> bytes:
    """Return what git prints, which may be `most` bytes."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    try:
        process = subprocess.Popen(
            ["git", "--no-pager", f"--git-dir={os.path.abspath(repository)}", *arguments],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=environment | _SETTINGS,
        )
    except FileNotFoundError:
        raise InputError("--at-deadline needs git. Install it, and put it on the PATH.") from None
    with process:
        assert process.stdout
        output = process.stdout.read(most + 1)
        if len(output) > most:
            process.kill()
            raise Unusable("the commit lists too many files")
    if process.returncode:
        raise GraderError(f"git cannot read {repository}. Clone it again, in full.")
    return output
