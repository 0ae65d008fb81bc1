"""Choose the module of a submission again, now that the starter is known.

A file of the starter's is a helper, and not the module under another name. A stub is never graded in place
of the student's work.
"""

import posixpath
import re
from collections.abc import Mapping

from msgspec.structs import replace

from grader.hosts.registry import host_of
from grader.submissions import names, notebooks
from grader.submissions.finding import could_be, is_set_aside, is_spelling_of
from grader.submissions.import_scan import files_in_use
from grader.submissions.python_script import main_script
from grader.submissions.submission import Submission
from grader.suite.suite import Suite

_WORD = re.compile(rb"[\w?!*-]+")
_DEFINITION = re.compile(rb"^(?:def |class |\(define \(?)([\w?!*-]+)", re.MULTILINE)


def stub_of(suite: Suite) -> str | None:
    """Return the path of the module in the starter, if it is there."""
    paths = (path for path in suite.starter if posixpath.basename(path) == posixpath.basename(suite.module))
    return min(paths, key=lambda path: path.count("/"), default=None)


def with_module_chosen(submission: Submission, suite: Suite) -> Submission:
    """Return the submission with the best module: its own, the starter's, or none."""
    starter, stub = suite.starter, stub_of(suite)
    module = submission.module
    is_stub = bool(module and stub and _is_same_text(submission.files[module], starter[stub]))
    if module and not (submission.candidates or is_stub):
        return submission
    files = submission.files_by_own_name
    helpers = _helpers(files, {path: data for path, data in starter.items() if path != stub})
    imported = files_in_use(starter, [stub]) if stub else []
    changed = [
        path
        for path, given in helpers.items()
        if given in imported and not _is_same_text(files[path], starter[given])
    ]
    if is_stub and changed:
        return submission
    others = submission.candidates or [
        path for path in files if path != module and could_be(path, suite.module)
    ]
    needed = files_in_use(files, changed)
    others = [path for path in others if path not in helpers and path not in needed]
    code = [path for path in others if path in files and names.is_of_wanted_kind(path, [suite.module])]
    likely = [path for path in code if _may_be_module(files[path], suite)]
    if is_stub:  # a file that imports the stub only tries it out
        likely = [path for path in likely if module not in files_in_use(files, [path])]
    likely = [path for path in likely if not notebooks.is_notebook(path)] or likely
    if suite.command and "{module}" in suite.command.run and (script := main_script(files, None)) in likely:
        likely = [script]
    if len(likely) == 1:
        return _taking(submission, likely[0], suite)
    if is_stub:
        return _noting_other_work(submission, likely, suite)
    if stub and changed and not likely and code == others:
        return _lending(replace(submission, files=files), suite, stub, changed[0], helpers[changed[0]])
    if len(code) == 1:
        return _taking(submission, code[0], suite)
    if module and not code:
        problem = f"There is no {suite.module}, only {names.listing(files)}."
        return replace(submission, module=None, problem=problem, notes=_other_notes(submission, suite))
    return submission


def _is_same_text(one: bytes, other: bytes) -> bool:
    return one.split() == other.split()


def _helpers(files: Mapping[str, bytes], starter: Mapping[str, bytes]) -> dict[str, str]:
    """Return, for each file that is a version of one of the starter's, the path of that one."""
    return {
        path: given
        for given in starter
        for path in files
        if not is_set_aside(path) and is_spelling_of(posixpath.basename(path), posixpath.basename(given))
    }


def _may_be_module(source: bytes, suite: Suite) -> bool:
    """Return whether the source names an entry, or anything else that the starter's module defines."""
    if suite.command or suite.driver:
        return True
    stub = stub_of(suite)
    entries = {spelling.encode() for entry in suite.entries for spelling in (entry, entry.replace("_", "-"))}
    marks = {*entries, b"eval", *_DEFINITION.findall(suite.starter[stub] if stub else b"")}
    return not marks.isdisjoint([*_WORD.findall(source), *re.findall(rb"\w+", source)])


def _other_notes(submission: Submission, suite: Suite) -> tuple[str, ...]:
    """Return the notes, less those on the earlier choice of module."""
    ending = f" for {posixpath.basename(suite.module)}."
    return tuple(
        note for note in submission.notes if not (note.startswith("Took ") and note.endswith(ending))
    )


def _taking(submission: Submission, path: str, suite: Suite) -> Submission:
    if submission.module and submission.candidates[:1] == (path,):
        return submission
    files, module = submission.files_by_own_name, path
    if not names.is_module(path):
        module = posixpath.join(posixpath.dirname(path), suite.module)
        files = {**{each: data for each, data in files.items() if each != path}, module: files[path]}
    reason = (
        f", since {submission.module} is the starter's, unchanged"
        if submission.module and not submission.candidates
        else ""
    )
    earlier = (
        note
        for note in _other_notes(submission, suite)
        if not note.startswith(f"Graded {submission.module},")
    )
    notes = (*earlier, f"Took {notebooks.shown(path)} for {suite.module}{reason}.")
    return replace(submission, files=files, module=module, problem="", notes=notes, candidates=())


def _noting_other_work(submission: Submission, likely: list[str], suite: Suite) -> Submission:
    """Say where the work may be, when the module is the starter's and nothing that it imports has changed."""
    unchanged = f"{submission.module} is the starter's, unchanged"
    if likely:
        problem = f"{unchanged}, and the work could be in {names.listing(likely)}; name it {suite.module}."
        return replace(submission, module=None, problem=problem)
    stem = posixpath.splitext(suite.module)[0]
    for path, source in submission.files.items():
        name = posixpath.basename(path)
        is_twin = posixpath.splitext(name)[0] == stem and host_of(name) not in (None, host_of(suite.module))
        its_starter = replace(suite, module=name).starter.values() if is_twin else ()
        if is_twin and not any(_is_same_text(source, given) for given in its_starter):
            problem = f"{unchanged}, and the work is in {path}; grade it with --module {name}."
            return replace(submission, module=None, problem=problem)
    return submission


def _lending(submission: Submission, suite: Suite, stub: str, helper: str, given: str) -> Submission:
    """Put the starter's module where it belongs beside `helper`, the student's version of `given`."""
    if f"/{helper}".endswith(f"/{given}"):
        module = helper.removesuffix(given) + stub
    else:
        module = posixpath.join(posixpath.dirname(helper), posixpath.basename(stub))
    return replace(
        submission,
        files={**submission.files, module: suite.starter[stub]},
        module=module,
        problem="",
        notes=_other_notes(submission, suite),
        candidates=(),
        lent=(module,),
    )
