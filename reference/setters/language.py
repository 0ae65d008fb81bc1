"""`setters`, put together."""

from collections.abc import Iterable, Mapping
from typing import ClassVar

from reference.core.generating import Dice, Generator
from reference.core.language import Entry, Language
from reference.core.parsing import Parser, grammar_of
from reference.core.trees import Node
from reference.infix.rules import ARITHMETIC_RULES
from reference.setters import mistakes
from reference.setters.cuts import cuts
from reference.setters.generator import SettersGenerator
from reference.setters.rules import Rules
from reference.setters.syntax import Builder

_RULES = ARITHMETIC_RULES.union(
    ["declare", "declare-setter", "store", "write", "call-setter", "skip", "block"],
    ["if-zero", "if-nonzero", "while-turn", "while-done"],
)


class SettersLanguage(Language):
    family = "setters"
    comment = "#"
    bases: ClassVar[Mapping[str, str]] = {"setters": "blocks, a store, and variables with setters"}

    def _make_parser(self) -> Parser:
        grammar = grammar_of("reference.setters", "reference.infix")
        return Parser(grammar, Builder(), before_expression="begin x :=")

    def _make_entries(self) -> Mapping[str, Entry]:
        # Every error here is `unbound`, so no order of evaluation can change the kind.
        return {"run": Entry(Rules, _RULES, mistakes.MISTAKES, mistakes.PROBES)}

    def _make_generator(self, dice: Dice, entry: str) -> Generator:
        return SettersGenerator(dice, entry)

    def _cuts(self, node: Node, parent: Node | None) -> Iterable[Node]:
        return cuts(node, parent)
