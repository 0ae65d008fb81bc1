"""`setters`, put together."""

from collections.abc import Mapping
from typing import ClassVar

from reference.core.language import Entry, Language
from reference.core.parsing import Parser, grammar_of
from reference.infix.rules import ARITHMETIC_RULES
from reference.setters.rules import Rules
from reference.setters.syntax import Builder

_RULES = ARITHMETIC_RULES.union(
    ["declare", "declare-setter", "store", "write", "call-setter", "skip", "block"],
    ["if-zero", "if-nonzero", "while-turn", "while-done"],
)


class SettersLanguage(Language):
    family = "setters"
    bases: ClassVar[Mapping[str, str]] = {"setters": "blocks, a store, and variables with setters"}

    def _make_parser(self) -> Parser:
        grammar = grammar_of("reference.setters", "reference.infix")
        return Parser(grammar, Builder(), before_expression="begin x :=")

    def _make_entries(self) -> Mapping[str, Entry]:
        # Every error here is `unbound`, so no order of evaluation can change the kind.
        return {"run": Entry(Rules, _RULES)}
