"""Read one student's folder, file or archive."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from grader.errors import InputError
from grader.submissions import limits, names, notebooks
from grader.submissions.import_scan import neighbours_named_by
from grader.submissions.submission import Student, Submission
from grader.submissions.tree import File, Folder, Node, children_of, file_at, folder_at, folder_of
from grader.submissions.unpacking import unpack


def read_submission(path: Path, wanted: Sequence[str]) -> Submission:
    """Read the work at a path. If it cannot be graded it has a `problem`; a wrong path is an InputError."""
    name = os.fsencode(os.path.basename(os.path.abspath(path))).decode(errors="replace")
    if os.path.isdir(path):
        root = folder_at(str(path))
        if names.is_wanted(f"{name}.py", wanted) and os.path.isfile(path / "__init__.py"):
            package = folder_at(str(path), name)
            root = folder_of([package, *_companions(package, folder_at(str(path.absolute().parent)))])
        return unpack(Student(name or "submission"), root, wanted)
    if not os.path.isfile(path):
        cause = "is not an ordinary file" if os.path.exists(path) else "does not exist"
        raise InputError(f"{path} {cause}. Give the folder, file or zip that holds {names.listing(wanted)}.")
    file = file_at(str(path), name)
    student = Student(names.split_extension(name)[0])
    if len(wanted) == 1 and names.is_of_wanted_kind(name, wanted):
        root = folder_of([file, *_companions(file, folder_at(str(path.parent)))])
        return unpack(student, root, wanted, is_chosen=True)
    if names.ends_in(
        name, (notebooks.EXTENSION,)
    ):  # its code is read as Python, for the neighbours that it needs
        code = unpack(student, folder_of([file]), wanted).files
        parts = [File(name, len(source), partial(bytes, source)) for name, source in code.items()]
        neighbours = _companions(folder_of(parts, name), folder_at(str(path.parent)))
        return unpack(student, folder_of([file, *neighbours]), wanted)
    return unpack(student, folder_of([file]), wanted)


def _companions(file: File | Folder, folder: Folder) -> list[Node]:
    """Return those of the file's neighbours that it imports or names, directly or not."""
    neighbours = {node.name: node for node in children_of(folder) if node.name != file.name}
    found: list[Node] = [file]
    if isinstance(file, File) and not names.is_source(file.name):  # a build may need any of them
        found += [neighbours.pop(name) for name, node in list(neighbours.items()) if _may_be_built(node)]
    for node in found:  # grows as we go
        named = {name for part in (node, *children_of(node)) for name in neighbours_named_by(part)}
        found += [neighbours.pop(name) for name in sorted(named) if name in neighbours]
    return found[1:]


def _may_be_built(node: Node) -> bool:
    is_small_file = isinstance(node, File) and node.size <= limits.FILE_BYTES
    return is_small_file and not (names.is_unrunnable(node.name) or names.ends_in(node.name, names.ARCHIVES))
