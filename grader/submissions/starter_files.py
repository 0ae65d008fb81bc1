"""Lay the starter beneath a submission, so that whatever was not handed in is there."""

import posixpath
from pathlib import PurePosixPath

from msgspec.structs import replace

from grader.submissions import limits, names
from grader.submissions.finding import is_set_aside, is_spelling_of
from grader.submissions.import_scan import files_in_use, paths_quoted_in
from grader.submissions.starter_module import stub_of, with_module_chosen
from grader.submissions.submission import Submission
from grader.suite.suite import Suite

_MOST_IN_USE = 500
_WRAPPER = "submission"  # the folder into which the work moves, when it needs a file above its own


def with_starter(submission: Submission, suite: Suite) -> Submission:
    """Return the submission with every file of the starter's that it lacks, and a note for each that it uses.

    The module may change too: see `starter_module`. No file of the student's is ever replaced.
    """
    if suite.answer_files:
        return submission
    submission = with_module_chosen(submission, suite)
    if submission.module is None:
        return submission
    layout = _Layout(submission, submission.module, suite)
    layout.add_starter()
    layout.add_quoted_paths()
    return layout.submission()


class _Layout:
    """A submission's files while the starter's are added. A path may start with `../` until the end."""

    def __init__(self, submission: Submission, module: str, suite: Suite) -> None:
        self._original, self._suite, self._module = submission, suite, module
        self._files = dict(submission.files)
        self._lent = set(submission.lent)
        self._copied: dict[
            str, str
        ] = {}  # the student's versions of the starter's files, by the starter's path
        self._stub = stub_of(suite) or suite.module
        starter_folders = self._stub.split("/")[:-1]
        if (above := len(starter_folders) - len(PurePosixPath(self._folder).parts)) > 0:
            self._move_into("/".join(starter_folders[:above]))

    @property
    def _folder(self) -> str:
        """The folder that holds the module, or the package that is the module."""
        return posixpath.dirname(self._module.removesuffix("/__init__.py"))

    def add_starter(self) -> None:
        starter = {path: data for path, data in self._suite.starter.items() if path != self._stub}
        places = {path: self._places_for(path) for path in starter}
        taken = {self._module, *(place for each in places.values() for place in each)}
        in_use = self._in_use()
        spare = [path for path in self._files if path not in taken and not is_set_aside(path)]
        for path, data in starter.items():
            if any(self._is_handed_in(place) for place in places[path]):
                continue
            versions = _versions_of(path, spare, in_use)
            if len(versions) == 1 and self._add(places[path][0], self._files[versions[0]]):
                self._copied[places[path][0]] = versions[0]
            elif not versions:
                self._lent.update(place for place in places[path] if self._add(place, data))

    def add_quoted_paths(self) -> None:
        """Put a file wherever the code names one, as in `../helper.rkt`, if there is one of that name."""
        by_name, pending = self._by_name(), self._in_use()
        for path in pending:  # grows as we go
            for quoted in paths_quoted_in(path, self._files[path]):
                place = posixpath.normpath(posixpath.join(posixpath.dirname(path), quoted))
                found = by_name.get(posixpath.basename(place).lower())
                has_room = len(pending) < _MOST_IN_USE and place.count("/") <= limits.FOLDER_DEPTH
                if found and has_room and self._add(place, self._files[found]):
                    pending.append(place)
                    self._lent |= {place} if found in self._lent else set()

    def submission(self) -> Submission:
        used = self._in_use()
        lent = dict.fromkeys(posixpath.basename(path) for path in used if path in self._lent)
        moved = {self._copied[path]: path for path in used if path in self._copied}
        notes = (
            *self._original.notes,
            *(f"Took {first} for {second}." for first, second in moved.items()),
            *(f"{name} was not handed in, so the starter's was used." for name in lent),
        )
        if above := max(path.split("/").count("..") for path in self._files):
            self._move_into("/".join([_WRAPPER] * above))
        return replace(
            self._original,
            files=self._files,
            module=self._module,
            notes=tuple(dict.fromkeys(notes)),
            lent=tuple(sorted(self._lent)),
        )

    def _places_for(self, path: str) -> list[str]:
        """Return where a starter's file goes: by the module, as in the starter, and in each folder above."""
        relative = posixpath.relpath(f"/{path}", posixpath.dirname(f"/{self._stub}"))
        folders = [self._folder, *names.ancestors(self._folder), ""]
        is_repeated = not relative.startswith("../") and relative != "__init__.py"
        places = (posixpath.join(folder, relative) for folder in (folders if is_repeated else folders[:1]))
        return list(dict.fromkeys(map(posixpath.normpath, places)))

    def _is_handed_in(self, place: str) -> bool:
        """Return whether the file is there, or a Python package that stands for it."""
        package = place.removesuffix(".py") + "/"
        own = (path for path in self._files if path not in self._lent)
        return any(path == place or (path.startswith(package) and path.endswith(".py")) for path in own)

    def _in_use(self) -> list[str]:
        suite, files, start = self._suite, self._files, [self._module]
        if suite.driver:
            start.append(f"<driver>/{suite.driver.name}")
            files = {**files, start[-1]: suite.driver.source.encode()}
        if suite.command:
            words = {posixpath.basename(word) for word in (*suite.command.build, *suite.command.run)}
            words |= {"Makefile", "makefile"} if "make" in words else set()
            start += [path for path in files if posixpath.basename(path) in words]
        return [path for path in files_in_use(files, start) if path in self._files]

    def _by_name(self) -> dict[str, str]:
        """Return the one file of each name in lower case: the student's, else the starter's."""
        own: dict[str, list[str]] = {}
        for path in self._files.keys() - self._lent - {self._module}:
            if not is_set_aside(path):
                own.setdefault(posixpath.basename(path).lower(), []).append(path)
        lent = {posixpath.basename(path).lower(): path for path in sorted(self._lent - {self._module})}
        return {name: path for name, path in lent.items() if name not in own} | {
            name: paths[0] for name, paths in own.items() if len({self._files[path] for path in paths}) == 1
        }

    def _add(self, place: str, data: bytes) -> bool:
        """Add a file, unless a file or folder is in its way."""
        is_blocked = any(path in self._files for path in (place, *names.ancestors(place)))
        if is_blocked or any(path.startswith(f"{place}/") for path in self._files):
            return False
        self._files[place] = data
        return True

    def _move_into(self, folder: str) -> None:
        def moved(path: str) -> str:
            return posixpath.normpath(posixpath.join(folder, path))

        self._files = {moved(path): data for path, data in self._files.items()}
        self._lent, self._module = set(map(moved, self._lent)), moved(self._module)


def _versions_of(given: str, own: list[str], in_use: list[str]) -> list[str]:
    """Return the student's versions of a starter's file: in another folder, or named like `Env (1).py`."""
    name = posixpath.basename(given)
    same = [path for path in own if posixpath.basename(path) == name and name != "__init__.py"]
    unused = (path for path in own if path not in in_use and path.rpartition("/")[2] != "__init__.py")
    return same or [path for path in unused if is_spelling_of(posixpath.basename(path), name)]
