"""Tell what a student's value class stands for, and which of its fields hold the value."""

import dataclasses
import re
from collections.abc import Callable, Mapping
from enum import Enum
from functools import lru_cache
from typing import Any

Fields = dict[str, Any]

_ROLES = {
    "number": ("num", "number", "int", "integer", "float", "real", "double", "rational", "numeric"),
    "boolean": ("bool", "boolean"),
    "true": ("true",),
    "false": ("false",),
    "string": ("str", "string", "text"),
    "symbol": ("sym", "symbol"),
    "pair": ("pair", "cons", "cell", "conscell", "nonemptylist", "listnode"),
    "list": ("list",),
    "empty": ("emptylist", "empty", "nillist", "nulllist"),
    "nil-or-empty": ("nil", "null"),
    "nil": ("none", "void", "unit"),
    "procedure": ("clo", "clos", "primitive", "builtin"),
    "function": ("function", "func", "fun", "fn", "lambda"),  # a procedure, or else a piece of syntax
}
_ROLES_BY_ENDING = {"procedure": ("proc", "procedure", "closure"), "error": ("error",)}
_WRAPPERS = ("value", "val", "expval", "expvalue", "result")
_LINKS = ("node", "link")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Za-z][a-z]*")
_FILLER = ("val", "value", "v", "obj", "object")
_OF_TYPES = ("t", "ty", "type")  # as in `TFun`, which a type checker returns

_TAG = re.compile(r"(.*_)?(tag|type|kind|variant|label)(_?name)?")
_EXTRA = re.compile(
    r"line(_?(no|num|number))?|col(umn)?|pos(ition)?|loc(ation)?|span|token|len(gth)?|size|count|id|hash"
)
_ENVIRONMENT = re.compile("env|scope|closure|frame|context")
_DENOMINATOR = re.compile("den(om(inator)?)?|d|q|bottom")
_CAR, _CDR = ("car", "head", "first", "fst", "hd", "left"), ("cdr", "tail", "rest", "snd", "tl", "next")
_CONTENT = (*_CAR, *_CDR, "second", "right", "value", "val", "data", "items", "elements", "values", "vals")
_BUILT_IN_BASES: tuple[tuple[type, Callable[[Any], object]], ...] = (
    (int, int.__int__),
    (float, float.__float__),
    (str, str.__str__),
    (list, list.copy),
)


def role_of(value: object) -> str | None:
    """Return what the value's class, or else its tag, says that it is."""
    kind = type(value)
    if kind.__module__ == "builtins":
        return None
    if role := _role_of_member(value) or role_of_class(kind):
        return role
    if isinstance(value, str | int | float | list | dict):  # such as lark's Token, which has a `type`
        return None
    fields, name = fields_of(value), kind.__name__.strip("_").lower()
    if role := role_named(tag_in(fields)):
        return role
    if name in _LINKS and holds_car_and_cdr(fields):
        return "pair"
    return "wrapper" if name in _WRAPPERS and not isinstance(value, tuple) else None


def _role_of_member(value: object) -> str | None:
    """Return the role of an enumeration's member, such as `Truth.TRUE` or `Special.NIL`."""
    role = role_named(str(value.name)) if isinstance(value, Enum) else None
    return role if role in ("true", "false", "empty", "nil-or-empty", "nil") else None


def role_of_class(kind: type) -> str | None:
    """Return what the class's name, or else a base's, says that it is."""
    for base in kind.__mro__:
        if base.__module__ not in ("builtins", "numbers") and (role := role_named(base.__name__)):
            return role
    return None


@lru_cache(maxsize=256)
def role_named(name: str) -> str | None:
    """Return the role in a name such as `NumVal`, `num_v` or `LoxNumber`. Its longest known ending counts."""
    words = [word.lower() for word in _WORD.findall(name[:100])]
    if is_value := len(words) > 1 and words[-1] in _FILLER:
        words.pop()
    if len(words) > 1 and words[0] in _OF_TYPES and words[-1] != "error":
        return None
    endings = [re.sub("val(ue)?$", "", "".join(words[start:])) for start in range(len(words))]
    for ending in endings:
        for role, names in _ROLES.items():
            if ending in names:
                return "procedure" if role == "function" and is_value else role
        for role, names in _ROLES_BY_ENDING.items():
            if ending.endswith(names):
                return role
    return None


def fields_of(value: object) -> Fields:
    """Return the object's fields by name, in order."""
    if isinstance(value, Enum):
        return {"value": value.value}
    if isinstance(value, tuple):
        return dict(zip(getattr(type(value), "_fields", map(str, range(len(value)))), value, strict=False))
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name, None) for field in dataclasses.fields(value)}
    slots = {slot: getattr(value, slot) for slot in _slots_in_order(type(value)) if hasattr(value, slot)}
    return slots | {
        name: it for name, it in getattr(value, "__dict__", {}).items() if not name.endswith("__")
    }


def tag_in(fields: Mapping[Any, Any]) -> str:
    """Return the word in a field such as `tag` or `kind`, if there is one."""
    for name, field in fields.items():
        if isinstance(name, str) and _TAG.fullmatch(_plain(name)) and isinstance(field, str | Enum):
            return field.name if isinstance(field, Enum) else field
    return ""


def contents_of(value: object, count: int, fits: Callable[[Any], bool]) -> Fields:
    """Return the `count` fields that hold the value, without such extras as a tag, a line or a length.

    Fields are told apart by their names, then by the constructor, then by whether what they hold `fits`.
    More are returned if none of that settles it.
    """
    for base, convert in _BUILT_IN_BASES:
        if isinstance(value, base) and not isinstance(value, Enum):
            return {"value": convert(value)}
    fields = fields_of(value)
    tests: tuple[Callable[[str], object], ...] = (
        lambda name: not _is_extra(name),
        lambda name: _plain(name) in _CONTENT,
        lambda name: _plain(name) in _required_parameters(type(value)),
        lambda name: fits(fields[name]),
    )
    for test in tests:
        if (
            len(fields) > count
            and len(kept := {name: fields[name] for name in fields if test(name)}) >= count
        ):
            fields = kept
    names = list(fields)
    return dict(reversed(fields.items())) if len(names) == 2 and _plain(names[0]) in _CDR else fields


def can_be_called(value: object) -> bool:
    """Return whether the object has a way to be applied, or an environment to be applied in."""
    has_method = callable(value) or any(hasattr(type(value), name) for name in ("call", "apply", "invoke"))
    return has_method or any(_ENVIRONMENT.search(name.lower()) for name in fields_of(value))


def is_fraction(fields: Fields) -> bool:
    is_two_integers = [type(field) for field in fields.values()] == [int, int]
    return is_two_integers and bool(_DENOMINATOR.fullmatch(_plain(list(fields)[1])))


def holds_car_and_cdr(fields: Fields) -> bool:
    return any(_plain(name) in _CDR for name in fields)


def without_extras(value: object) -> Fields:
    """Return the fields, less any that is named like an extra and is not needed to construct the value."""
    required = _required_parameters(type(value))
    return {
        name: it for name, it in fields_of(value).items() if not _is_extra(name) or _plain(name) in required
    }


def _is_extra(name: str) -> bool:
    return bool(_TAG.fullmatch(_plain(name)) or _EXTRA.fullmatch(_plain(name)))


def _plain(name: str) -> str:
    """Return `value` for `_value`, and for `_NumVal__value`."""
    return name.rpartition("__")[2].strip("_").lower()


def _required_parameters(kind: type) -> list[str]:
    constructor = kind.__new__ if issubclass(kind, tuple) else kind.__init__
    optional = len(getattr(constructor, "__defaults__", None) or ())
    parameters = _parameters_of(constructor)
    return [_plain(name) for name in parameters[: len(parameters) - optional]]


def _parameters_of(method: object) -> list[str]:
    code = getattr(method, "__code__", None)
    return list(code.co_varnames[1 : code.co_argcount]) if code else []


def _slots_in_order(kind: type) -> list[str]:
    """Formatters sort `__slots__`, so a constructor that names them all has the last word."""
    slots = [slot for base in reversed(kind.__mro__) for slot in _slots_of(base)]
    parameters = _parameters_of(kind.__init__)  # type: ignore[misc]
    return parameters if sorted(parameters) == sorted(slots) else slots


def _slots_of(kind: type) -> list[str]:
    slots = vars(kind).get("__slots__", ())
    names = [slots] if isinstance(slots, str) else [slot for slot in slots if not slot.endswith("__")]
    return [f"_{kind.__name__.lstrip('_')}{name}" if name.startswith("__") else name for name in names]
