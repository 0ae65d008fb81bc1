"""`mini-racket`, put together."""

from collections.abc import Mapping
from typing import ClassVar

from reference.core.language import Entry, Language
from reference.core.parsing import Parser, grammar_of
from reference.mini_racket.big_step import BigStep
from reference.mini_racket.orders import OTHER_ORDERS
from reference.mini_racket.primitives import PRIMITIVE_RULES
from reference.mini_racket.small_step import SmallStep
from reference.mini_racket.syntax import Builder


class MiniRacketLanguage(Language):
    family = "mini-racket"
    bases: ClassVar[Mapping[str, str]] = {
        "mini-racket": "exact arithmetic, if and define, in big or small steps"
    }

    def _make_parser(self) -> Parser:
        return Parser(grammar_of("reference.mini_racket"), Builder(), before_expression="(if")

    def _make_entries(self) -> Mapping[str, Entry]:
        big = PRIMITIVE_RULES | {"const", "var", "define"}
        small = PRIMITIVE_RULES | {"step-left", "step-right", "step-test"}
        return {
            "run": Entry(BigStep, big, other_orders=OTHER_ORDERS),
            "steps": Entry(SmallStep, small, other_orders=OTHER_ORDERS),
        }
