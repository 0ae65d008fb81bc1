"""Importing a submission as `python interp.py` would see it, but for its main guard."""

import os
import sys
from collections.abc import Sequence
from importlib.util import module_from_spec, spec_from_file_location
from types import ModuleType

_OUR_PACKAGES = ("grader", "reference")
# Python has these before it looks beside a script, so a student's file never replaces them.
_LOADED_AT_START = {"__main__", "abc", "codecs", "encodings", "genericpath", "io", "os", "site", "stat"}


class _NotForStudents:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> None:
        if name in _OUR_PACKAGES and not any(name in _names_in(folder) for folder in sys.path[:2]):
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)


def hide_the_grader() -> None:
    _forget(set(_OUR_PACKAGES))
    sys.meta_path.insert(0, _NotForStudents)
    sys.dont_write_bytecode = True


def import_file(root: str, relative_path: str) -> ModuleType:
    path = os.path.normpath(os.path.join(root, relative_path))
    folder, file = os.path.split(path)
    sys.path[:0] = [folder, os.path.normpath(root)]
    sys.argv = [file]
    os.chdir(folder)
    _forget(_names_in(folder) - _LOADED_AT_START - set(sys.builtin_module_names))

    name = os.path.splitext(file)[0]
    marker = os.path.join(folder, "__init__.py")
    if not os.path.exists(marker):
        return _execute(path, name)
    package = os.path.basename(folder)
    sys.path.insert(2, os.path.dirname(folder))
    _execute(marker, package)
    return sys.modules.get(f"{package}.{name}") or _execute(path, f"{package}.{name}", name)


def _execute(path: str, name: str, *aliases: str) -> ModuleType:
    spec = spec_from_file_location(name, path)
    if spec is None or spec.loader is None:
        raise ImportError(f"{os.path.basename(path)} is not a Python file")
    module = sys.modules[name] = module_from_spec(spec)
    for alias in aliases:
        sys.modules.setdefault(alias, module)
    spec.loader.exec_module(module)
    return module


def _names_in(folder: str) -> set[str]:
    return {
        entry.removesuffix(".py")
        for entry in os.listdir(folder)
        if entry.endswith(".py") or os.path.exists(os.path.join(folder, entry, "__init__.py"))
    }


def _forget(packages: set[str]) -> None:
    """Whoever imported them keeps them; the next import looks afresh."""
    if loaded := packages & sys.modules.keys():
        for name in [name for name in sys.modules if name.partition(".")[0] in loaded]:
            del sys.modules[name]
