"""Read a value as a course writes it: `7`, `#t`, `(num-val 7)`, `(1 . 2)`."""

import re
from fractions import Fraction

from grader.suite.values import (
    Boolean,
    Float,
    List,
    Nil,
    Number,
    Procedure,
    String,
    Symbol,
    Text,
    Value,
    Variant,
    consed,
)

_PIECE = re.compile(r"""[()]|"[^"]*"|['’]?[^\s(),'’]+""")
_NUMBER = re.compile(r"[+-]?[0-9]{1,4200}(?:/0*[1-9][0-9]{0,4199})?")
_DECIMAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?")
_WORDS: dict[str, Value] = {
    **dict.fromkeys(("true", "#t", "#true"), Boolean(True)),
    **dict.fromkeys(("false", "#f", "#false"), Boolean(False)),
    **dict.fromkeys(("proc", "<proc>", "procedure", "#<procedure>"), Procedure()),
    "emptylist": List(()),
}
_NIL = ("nil", "none", "null", "void", "#<void>")
_WRAPPERS: dict[str, type | tuple[type, ...]] = {
    "num-val": (Number, Float),
    "bool-val": Boolean,
    "list-val": List,
    "str-val": Text,
    "string-val": Text,
}
_DEEPEST = 150

_Datum = str | list["_Datum"]


def read_value(text: str, *, own_language: bool = False) -> Value | None:
    """Return the value that the text spells, if it spells one.

    An instructor's own language also has `2.5`, `nil`, `"a string"`, `'symbol`, words and `(ref-val 2)`.
    """
    return _value_of(_datum_in(text), own_language)


def _datum_in(text: str) -> _Datum:
    """Return the one S-expression that the text is, or else an empty word."""
    open_lists: list[list[_Datum]] = [[]]
    for piece in _PIECE.findall(text):
        if piece == "(" and len(open_lists) < _DEEPEST:
            open_lists.append([])
        elif piece == ")" and len(open_lists) > 1:
            open_lists[-2].append(open_lists.pop())
        else:
            open_lists[-1].append(piece)
    return open_lists[0][0] if len(open_lists) == len(open_lists[0]) == 1 else ""


def _value_of(datum: _Datum, own_language: bool) -> Value | None:
    if isinstance(datum, str):
        return _atom(datum, own_language)
    is_tagged = bool(datum) and isinstance(datum[0], str) and datum[0].lower().endswith("-val")
    tag = str(datum[0]).lower() if is_tagged else ""
    if tag == "proc-val":
        return Procedure()
    is_dotted = len(datum) > 2 and datum[-2] == "."
    parts = [*datum[:-2], datum[-1]] if is_dotted else datum[is_tagged:]
    values = [value for part in parts if (value := _value_of(part, own_language)) is not None]
    if len(values) < len(parts):
        return None
    match tag, values:
        case "", _:
            return consed(values[:-1], values[-1]) if is_dotted else List(tuple(values))
        case _, [inner] if tag in _WRAPPERS:
            return inner if isinstance(inner, _WRAPPERS[tag]) else None
        case "emptylist-val", []:
            return List(())
        case "pair-val", [car, cdr]:
            return consed([car], cdr)
    return Variant(tag, tuple(values)) if own_language else None


def _atom(piece: str, own_language: bool) -> Value | None:
    word = piece.lstrip("'’").lower()
    if _NUMBER.fullmatch(word):
        return Number(str(Fraction(word)))
    if not own_language or word in ("", "(", ")"):
        return _WORDS.get(word)
    if _DECIMAL.fullmatch(word):
        return Float(repr(float(word)))
    if piece[0] in "'’":
        return Symbol(piece[1:])
    if len(piece) > 1 and piece[0] == piece[-1] == '"':
        return String(piece[1:-1])
    return Nil() if word in _NIL else _WORDS.get(word, Text(piece))
