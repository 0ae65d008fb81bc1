"""Make one Submission of a student's attempts: the newest that holds code, and what it needs of the others.

Some systems list every upload as an attempt, also a write-up or a forgotten helper on its own.
"""

import posixpath
from collections.abc import Collection, Sequence

from msgspec.structs import replace

from grader.submissions import names
from grader.submissions.import_scan import files_in_use
from grader.submissions.submission import Attempt, Submission
from grader.text import counted

_MOST_READ = 20


def latest_work(attempts: Sequence[Attempt], helpers: Collection[str] = ()) -> tuple[Submission, Attempt]:
    """Return the work, and the newest attempt that is part of it. `attempts` has the newest first.

    `helpers` are the names of the starter's files other than the module.
    """
    uploads = [attempt.unpack() for attempt in attempts[:_MOST_READ]]
    if len(uploads) == 1:
        return uploads[0], attempts[0]
    with_code = [index for index, upload in enumerate(uploads) if _holds_code(upload)] or [0]
    main = next(
        (index for index in with_code if not _only_helps(uploads[index], uploads[index + 1 :], helpers)),
        with_code[0],
    )
    files, taken = _with_needed_files(uploads, main, helpers)
    notes = [
        f"Took {names.listing(paths)} from the attempt of {attempts[index].label}."
        for index, paths in taken.items()
    ]
    notes += [
        f"Left out a newer attempt ({attempts[index].label}). {uploads[index].problem}".strip()
        for index in range(main)
        if index not in taken
    ]
    which = f"the newest attempt{' that holds the work' if main else ''} ({attempts[main].label})"
    earlier = [attempt.label for index, attempt in enumerate(attempts) if index > main and index not in taken]
    left_out = f"; left out {counted(len(earlier), 'earlier attempt')} ({names.listing(earlier)})"
    notes = [f"Graded {which}{left_out if earlier else ''}.", *notes, *uploads[main].notes]
    return replace(uploads[main], files=files, notes=tuple(notes)), attempts[min([main, *taken])]


def _holds_code(upload: Submission) -> bool:
    return bool(upload.module) or not all(map(names.is_unrunnable, upload.candidates))


def _only_helps(upload: Submission, earlier: list[Submission], helpers: Collection[str]) -> bool:
    """Return whether all of its code is a helper of the starter's, or of an earlier upload's module."""
    known = set(helpers)
    for other in earlier:
        if other.module:
            used = files_in_use({**upload.files_by_own_name, **other.files}, [other.module])
            known.update(posixpath.basename(path) for path in used[1:])
    return bool(upload.candidates) and all(posixpath.basename(path) in known for path in upload.candidates)


def _with_needed_files(
    uploads: list[Submission], main: int, helpers: Collection[str]
) -> tuple[dict[str, bytes], dict[int, list[str]]]:
    """Return the main upload's files with the newest version of each that it uses, and whence those came."""
    module, own = uploads[main].module, uploads[main].files
    if not own:
        return own, {}
    places = {posixpath.basename(path): path for path in own}
    newest: dict[str, tuple[int, bytes]] = {}
    for index, upload in enumerate(uploads):
        for path, data in (own if index == main else upload.files_by_own_name).items():
            is_module = path == upload.module and not upload.candidates
            if index == main:
                newest.setdefault(path, (index, data))
            elif not is_module:
                beside = posixpath.join(posixpath.dirname(module or ""), path)
                newest.setdefault(places.get(posixpath.basename(path), beside), (index, data))
    start = [path for path in newest if path == module or posixpath.basename(path) in helpers]
    files, taken = dict(own), dict[int, list[str]]()
    for path in files_in_use({path: data for path, (_, data) in newest.items()}, start):
        index, data = newest[path]
        is_blocked = any(folder in files for folder in names.ancestors(path)) or any(
            other.startswith(f"{path}/") for other in files
        )
        if files.get(path) != data and not is_blocked:
            files[path] = data
            taken.setdefault(index, []).append(path)
    return files, taken
