"""Reading what a student's function returned, by rule, without calling its methods."""

import dataclasses
from collections import deque
from collections.abc import Iterable, KeysView, Mapping
from functools import lru_cache
from itertools import islice
from numbers import Number, Rational
from typing import Any

_Json = list[Any]

# Each is well above what an exercise may expect.
_MAX_PARTS, _MAX_DEPTH, _MAX_BITS, _MAX_CHARACTERS = 40_000, 120, 14_000, 600_000

_ROLES = {
    "number": ("num", "number", "int", "integer"),
    "boolean": ("bool", "boolean"),
    "pair": ("pair", "cons", "conscell"),
    "list": ("list",),
    "empty": ("emptylist", "empty", "nil", "null"),
}
_ROLES_BY_ENDING = {"procedure": ("proc", "procedure", "closure"), "error": ("error",)}
_ACCEPTED = (
    "Return a plain int, bool, Fraction, list, dict or function, or an object whose class is named for"
    " what it is: NumVal, BoolVal, ProcVal, Closure, Pair, ListVal, EmptyList."
)


class _TooLarge(Exception):
    pass


def read(value: object) -> _Json:
    try:
        return _Reader().read(value, 0)
    except _TooLarge:
        return ["unreadable", sketch(value), "The result contains itself, or is far larger than any answer."]


def is_error(value: object) -> bool:
    return _role_of(type(value)) == "error" or isinstance(value, Exception)


def fields_of(value: object) -> list[Any]:
    if isinstance(value, tuple):
        return list(value)
    if dataclasses.is_dataclass(value):
        return [getattr(value, field.name, None) for field in dataclasses.fields(value)]
    slots = _slots_in_order(type(value))
    attributes = getattr(value, "__dict__", {})
    return [
        *(getattr(value, slot) for slot in slots if hasattr(value, slot)),
        *(field for name, field in attributes.items() if not name.endswith("__")),
    ]


def sketch(value: object, depth: int = 2) -> str:
    """A short `repr` that cannot loop or explode."""
    if isinstance(value, int) and value.bit_length() > 200:
        return f"<an integer of about {round(value.bit_length() * 0.30103):,} digits>"
    if value is None or type(value) in (bool, int, float, complex):
        return repr(value)
    if isinstance(value, (str, bytes)):
        return repr(value[:60])
    if isinstance(value, type):
        return f"<class {value.__name__}>"
    parts = value if isinstance(value, (list, set, frozenset, deque, dict)) else fields_of(value)
    shown = [sketch(part, depth - 1) for part in islice(parts, 4 if depth else 0)]
    inside = ", ".join(shown + ["..."] * (len(parts) > len(shown)))
    return f"[{inside}]" if type(value) is list else f"{type(value).__name__}({inside})"


def _slots_in_order(kind: type) -> list[str]:
    """Formatters sort `__slots__`, so a constructor that names them all has the last word."""
    slots = [slot for base in reversed(kind.__mro__) for slot in _slots_of(base)]
    code = getattr(kind.__init__, "__code__", None)  # type: ignore[misc]
    parameters = code.co_varnames[1 : code.co_argcount] if code else ()
    return list(parameters) if sorted(parameters) == sorted(slots) else slots


def _slots_of(kind: type) -> list[str]:
    slots = vars(kind).get("__slots__", ())
    names = [slots] if isinstance(slots, str) else [slot for slot in slots if not slot.endswith("__")]
    return [f"_{kind.__name__.lstrip('_')}{name}" if name.startswith("__") else name for name in names]


@lru_cache(maxsize=256)
def _role_named(class_name: str) -> str | None:
    word = class_name.lower().replace("_", "").removesuffix("value").removesuffix("val")
    for role, words in _ROLES.items():
        if word in words:
            return role
    return next((role for role, endings in _ROLES_BY_ENDING.items() if word.endswith(endings)), None)


def _role_of(kind: type) -> str | None:
    """What the class's name, or else a base's, says it is. Python's own types speak for themselves."""
    for base in kind.__mro__:
        if base.__module__ != "builtins" and base is not Number and (role := _role_named(base.__name__)):
            return role
    return None


def _contents_of(value: object) -> list[Any]:
    """Its fields, less any label such as `self.tag = "num"`, and what a cons cell keeps beyond its two."""
    if isinstance(value, (int, list)):
        return [list(value) if isinstance(value, list) else int(value)]
    fields = [field for field in fields_of(value) if not isinstance(field, str)]
    return fields[:2] if _role_of(type(value)) == "pair" else fields


def _is_number(value: object) -> bool:
    return isinstance(value, (int, Rational)) and not isinstance(value, bool)


class _Reader:
    def __init__(self) -> None:
        self._parts = self._characters = 0

    def read(self, value: Any, depth: int) -> _Json:
        self._count(depth)
        role = _role_of(type(value))
        return self._wrapped(value, role, depth + 1) if role else self._plain(value, depth + 1)

    def _plain(self, value: Any, depth: int) -> _Json:
        if isinstance(value, bool):
            return ["bool", value]
        if _is_number(value):
            return self._number(value)
        if isinstance(value, str):
            return ["text", self._text(value)]
        if isinstance(value, tuple) and len(value) == 2:
            return self._couples(value, depth)
        if isinstance(value, (list, tuple, deque)):
            return self._list(value, depth)
        if isinstance(value, Mapping) and all(isinstance(name, str) for name in value):
            return ["map", {self._text(name): self.read(item, depth) for name, item in value.items()}]
        if isinstance(value, (set, frozenset, KeysView)) and all(isinstance(name, str) for name in value):
            return self._list(sorted(value), depth)
        if isinstance(value, type):
            return ["list", []] if _role_of(value) == "empty" else _unreadable(value)
        return ["proc"] if callable(value) else _unreadable(value)

    def _wrapped(self, value: Any, role: str, depth: int) -> _Json:
        if role == "procedure":
            return ["proc"]
        if role == "empty":
            return ["list", []]
        match role, _contents_of(value):
            case "number", [number, *_] if _is_number(number):
                return self._number(number)
            case "boolean", [bool(truth), *_]:
                return ["bool", truth]
            case "pair" | "list", [_, _]:
                return self._chain(value, depth)
            case "list", []:
                return ["list", []]
            case "pair" | "list", [inner] if (held := self.read(inner, depth))[0] in (
                "list",
                "pair",
                "couples",
            ):
                return held
        return _unreadable(value, f"Its name says that it is a {role}, but its fields do not hold one.")

    def _number(self, number: Any) -> _Json:
        top, bottom = int(number.numerator), int(number.denominator)
        if max(top.bit_length(), bottom.bit_length()) > _MAX_BITS:
            return _unreadable(max(top, bottom, key=abs), "The number is far larger than any answer.")
        return ["num", self._text(str(top) if bottom == 1 else f"{top}/{bottom}")]

    def _list(self, items: Iterable[Any], depth: int) -> _Json:
        return ["list", [self.read(item, depth) for item in items]]

    def _couples(self, value: Any, depth: int) -> _Json:
        firsts = []
        while isinstance(value, tuple) and len(value) == 2 and not _role_of(type(value)):
            firsts.append(self.read(value[0], depth))
            value = value[1]
        return ["couples", firsts, self.read(value, depth)]

    def _chain(self, value: Any, depth: int) -> _Json:
        """Cons cells, followed in a loop since a list may be long."""
        cars = []
        while _role_of(type(value)) in ("pair", "list"):
            self._count(depth)
            match _contents_of(value):
                case [car, value]:
                    cars.append(self.read(car, depth))
                case [inner] if _role_of(type(inner)):
                    value = inner
                case _:
                    break
        rest = self.read(value, depth)
        if rest[0] == "list":
            return ["list", cars + rest[1]]
        self._count(depth + len(cars))
        for car in reversed(cars):
            rest = ["pair", car, rest]
        return rest

    def _text(self, text: str) -> str:
        self._characters += len(text)
        if self._characters > _MAX_CHARACTERS:
            raise _TooLarge
        return text.encode(errors="backslashreplace").decode()

    def _count(self, depth: int) -> None:
        self._parts += 1
        if self._parts > _MAX_PARTS or depth > _MAX_DEPTH:
            raise _TooLarge


def _unreadable(value: object, reason: str = "") -> _Json:
    if value is None:
        reason = "None is not a value: a `return` is probably missing."
    elif isinstance(value, float):
        reason = "A float is not exact: use int or Fraction. In Python, `/` makes floats."
    return ["unreadable", sketch(value), reason or _ACCEPTED]
