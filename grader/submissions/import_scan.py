"""Find the modules and files that source code names, by patterns, which also work on broken code."""

import re

from grader.submissions import limits, names
from grader.submissions.tree import Node, text_of

_IMPORT = re.compile(r"^[ \t]*(?:from[ \t]+(\.?\w+|\.)[\w.]*[ \t]+)?import[ \t]+([^\n#;]*)", re.MULTILINE)
_QUOTED_FILE = re.compile(r"""["']([\w./ -]{1,200}\.\w{1,8})["']""")


def imported_names(source: str) -> set[str]:
    """Return the top-level Python modules and packages that the source imports."""
    found = set()
    for origin, imported in _IMPORT.findall(source):
        if origin.strip("."):
            found.add(origin.strip("."))
        else:
            found.update(re.findall(r"(?:^|,)[ \t(]*(\w+)", imported))
    return found


def quoted_files(source: str) -> set[str]:
    """Return the file names in quotes, such as a grammar that it opens or a module that it requires."""
    return set(_QUOTED_FILE.findall(source))


def neighbours_named_by(node: Node) -> set[str]:
    """Return the possible names of the files and folders that a source file needs."""
    source = text_of(node, most=limits.FILE_BYTES) if names.is_source(node.name) else ""
    modules = imported_names(source)
    files = {path.removeprefix("./").partition("/")[0] for path in quoted_files(source)}
    return modules | {f"{module}.py" for module in modules} | files
