"""The entries of one YAML table, each read as the type that its key calls for."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from grader.exercise.problems import Line, Problems, suggestion
from grader.exercise.yaml_nodes import QUOTE_IT, Items, Node, Scalar, Table, repeated
from grader.text import one_line

_TRUTHS = dict.fromkeys(("true", "yes", "on", "#t"), True) | dict.fromkeys(
    ("false", "no", "off", "#f"), False
)
_NUMBER = re.compile(r"\+?(?:[0-9]{1,9}(?:\.[0-9]{0,20})?|\.[0-9]{1,20}|[0-9]{1,9}/[1-9][0-9]{0,8})")


class Fields:
    def __init__(self, node: Node, what: str, known: Mapping[str, Any], problems: Problems) -> None:
        if not isinstance(node, Table):
            raise node.line.error(
                f"{what} is made of `key: value` lines, with keys such as {', '.join(list(known)[:4])}."
            )
        self.line, self._known = node.line, known
        self._nodes: dict[str, Node] = {}
        self.has_unknown_keys = False
        keys: dict[str, Scalar] = {}
        for key, value in node.entries:
            name = re.sub(r"[ -]", "_", key.text.strip().lower())
            with problems.noted():
                if name not in known:
                    self.has_unknown_keys = True
                    raise key.line.error(
                        f"{what} has no key `{one_line(key.text)}`. {suggestion(name, known)}"
                    )
                if name in keys:
                    raise repeated(key, keys[name])
                keys[name], self._nodes[name] = key, value

    def __contains__(self, key: str) -> bool:
        return key in self._nodes

    def fall_back_on(self, other: "Fields", *keys: str) -> None:
        self._nodes = {key: other._nodes[key] for key in keys if key in other} | self._nodes

    def line_of(self, key: str) -> Line:
        return self._nodes[key].line if key in self else self.line

    def node(self, key: str) -> Node | None:
        node = self._nodes.get(key)
        if isinstance(node, Scalar) and node.is_empty:
            lost = " YAML takes what follows `#` for a comment: put it in quotes." * bool(node.comment)
            raise node.line.error(f"`{key}` has no value. Give it one, or remove it.{lost}")
        return node

    def scalar(self, key: str) -> Scalar | None:
        node = self.node(key)
        if isinstance(node, Items | Table):
            cure = QUOTE_IT if key == "program" else "Put it in quotes."
            raise node.line.error(f"`{key}` must be text, but YAML reads this as a list or a table. {cure}")
        return node

    def text(self, key: str, default: str = "") -> str:
        scalar = self.scalar(key)
        return scalar.text.strip() if scalar else default

    def truth(self, key: str) -> bool:
        if (text := self.text(key, "false")).lower() not in _TRUTHS:
            raise self.line_of(key).error(f"`{key}` must be true or false, not `{one_line(text)}`.")
        return _TRUTHS[text.lower()]

    def number(self, key: str) -> Fraction | None:
        if key not in self:
            return None
        schema, text = self._known[key], self.text(key)
        least, most, whole = schema["minimum"], schema.get("maximum", 10**6), schema["type"] == "integer"
        number = Fraction(text) if _NUMBER.fullmatch(text) else Fraction(-1)
        if least <= float(number) <= most and (number.denominator == 1 or not whole):
            return number
        kind = "a whole number" if whole else "a number, with a point for decimals,"
        raise self.line_of(key).error(
            f"`{key}` must be {kind} from {least} to {most:,}, not `{one_line(text)}`."
        )

    def items(self, key: str) -> tuple[Node, ...]:
        node = self.node(key)
        if node is not None and not isinstance(node, Items):
            raise node.line.error(f"`{key}` must be a list. Start each item with `- `.")
        return node.items if node else ()
