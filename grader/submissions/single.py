"""One student's folder, file or archive."""

import os
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from grader import text
from grader.errors import InputError
from grader.submissions import limits, names
from grader.submissions.mentions import imported_names, quoted_files
from grader.submissions.records import Student, Submission
from grader.submissions.tree import File, Folder, Node, Unusable, file_at, folder_at, folder_of
from grader.submissions.unpacking import unpack


def read_submission(path: Path, wanted: Sequence[str]) -> Submission:
    """Work that cannot be graded comes back with a `problem`; only a wrong path is an InputError."""
    name = os.fsencode(os.path.basename(os.path.abspath(path))).decode(errors="replace")
    if os.path.isdir(path):
        return unpack(Student(name or "submission"), folder_at(str(path)), wanted)
    if not os.path.isfile(path):
        cause = "is not an ordinary file" if os.path.exists(path) else "does not exist"
        raise InputError(f"{path} {cause}. Give the folder, file or zip that holds {names.listing(wanted)}.")
    file = file_at(str(path), name)
    student = Student(names.split_extension(name)[0])
    if len(wanted) == 1 and names.is_of_wanted_kind(name, wanted):
        root = folder_of([file, *_companions(file, folder_at(str(path.parent)))])
        return unpack(student, root, wanted, is_chosen=True)
    return unpack(student, folder_of([file]), wanted)


def _companions(file: File, folder: Folder) -> list[Node]:
    """Those of the file's neighbours that it imports or names, directly or not."""
    try:
        neighbours = {node.name: node for node in islice(folder.children(), limits.ENTRIES)}
        neighbours.pop(file.name, None)
        found: list[Node] = [file]
        for node in found:  # grows as we go
            found += [neighbours.pop(name) for name in sorted(_named_by(node)) if name in neighbours]
    except Unusable:
        return []
    return found[1:]


def _named_by(node: Node, depth: int = 0) -> set[str]:
    if isinstance(node, Folder) and depth < 3:
        children = islice(node.children(), 100)
        return {name for child in children for name in _named_by(child, depth + 1)}
    if not (isinstance(node, File) and names.is_source(node.name) and node.size <= limits.FILE_BYTES):
        return set()
    source = text.decode(node.read())
    modules = imported_names(source)
    files = {path.removeprefix("./").partition("/")[0] for path in quoted_files(source)}
    return modules | {f"{module}.py" for module in modules} | files
