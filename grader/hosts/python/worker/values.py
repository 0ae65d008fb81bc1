"""Read what a student's function returned, by rule, without calling its methods."""

from collections import deque
from collections.abc import Callable, Iterable, KeysView, Mapping
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from itertools import islice
from numbers import Rational
from typing import Any

from grader.hosts.python.worker import classes
from grader.hosts.python.worker.classes import role_named, role_of

_Json = list[Any]

# Each is well above what an exercise may expect.
_MAX_PARTS, _MAX_DEPTH, _MAX_BITS, _MAX_CHARACTERS = 40_000, 120, 14_000, 600_000
_MAX_GUESSES = 5

_SEQUENCES = (list, tuple, deque)
_EMPTY = ("empty", "nil-or-empty")
_ATOMS: dict[str, Callable[[Any], bool]] = {
    "number": lambda it: isinstance(it, Rational | float | Decimal) and not isinstance(it, bool | Enum),
    "boolean": lambda it: isinstance(it, bool),
    "string": lambda it: isinstance(it, str),
    "symbol": lambda it: isinstance(it, str),
}
_ACCEPTED = (
    "Return a plain int, bool, Fraction, list, dict or function, or an object whose class is named for"
    " what it is: NumVal, BoolVal, ProcVal, Closure, Pair, ListVal, EmptyList."
)


class _TooLarge(Exception):
    pass


class Reader:
    """Turns Python's values into the protocol's.

    Only an `own_language` has floats, nil, symbols and variants. `has_symbols` says that a plain `str` is
    a string, since symbols have a class of their own.
    """

    def __init__(self, *, own_language: bool = False, has_symbols: bool = False) -> None:
        self._own_language, self._has_symbols = own_language, own_language and has_symbols
        self._parts = self._characters = 0
        self.guesses: list[str] = []  # made about the last value

    def read(self, value: object) -> _Json:
        self._parts, self._characters, self.guesses = 0, 0, []
        try:
            return self._read(value, 0)
        except _TooLarge:
            return [
                "unreadable",
                sketch(value),
                "The result contains itself, or is far larger than any answer.",
            ]

    def _read(self, value: Any, depth: int) -> _Json:
        self._count(depth)
        if role := role_of(value):
            return self._by_role(value, role, depth + 1) or self._other(value, depth + 1, role)
        return self._tagged(value, depth + 1) or self._plain(value, depth + 1)

    def _plain(self, value: Any, depth: int) -> _Json:
        if isinstance(value, bool):
            return ["bool", value]
        if isinstance(value, Rational):
            return self._number(value)
        if isinstance(value, str):
            return ["string" if self._has_symbols else "text", self._text(value)]
        if isinstance(value, tuple) and len(value) == 2:
            return self._nested_tuples(value, depth)
        if isinstance(value, _SEQUENCES):
            return self._list(value, depth)
        if isinstance(value, Mapping) and all(isinstance(name, str) for name in value):
            return ["map", {self._text(name): self._read(item, depth) for name, item in value.items()}]
        if isinstance(value, (set, frozenset, KeysView)) and all(isinstance(name, str) for name in value):
            return self._list(sorted(value), depth)
        if isinstance(value, type):
            role = classes.role_of_class(value)
            return (role in _EMPTY and self._by_role(value, role, depth)) or _unreadable(value)
        return ["proc"] if callable(value) else self._other(value, depth)

    def _tagged(self, value: Any, depth: int) -> _Json | None:
        """Read `("closure", ...)` or `{"type": "num", "value": 5}`. An own language may mean them as data."""
        if self._own_language or type(value) not in (tuple, list, dict) or not value:
            return None
        if isinstance(value, dict):
            tag = classes.tag_in(value)
            fields = [field for field in value.values() if field is not tag]
        else:
            tag, *fields = value
        if not isinstance(tag, str) or all(isinstance(field, str) for field in fields):
            return None
        match role_named(tag), fields:
            case "procedure" | "function", _:
                return ["proc"]
            case "number" | "boolean" as role, [inner] if _ATOMS[role](inner):
                return self._plain(inner, depth)
            case "list", [list(items)]:
                return self._list(items, depth)
        return None

    def _by_role(self, value: Any, role: str, depth: int) -> _Json | None:
        """Read an object as what its name says, or return None if its fields do not hold that."""
        match role:
            case "procedure":
                return ["proc"]
            case "function" if not self._own_language or classes.can_be_called(value):
                return ["proc"]
            case "nil-or-empty" if self._own_language:
                return ["nil-or-empty", []]
            case "empty" | "nil-or-empty":
                return ["list", []]
            case "nil" if self._own_language:
                return ["nil"]
            case "true" | "false":
                return ["bool", role == "true"]
            case "pair" | "list":
                return self._chain(value, depth)
            case "wrapper" if self._own_language and classes.tag_in(classes.fields_of(value)):
                return None  # the tag names a variant
            case "wrapper" if len(fields := classes.contents_of(value, 1, lambda it: True)) == 1:
                return self._read(fields.popitem()[1], depth)
        if role not in _ATOMS:
            return None
        match self._contents(value, 1, _ATOMS[role]):
            case [str(text)] if role in ("string", "symbol"):
                return [role if self._own_language else "text", self._text(text)]
            case [inner] if _ATOMS[role](inner):
                return self._plain(inner, depth)
        return None

    def _other(self, value: Any, depth: int, role: str | None = None) -> _Json:
        """Read what only an own language has."""
        if not self._own_language:
            return _unreadable(value, role)
        if value is None:
            return ["nil"]
        if isinstance(value, float | Decimal):
            return ["float", repr(float(value))]
        if type(value).__module__ == "builtins":
            return _unreadable(value)
        name, fields = type(value).__name__, classes.without_extras(value)
        if isinstance(value, Enum):
            name, fields = value.name, {}
        elif role == "wrapper" and (tag := classes.tag_in(classes.fields_of(value))):
            name, fields = (
                tag,
                {key: field for key, field in fields.items() if not classes.tag_in({key: field})},
            )
        return ["variant", self._text(name), [self._read(field, depth) for field in fields.values()]]

    def _contents(self, value: Any, count: int, fits: Callable[[Any], bool]) -> list[Any]:
        """Return the `count` fields that hold the value, with a note if more of them could.

        An own language may need them all, so there they are all returned.
        """
        fields = classes.contents_of(value, count, fits)
        names, held = list(fields), list(fields.values())
        if count == 1 and classes.is_fraction(fields):
            return [Fraction(*held)] if held[1] else []
        if len(names) <= count:
            return held
        taken = len(names) if self._own_language else count
        wanted = "the right field `value`" if count == 1 else "the right fields `car` and `cdr`"
        guess = (
            f"{type(value).__name__} can be read in more than one way: it has {_listed(names)}, and its value"
            f" was taken from {_listed(names[:taken])}. If that is wrong, name {wanted}."
        )[:900]
        if guess not in self.guesses and len(self.guesses) < _MAX_GUESSES:
            self.guesses.append(guess)
        return held[:taken]

    def _number(self, number: Any) -> _Json:
        top, bottom = int(number.numerator), int(number.denominator)
        if max(top.bit_length(), bottom.bit_length()) > _MAX_BITS:
            return [
                "unreadable",
                sketch(max(top, bottom, key=abs)),
                "The number is far larger than any answer.",
            ]
        return ["num", self._text(str(top) if bottom == 1 else f"{top}/{bottom}")]

    def _list(self, items: Iterable[Any], depth: int) -> _Json:
        return ["list", [self._read(item, depth) for item in items]]

    def _nested_tuples(self, value: Any, depth: int) -> _Json:
        firsts = []
        while isinstance(value, tuple) and len(value) == 2 and not role_of(value):
            firsts.append(self._read(value[0], depth))
            value = value[1]
            if last := self._tagged(value, depth):
                return ["couples", firsts, last]
        return ["couples", firsts, self._read(value, depth)]

    def _chain(self, value: Any, depth: int) -> _Json | None:
        """Read cons cells, and what wraps them. They are followed in a loop, since a list may be long."""
        cars = []
        may_end_in_none = self._own_language
        while (role := role_of(value)) in ("pair", "list"):
            self._count(depth)
            may_end_in_none |= role == "list"
            match self._cell(value, role):
                case [] | [None] | [None, None] if role == "list":
                    value = []
                case [car, value]:
                    cars.append(self._read(car, depth))
                case [inner] if _is_list(inner):
                    value = inner
                case _ if cars:
                    break
                case _:
                    return None
        rest: _Json = ["list", []] if value is None and may_end_in_none else self._read(value, depth)
        if rest[0] in ("list", "nil-or-empty"):
            return ["list", cars + rest[1]]
        self._count(depth + len(cars))
        for car in reversed(cars):
            rest = ["pair", car, rest]
        return rest

    def _cell(self, value: Any, role: str) -> list[Any]:
        """Return a car and a cdr, or else the one field that holds all the items."""
        fields = classes.without_extras(value)
        if role == "list" and not classes.holds_car_and_cdr(fields):
            items = list(classes.contents_of(value, 1, lambda it: not isinstance(it, str | Enum)).values())
            # A cdr comes after its car. What comes after a whole list only describes it.
            if items and _is_list(items[0]) and not any(map(_is_list, items[1:])):
                return items[:1]
        if len(fields) < 2 and not isinstance(value, list):
            return list(fields.values())
        return self._contents(value, 2, lambda it: not isinstance(it, str | Enum))

    def _text(self, text: str) -> str:
        self._characters += len(text)
        if self._characters > _MAX_CHARACTERS:
            raise _TooLarge
        return str.encode(text, errors="backslashreplace").decode()

    def _count(self, depth: int) -> None:
        self._parts += 1
        if self._parts > _MAX_PARTS or depth > _MAX_DEPTH:
            raise _TooLarge


def is_error(value: object) -> bool:
    return isinstance(value, Exception) or role_of(value) == "error"


def sketch(value: object, depth: int = 2) -> str:
    """Return a short `repr` that cannot loop or explode."""
    if isinstance(value, int) and value.bit_length() > 200:
        return f"<an integer of about {round(value.bit_length() * 0.30103):,} digits>"
    if value is None or type(value) in (bool, int, float, complex):
        return repr(value)
    if isinstance(value, (str, bytes)):
        return repr(value[:60])
    if isinstance(value, type):
        return f"<class {value.__name__}>"
    parts = (
        value if isinstance(value, (list, set, frozenset, deque, dict)) else classes.fields_of(value).values()
    )
    shown = [sketch(part, depth - 1) for part in islice(parts, 4 if depth else 0)]
    inside = ", ".join(shown + ["..."] * (len(parts) > len(shown)))
    return f"[{inside}]" if type(value) is list else f"{type(value).__name__}({inside})"


def _is_list(value: object) -> bool:
    return isinstance(value, _SEQUENCES) or role_of(value) in ("pair", "list", *_EMPTY)


def _listed(names: list[str]) -> str:
    return " and ".join(f"`{name}`" for name in names)


def _unreadable(value: object, role: str | None = None) -> _Json:
    if value is None:
        reason = "None is not a value: a `return` is probably missing."
    elif isinstance(value, float):
        reason = "A float is not exact: use int or Fraction. In Python, `/` makes floats."
    elif role in (*_ATOMS, "pair", "list"):
        reason = f"Its name says that it is a {role}, but its fields do not hold one."
    else:
        reason = _ACCEPTED
    return ["unreadable", sketch(value), reason]
