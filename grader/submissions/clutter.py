"""Recognise what tools leave among a student's files."""

from collections.abc import Iterable

from grader.submissions.names import ends_in
from grader.submissions.tree import Folder, Node, children_of

_IGNORED = frozenset({"__macosx", "__pycache__", "thumbs.db", "desktop.ini", "icon\r"})
_LIBRARIES = frozenset({"venv", "site-packages", "dist-packages", "node_modules"})
# `env` is a likely name for a student's own package, so an environment is known by its marker instead.
_ENVIRONMENT_MARKERS = frozenset({"pyvenv.cfg", "conda-meta"})
_ENVIRONMENT_PARTS = _ENVIRONMENT_MARKERS | {"bin", "etc", "include", "lib", "lib64", "scripts", "share"}


def is_ignored(node: Node) -> bool:
    """Return whether it is a hidden file or a cache, which is left out with no note."""
    name = node.name.lower()
    return (name.startswith(".") and name != "..") or name in _IGNORED or name.endswith(".pyc")


def is_backup(node: Node) -> bool:
    return ends_in(node.name, (".bak", "~")) or node.name[:1] == node.name[-1:] == "#"


def is_compiled_racket(node: Node) -> bool:
    return isinstance(node, Folder) and node.name == "compiled" and not _holds_python(node)


def library_folders(siblings: Iterable[Node]) -> set[str]:
    """Return the names of those entries of a folder that hold installed libraries."""
    names = {node.name for node in siblings}
    installed = _LIBRARIES if names.isdisjoint(_ENVIRONMENT_MARKERS) else _LIBRARIES | _ENVIRONMENT_PARTS
    return {name for name in names if name.lower() in installed}


def _holds_python(folder: Folder) -> bool:
    return any(node.name.endswith(".py") for node in children_of(folder))
