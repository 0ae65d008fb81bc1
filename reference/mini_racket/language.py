"""`mini-racket`, put together."""

from collections.abc import Iterable, Mapping
from typing import ClassVar

from reference.core.generating import Dice, Generator
from reference.core.language import Entry, Language
from reference.core.parsing import Parser, grammar_of
from reference.core.trees import Node
from reference.mini_racket import mistakes, probes
from reference.mini_racket.big_step import BigStep
from reference.mini_racket.cuts import cuts
from reference.mini_racket.generator import MiniRacketGenerator
from reference.mini_racket.orders import OTHER_ORDERS
from reference.mini_racket.primitives import PRIMITIVE_RULES
from reference.mini_racket.small_step import SmallStep
from reference.mini_racket.syntax import Builder


class MiniRacketLanguage(Language):
    family = "mini-racket"
    comment = ";"
    bases: ClassVar[Mapping[str, str]] = {
        "mini-racket": "exact arithmetic, if and define, in big or small steps"
    }

    def _make_parser(self) -> Parser:
        return Parser(grammar_of("reference.mini_racket"), Builder(), before_expression="(if")

    def _make_entries(self) -> Mapping[str, Entry]:
        big = PRIMITIVE_RULES | {"const", "var", "define"}
        small = PRIMITIVE_RULES | {"step-left", "step-right", "step-test"}
        return {
            "run": Entry(BigStep, big, mistakes.IN_BIG_STEPS, probes.OF_BIG_STEPS, OTHER_ORDERS),
            "steps": Entry(SmallStep, small, mistakes.IN_SMALL_STEPS, probes.OF_SMALL_STEPS, OTHER_ORDERS),
        }

    def _make_generator(self, dice: Dice, entry: str) -> Generator:
        return MiniRacketGenerator(dice, entry)

    def _cuts(self, node: Node, parent: Node | None) -> Iterable[Node]:
        return cuts(node, parent)
