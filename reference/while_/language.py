"""`while`, put together."""

from collections.abc import Iterable, Mapping
from typing import ClassVar

from reference.core.generating import Dice, Generator
from reference.core.language import Entry, Language
from reference.core.parsing import Parser, grammar_of
from reference.core.trees import Node
from reference.infix.rules import ARITHMETIC_RULES
from reference.while_ import mistakes
from reference.while_.cuts import cuts
from reference.while_.generator import WhileGenerator
from reference.while_.orders import OTHER_ORDERS
from reference.while_.rules import Rules
from reference.while_.syntax import Builder


class WhileLanguage(Language):
    family = "while"
    comment = "#"
    bases: ClassVar[Mapping[str, str]] = {"while": "global variables, arithmetic and loops"}

    def _make_parser(self) -> Parser:
        return Parser(grammar_of("reference.while_", "reference.infix"), Builder(), before_expression="x =")

    def _make_entries(self) -> Mapping[str, Entry]:
        rules = ARITHMETIC_RULES | {"apply", "assign", "sequence", "while-turn", "while-done"}
        return {"run": Entry(Rules, rules, mistakes.MISTAKES, mistakes.PROBES, OTHER_ORDERS)}

    def _make_generator(self, dice: Dice, entry: str) -> Generator:
        return WhileGenerator(dice, entry)

    def _cuts(self, node: Node, parent: Node | None) -> Iterable[Node]:
        return cuts(node, parent)
