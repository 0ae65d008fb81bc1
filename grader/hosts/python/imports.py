"""Find the files that Python source imports, by patterns, which also work on broken code."""

import re

_STATEMENT = re.compile(r"(?:\bfrom[ \t]+([\w.]+)[ \t]+)?\bimport[ \t]+(\([^()]*\)|[^\n#;]*)")
_NAME = re.compile(r"(?:^|[,(])\s*([\w.]+)")
_QUOTED_NAME = re.compile(r"""["']([\w.]+)["']""")


def imported_paths(source: str) -> set[str]:
    """Return each relative path that an import may mean: `a.py` and `a/b.py` for `from a import b`."""
    modules = [
        f"{origin}.{name}"
        for origin, imported in _STATEMENT.findall(source)
        for name in _NAME.findall(re.sub("#.*", "", imported)) or [""]
    ]
    if "import_module" in source or "__import__" in source:
        modules += _QUOTED_NAME.findall(source)
    paths = ([part for part in module.split(".") if part] for module in modules)
    return {"/".join(parts[: end + 1]) + ".py" for parts in paths for end in range(len(parts))}
