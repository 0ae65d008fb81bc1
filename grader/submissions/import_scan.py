"""The modules and files that a piece of source names. Read with patterns, so broken code is no obstacle."""

import re

from grader.submissions import limits, names
from grader.submissions.tree import Node, text_of

_IMPORT = re.compile(r"^[ \t]*(?:from[ \t]+(\.?\w+|\.)[\w.]*[ \t]+)?import[ \t]+([^\n#;]*)", re.MULTILINE)
_QUOTED_FILE = re.compile(r"""["']([\w./ -]{1,200}\.\w{1,8})["']""")


def imported_names(source: str) -> set[str]:
    """The top-level Python modules and packages."""
    found = set()
    for origin, imported in _IMPORT.findall(source):
        if origin.strip("."):
            found.add(origin.strip("."))
        else:
            found.update(re.findall(r"(?:^|,)[ \t(]*(\w+)", imported))
    return found


def quoted_files(source: str) -> set[str]:
    """Such as a grammar that it opens, or a Racket module that it requires."""
    return set(_QUOTED_FILE.findall(source))


def neighbours_named_by(node: Node) -> set[str]:
    """The names that the files and folders which a source file needs would have."""
    source = text_of(node, most=limits.FILE_BYTES) if names.is_source(node.name) else ""
    modules = imported_names(source)
    files = {path.removeprefix("./").partition("/")[0] for path in quoted_files(source)}
    return modules | {f"{module}.py" for module in modules} | files
