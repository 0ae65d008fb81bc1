"""Recognise what tools leave among a student's files."""

import re
from collections.abc import Iterable

from grader.submissions.names import ends_in, is_source
from grader.submissions.tree import Folder, Node, children_of

_IGNORED = frozenset({"__macosx", "__pycache__", "thumbs.db", "desktop.ini", "icon\r"})
_LIBRARIES = frozenset({"venv", "site-packages", "dist-packages", "node_modules"})
# `env` is a likely name for a student's own package, so an environment is known by its marker instead.
_ENVIRONMENT_MARKERS = frozenset({"pyvenv.cfg", "conda-meta"})
_ENVIRONMENT_PARTS = _ENVIRONMENT_MARKERS | {"bin", "etc", "include", "lib", "lib64", "scripts", "share"}
_RESULTS = re.compile(
    r"results\.json|report\.html|similar\w*\.html|(grades|adjustments|\w+-upload)\.csv|feedback|\w+-feedback\.zip"
)


def is_ignored(node: Node) -> bool:
    """Return whether it is a hidden file or a cache, which is left out with no note."""
    name = node.name.lower()
    return (name.startswith(".") and name != "..") or name in _IGNORED or name.endswith(".pyc")


def is_backup(node: Node) -> bool:
    return ends_in(node.name, (".bak", "~")) or node.name[:1] == node.name[-1:] == "#"


def is_compiled_racket(node: Node) -> bool:
    return isinstance(node, Folder) and node.name == "compiled" and not _holds_python(node)


def holds_results(siblings: Iterable[Node]) -> bool:
    names = {node.name for node in siblings}
    return {".store", "feedback"} <= names or {"grades.csv", "report.html", "results.json"} <= names


def without_results(siblings: list[Node]) -> list[Node]:
    """Return the entries of a folder, less what an earlier `grader grade` wrote there."""
    if not holds_results(siblings):
        return siblings
    return [
        node
        for node in siblings
        if not _RESULTS.fullmatch(node.name) or any(is_source(child.name) for child in children_of(node))
    ]


def library_folders(siblings: Iterable[Node]) -> set[str]:
    """Return the names of those entries of a folder that hold installed libraries."""
    names = {node.name for node in siblings}
    installed = _LIBRARIES if names.isdisjoint(_ENVIRONMENT_MARKERS) else _LIBRARIES | _ENVIRONMENT_PARTS
    return {name for name in names if name.lower() in installed}


def _holds_python(folder: Folder) -> bool:
    return any(node.name.endswith(".py") for node in children_of(folder))
