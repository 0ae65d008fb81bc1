"""The languages of the expression family: a base, and any features."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import ClassVar

from reference.core.catalogue import applicable
from reference.core.errors import Stuck, UnknownLanguage
from reference.core.generating import Dice, Generator
from reference.core.language import Entry, Language
from reference.core.parsing import Parser
from reference.core.trees import Node, free_names
from reference.expressions import closures, mistakes, mistranslations, probes
from reference.expressions.builder import Builder
from reference.expressions.closures import Captured, Sharing
from reference.expressions.cuts import cuts
from reference.expressions.dialects import BASES, FEATURES, Dialect
from reference.expressions.generator import ExpressionGenerator
from reference.expressions.named import NamedRules
from reference.expressions.nameless import NamelessRules
from reference.expressions.orders import OTHER_ORDERS
from reference.expressions.primitives import PRIMITIVES
from reference.expressions.translator import Translator


class ExpressionLanguage(Language):
    family = "expressions"
    comment = "%"
    bases: ClassVar[Mapping[str, str]] = {name: base.summary for name, base in BASES.items()}
    features: ClassVar[Mapping[str, str]] = {name: feature.summary for name, feature in FEATURES.items()}
    engines = ("named", "nameless")

    def __init__(self, dialect: Dialect) -> None:
        super().__init__(dialect.name)
        self._dialect = dialect

    @classmethod
    def named(cls, base: str, features: Sequence[str]) -> Language:
        for feature in features:
            if feature not in FEATURES:
                raise UnknownLanguage.among("feature", feature, FEATURES)
        return _language_of(Dialect(base, frozenset(features)))

    def joined(self, other: Language) -> Language | None:
        if not isinstance(other, ExpressionLanguage):
            return None
        return _language_of(self._dialect.joined(other._dialect))

    def _make_parser(self) -> Parser:
        dialect = self._dialect
        return Parser(dialect.grammar, Builder(dialect), before_expression="", advice=dialect.absent_words)

    def _make_entries(self) -> Mapping[str, Entry]:
        has = self._dialect.has
        forms = {"const", "var", "let"} | has & {"proc", "letrec", "cond", "let*", "unpack"}
        forms |= {PRIMITIVES[operator].rule for operator in has & PRIMITIVES.keys()}
        forms |= {"call"} if "proc" in has else set()
        rules = frozenset(forms | {"if-true", "if-false"})
        entries = {
            "run": Entry(
                NamedRules,
                rules,
                applicable(mistakes.MISTAKES, has),
                probes.OF_VALUES,
                OTHER_ORDERS,
                nameless=NamelessRules,
            ),
            "translate": Entry(
                Translator,
                frozenset(forms | {"if"}),
                applicable(mistranslations.MISTAKES, has),
                probes.OF_TRANSLATIONS,
            ),
        }
        if "proc" in has:
            entries["captured"] = Entry(Captured, rules, closures.MISTAKES, probes.OF_CLOSURES, OTHER_ORDERS)
        if has >= {"proc", "list"}:
            entries["sharing"] = Entry(Sharing, rules, other_orders=OTHER_ORDERS)
        return entries

    def _make_generator(self, dice: Dice, entry: str) -> Generator:
        return ExpressionGenerator(dice, entry, self._dialect)

    def _cuts(self, node: Node, parent: Node | None) -> Iterable[Node]:
        return cuts(node, parent, self._dialect)

    def _reads_alike(self, source: str, other: Language) -> bool:
        if not isinstance(other, ExpressionLanguage):
            return False
        ours, theirs = self._dialect, other._dialect
        if (ours.base, ours.separator) != (theirs.base, theirs.separator) or not theirs.has <= ours.has:
            return False
        return not any(word in source for word in self.keywords - other.keywords)

    def _contested_in_text(self, entry: str, tree: Node, stuck: Stuck | None) -> frozenset[str]:
        noticed = stuck is not None and stuck.kind == "unbound"
        return frozenset(["dead-unbound"] if not noticed and free_names(tree) else [])


@cache
def _language_of(dialect: Dialect) -> Language:
    return ExpressionLanguage(dialect)
