"""Which layout a folder has, and whether it holds a class at all."""

import sys
from collections.abc import Callable, Sequence
from functools import partial

from grader.lms import blackboard, brightspace, canvas, gradescope, moodle
from grader.lms.ownership import Ownership
from grader.submissions import clutter, names
from grader.submissions.import_scan import neighbours_named_by
from grader.submissions.tree import File, Folder, Node, glance_into

_CODE_FOLDERS = frozenset({"src", "lib", "code"})
_PROJECT_PARTS = frozenset({"tests", "test", "pyproject.toml", "setup.py"})
_OTHER_VERSIONS = frozenset({"old", "backup", "starter", "solution", "build"})
_MOST_FILES_IN_ONE_HOMEWORK = 30


def divide_as_lms(nodes: Sequence[Node], wanted: Sequence[str]) -> Ownership | None:
    """A name or two may fit a layout by chance, so the work that does not fit must be the lesser part."""
    layouts = (gradescope.divide, moodle.divide, blackboard.divide, brightspace.divide)
    for divide in (*layouts, partial(canvas.divide, wanted=wanted)):
        ownership = divide(nodes)
        if ownership.claims and sum(is_work(node, wanted) for node, _ in ownership.strays) < len(
            ownership.claims
        ):
            return ownership
    return None


def is_one_student(nodes: Sequence[Node], wanted: Sequence[str]) -> bool:
    loose = [node for node in nodes if isinstance(node, File) and names.is_of_wanted_kind(node.name, wanted)]
    has_module = any(names.is_wanted(node.name, wanted) for node in loose)
    own_parts = _CODE_FOLDERS | _PROJECT_PARTS | _OTHER_VERSIONS if has_module else frozenset()
    holders = [
        node for node in nodes if node.name.lower() not in own_parts and _may_hold_module(node, wanted)
    ]
    if len(holders) > 1:
        return False
    if has_module:
        return True
    if holders:
        beside = {node.name.lower() for node in nodes if node is not holders[0]}
        return holders[0].name.lower() in _CODE_FOLDERS or not beside.isdisjoint(_PROJECT_PARTS)
    return len(loose) <= _MOST_FILES_IN_ONE_HOMEWORK and _need_each_other(loose)


def is_work(node: Node, wanted: Sequence[str]) -> bool:
    """Whether it is, or holds, something that could be graded."""
    return _holds(node, lambda name: names.is_of_wanted_kind(name, wanted), depth=3)


def _may_hold_module(node: Node, wanted: Sequence[str]) -> bool:
    is_loose_module = isinstance(node, File) and names.is_wanted(node.name, wanted)
    return not is_loose_module and _holds(node, lambda name: names.is_wanted(name, wanted), depth=3)


def _holds(node: Node, is_sought: Callable[[str], bool], depth: int) -> bool:
    if clutter.is_litter(node) or clutter.library_folders([node]):
        return False
    if isinstance(node, Folder):
        return depth > 0 and any(_holds(child, is_sought, depth - 1) for child in glance_into(node))
    return is_sought(node.name) or names.ends_in(node.name, names.ARCHIVES)


def _need_each_other(files: Sequence[Node]) -> bool:
    present = {file.name for file in files if file.name.removesuffix(".py") not in sys.stdlib_module_names}
    return any((neighbours_named_by(file) - {file.name}) & present for file in files)
