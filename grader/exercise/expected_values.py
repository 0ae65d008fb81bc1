"""Whether a written `expect` denotes a value, in YAML's spelling or in the course's."""

import re
import unicodedata
from fractions import Fraction

from grader.exercise.yaml_nodes import Items, Node, Scalar, Table
from grader.judge.comparing import texts_of, tokens
from grader.suite.suite import Comparison
from grader.suite.values import Boolean, List, Map, Number, Pair, Procedure, Text, Value

_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("−–—‐‑", "-") | dict.fromkeys("\u00a0\u202f", " ") | dict.fromkeys("\u200b\ufeff", "")
)
_PIECE = re.compile(r"[()]|[^\s(),'’]+")
_NUMBER = re.compile(r"[+-]?[0-9]{1,4200}(?:/0*[1-9][0-9]{0,4199})?")
_WORDS: dict[str, Value] = {
    **dict.fromkeys(("true", "#t", "#true"), Boolean(True)),
    **dict.fromkeys(("false", "#f", "#false"), Boolean(False)),
    **dict.fromkeys(("proc", "<proc>", "procedure", "#<procedure>"), Procedure()),
    "emptylist": List(()),
}
_DEEPEST = 150

_Datum = str | list["_Datum"]


def without_typography(text: str) -> str:
    """Slides and word processors paste their own minus signs and spaces, and may split accents off."""
    return unicodedata.normalize("NFC", text).translate(_TYPOGRAPHY)


def denotes(node: Node, value: Value, comparison: Comparison) -> bool:
    match node, value:
        case Scalar(text=text), Text(wanted):
            return (
                text == wanted
                if comparison == "value"
                else tokens(without_typography(text)) == tokens(wanted)
            )
        case Scalar(text=text), _:
            return _value_of(_datum_in(without_typography(text).lower())) == value
        case Items(items=items), List() if comparison == "names":
            return {shown(item) for item in items} == set(texts_of(value) or ())
        case Items(items=items), List(wanted_items):
            pairs = zip(items, wanted_items, strict=False)
            return len(items) == len(wanted_items) and all(denotes(*pair, comparison) for pair in pairs)
        case Table(entries=entries), Map(wanted_entries):
            return {key.text for key, _ in entries} == wanted_entries.keys() and all(
                denotes(held, wanted_entries[key.text], comparison) for key, held in entries
            )
    return False


def shown(node: Node) -> str:
    if isinstance(node, Items):
        return f"[{', '.join(map(shown, node.items))}]"
    if isinstance(node, Table):
        return "{" + ", ".join(f"{key.text}: {shown(held)}" for key, held in node.entries) + "}"
    return node.text


def _datum_in(text: str) -> _Datum:
    """The one S-expression that the text is; else an empty word."""
    open_lists: list[list[_Datum]] = [[]]
    for piece in _PIECE.findall(text):
        if piece == "(" and len(open_lists) < _DEEPEST:
            open_lists.append([])
        elif piece == ")" and len(open_lists) > 1:
            open_lists[-2].append(open_lists.pop())
        else:
            open_lists[-1].append(piece)
    return open_lists[0][0] if len(open_lists) == len(open_lists[0]) == 1 else ""


def _value_of(datum: _Datum) -> Value | None:
    match datum:
        case str(word):
            return Number(str(Fraction(word))) if _NUMBER.fullmatch(word) else _WORDS.get(word)
        case ["num-val" | "bool-val" | "list-val" as tag, inner]:
            value = _value_of(inner)
            return (
                value
                if isinstance(value, {"num-val": Number, "bool-val": Boolean}.get(str(tag), List))
                else None
            )
        case ["proc-val", *_]:
            return Procedure()
        case ["emptylist-val"]:
            return List(())
        case ["pair-val", car, cdr]:
            return _consed([car], _value_of(cdr))
        case [*cars, ".", cdr]:
            return _consed(cars, _value_of(cdr))
    return _consed(list(datum), List(()))


def _consed(cars: list[_Datum], rest: Value | None) -> Value | None:
    items = [value for car in cars if (value := _value_of(car)) is not None]
    if rest is None or len(items) < len(cars):
        return None
    if isinstance(rest, List):
        return List((*items, *rest.items))
    for item in reversed(items):
        rest = Pair(item, rest)
    return rest
