"""The languages of the expression family: a base, and any features."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, ClassVar

from reference.core.answers import Entry
from reference.core.catalogue import Mistake, applicable, combined
from reference.core.errors import UnknownLanguage
from reference.core.language import Language
from reference.core.parsing import Parser
from reference.core.printing import Notation
from reference.core.shrinking import rewritten
from reference.core.trees import Node, descendants
from reference.expressions import closures
from reference.expressions.closing import Closing
from reference.expressions.feature import ExpressionParser
from reference.expressions.features.numbers import IS_ZERO
from reference.expressions.nameless import NamelessEvaluator, Translator
from reference.expressions.orders import OTHER_ORDERS
from reference.expressions.registry import BASES, FEATURES
from reference.expressions.syntax import Const, Expression, Program, Var
from reference.expressions.values import NUMBER


class ExpressionLanguage(Language):
    family = "expressions"
    comment = "%"
    bases: ClassVar[Mapping[str, str]] = {name: base.summary for name, base in BASES.items()}
    features: ClassVar[Mapping[str, str]] = {name: f.summary for name, f in FEATURES.items() if f.summary}
    contested_points: ClassVar[Mapping[str, str]] = {
        **Language.contested_points,
        **{point: text for each in FEATURES.values() for point, text in each.contested_points.items()},
    }
    engines = ("named", "nameless")

    def __init__(self, base: str, added: frozenset[str]) -> None:
        super().__init__("+".join([base, *(name for name in FEATURES if name in added)]))
        self._base, self._added = base, added
        names = BASES[base].features | added | {each.name for n in added for each in FEATURES[n].includes}
        self._features = [feature for name, feature in FEATURES.items() if name in names]
        self._productions = [each for feature in self._features for each in feature.productions]
        self._has = frozenset(names | {each.word for each in self._productions})
        self._notation = Notation({",": ", " if "commas" in names else " "})
        self._entries = self._make_entries()
        self._generator = self._mixed(
            "generator",
            has=self._has,
            initial={name: NUMBER for name, _ in BASES[base].initial},
            primitives=self._gathered("primitives"),
            faulty=self._gathered("faults"),
            corners=self._gathered("corners"),
        )

    @classmethod
    def named(cls, base: str, features: Sequence[str]) -> Language:
        for feature in features:
            if feature not in cls.features:
                raise UnknownLanguage.among("feature", feature, cls.features)
        return _language_of(base, frozenset(features))

    def joined(self, other: Language) -> Language | None:
        if not isinstance(other, ExpressionLanguage):
            return None
        return _language_of(max(self._base, other._base, key=list(BASES).index), self._added | other._added)

    def _gathered(self, field: str) -> tuple[Any, ...]:
        """Return what all the features list under this field."""
        return tuple(item for feature in self._features for item in getattr(feature, field))

    def _mixed(self, field: str, *first: type, **attributes: object) -> Any:
        """Return one class that inherits from the features' classes of this field."""
        mixed = combined((*first, *(getattr(feature, field) for feature in reversed(self._features))))
        return type(mixed.__name__, (mixed,), {"notation": self._notation, **attributes})

    def _make_parser(self) -> Parser:
        advice = {
            each.word: f"{each.word} needs the feature {name}, which {self.name} does not have"
            for name in self.features
            for each in FEATURES[name].productions
            if each.word not in self._has
        }
        return ExpressionParser(self._features, partial(Program, initial=BASES[self._base].initial), advice)

    def _make_entries(self) -> Mapping[str, Entry]:
        rules = frozenset(rule for each in self._productions for rule in each.cases or [each.rule])
        translator = type("Translator", (Translator,), {"notation": self._notation})
        orders = tuple(self._mixed("rules", order) for order in OTHER_ORDERS)
        mistakes = self._catalogue(self._gathered("mistakes"))
        named = self._mixed("rules", Closing, initial=BASES[self._base].initial)
        nameless = self._mixed("rules", NamelessEvaluator)
        entries = {
            "run": Entry(named, rules, mistakes, self._gathered("probes"), orders, nameless),
            "translate": Entry(
                translator,
                frozenset(each.rule for each in self._productions),
                self._catalogue(self._gathered("mistranslations")),
                self._gathered("translation_probes"),
            ),
        }
        if "proc" in self._has:
            captured = self._mixed("rules", closures.Captured)
            entries["captured"] = Entry(
                captured, rules, self._catalogue(closures.MISTAKES), closures.PROBES, orders
            )
        if self._has >= {"proc", "list"}:
            entries["sharing"] = Entry(self._mixed("rules", closures.Sharing), rules, other_orders=orders)
        return entries

    def _catalogue(self, mistakes: Sequence[Mistake]) -> tuple[Mistake, ...]:
        in_scope = applicable(mistakes, self._has)
        return tuple(replace(each, explanation=self._notation.spell(each.explanation)) for each in in_scope)

    def _shrinks(self, node: Node, parent: Node | None) -> Iterator[Node]:
        if parent and isinstance(node, Expression):
            if not (isinstance(parent, Expression) and parent.requires(node)):
                yield from (part for part in list(descendants(node))[1:] if isinstance(part, Expression))
                yield from (atom for feature in self._features for atom in feature.atoms(self._has))
                if not isinstance(node, Const | Var):
                    yield from map(Var, {name for _, names in parent.scopes() for name in names})
            yield from node.shrinks()
        for feature in self._features:
            yield from feature.shrinks(node)

    def _written(self, tree: Node) -> str | None:
        def paraphrased(node: Node) -> Node:
            is_missing = isinstance(node, Const) and isinstance(node.value, bool) and "true" not in self._has
            return IS_ZERO(Const(int(not node.value))) if isinstance(node, Const) and is_missing else node

        return super()._written(rewritten(tree, paraphrased))

    def _reads_alike(self, source: str, other: Language) -> bool:
        if not isinstance(other, ExpressionLanguage) or self._base != other._base:
            return False
        if not other._has <= self._has or "commas" in self._has - other._has:
            return False
        return not any(word in source for word in self.keywords - other.keywords)


@cache
def _language_of(base: str, added: frozenset[str]) -> Language:
    return ExpressionLanguage(base, added)
