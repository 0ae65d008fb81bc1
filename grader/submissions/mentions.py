"""The modules and files that a piece of source names. Read with patterns, so broken code is no obstacle."""

import re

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
