"""Detect that a module keeps state between calls, and restore that state."""

import gc
import operator
import sys
from collections import deque
from collections.abc import Iterable
from contextlib import suppress
from enum import Enum
from types import CellType, FunctionType, MethodType, ModuleType
from typing import Any

_MAX_WATCHED = 5_000
_ATOMS = frozenset({str, int, bool, float, bytes, type(None)})
_COLLECTIONS = (dict, list, set, deque)


class Snapshot:
    """Everything changeable that the student's modules could reach just after the import.

    It cannot see into iterators, caches written in C, libraries or files. The judge checks for those.
    """

    def __init__(self, modules: Iterable[ModuleType], home: str) -> None:
        self._home = home
        self._holders: list[Any] = []
        self._saved: list[tuple[Any, Any]] = []
        seen = set()
        pending: list[Any] = list(modules)[::-1]
        while pending and len(self._holders) < _MAX_WATCHED:
            thing = pending.pop()
            if type(thing) not in _ATOMS and id(thing) not in seen:
                seen.add(id(thing))
                with suppress(Exception):
                    pending += self._watch(thing)
        self._contents = gc.get_referents(*self._holders)

    def changed(self) -> bool:
        contents = gc.get_referents(*self._holders)
        return len(contents) != len(self._contents) or any(map(operator.is_not, contents, self._contents))

    def restore(self) -> None:
        for holder, saved in self._saved:
            with suppress(Exception):
                _put_back(holder, saved)

    def _watch(self, thing: Any) -> list[Any]:
        """Watch the object if it is mutable, and return the objects that it refers to."""
        if isinstance(thing, FunctionType):
            namespace = [thing.__globals__] if thing.__code__.co_filename.startswith(self._home) else []
            own = [thing.__dict__, thing.__defaults__, thing.__kwdefaults__, thing.__closure__]
            return namespace + own if namespace else [getattr(thing, "__wrapped__", None)]
        if isinstance(thing, ModuleType):
            return [vars(thing)] if self._is_students(thing) else []
        if isinstance(thing, type):
            if not self._is_students(sys.modules.get(thing.__module__)) or issubclass(thing, Enum):
                return []
            return self._hold(gc.get_referents(vars(thing))[0], thing, _public(vars(thing)), thing.__bases__)
        if isinstance(thing, dict):
            return self._hold(thing, thing, dict(thing)) if thing is not vars(sys.modules["builtins"]) else []
        if isinstance(thing, _COLLECTIONS):
            return self._hold(thing, thing, list(thing))
        if isinstance(thing, CellType):
            return self._hold(thing, thing, [thing.cell_contents])
        if isinstance(thing, (tuple, frozenset, MethodType, staticmethod, classmethod)):
            return gc.get_referents(thing)
        return self._watch_instance(thing)

    def _watch_instance(self, thing: Any) -> list[Any]:
        library = type(thing).__module__.partition(".")[0]
        if library == "lark":  # it fills caches as it parses; only a transformer is the student's
            return [thing.options.transformer]
        if self._is_students(sys.modules.get(type(thing).__module__)):
            if hasattr(thing, "__dict__"):
                return [type(thing), vars(thing)]
            slots = [name for kind in type(thing).__mro__ for name in getattr(kind, "__slots__", ())]
            return self._hold(thing, thing, {name: getattr(thing, name) for name in slots}, (type(thing),))
        if library in ("collections", "types"):
            return [vars(thing)]
        return [getattr(thing, "__wrapped__", None)]

    def _hold(self, watched: Any, holder: Any, saved: Any, also: tuple[Any, ...] = ()) -> list[Any]:
        self._holders.append(watched)
        self._saved.append((holder, saved))
        return [*(saved.values() if isinstance(saved, dict) else saved), *also]

    def _is_students(self, module: ModuleType | None) -> bool:
        return str(getattr(module, "__file__", "")).startswith(self._home)


def _public(attributes: Any) -> dict[str, Any]:
    """Return a class's attributes, without those that Python and its decorators add."""
    return {
        name: value for name, value in attributes.items() if not name.endswith("__") or name == "__init__"
    }


def _put_back(holder: Any, saved: Any) -> None:
    if isinstance(holder, (dict, set)):
        holder.clear()
        holder.update(saved)
    elif isinstance(holder, (list, deque)):
        holder.clear()
        holder.extend(saved)
    elif isinstance(holder, CellType):
        holder.cell_contents = saved[0]
    else:
        for name in _public(vars(holder)).keys() - saved.keys() if isinstance(holder, type) else ():
            delattr(holder, name)
        for name, value in saved.items():
            if getattr(holder, name, None) is not value:
                setattr(holder, name, value)
