"""`while`, put together."""

from collections.abc import Mapping
from typing import ClassVar

from reference.core.language import Entry, Language
from reference.core.parsing import Parser, grammar_of
from reference.infix.rules import ARITHMETIC_RULES
from reference.while_.orders import OTHER_ORDERS
from reference.while_.rules import Rules
from reference.while_.syntax import Builder


class WhileLanguage(Language):
    family = "while"
    bases: ClassVar[Mapping[str, str]] = {"while": "global variables, arithmetic and loops"}

    def _make_parser(self) -> Parser:
        return Parser(grammar_of("reference.while_", "reference.infix"), Builder(), before_expression="x =")

    def _make_entries(self) -> Mapping[str, Entry]:
        rules = ARITHMETIC_RULES | {"apply", "assign", "sequence", "while-turn", "while-done"}
        return {"run": Entry(Rules, rules, other_orders=OTHER_ORDERS)}
