"""What a feature of the expression family declares. A language is the sum of its features."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field

from reference.core.catalogue import Mistake
from reference.core.trees import Node
from reference.expressions.evaluator import Evaluator
from reference.expressions.generator import ExpressionGenerator
from reference.expressions.grammar import BookNotation, Production
from reference.expressions.primitives import Primitive


@dataclass(frozen=True, eq=False)
class Feature:
    name: str
    summary: str = ""
    """Empty if the feature comes only as part of a base."""
    includes: Sequence[Feature] = ()
    why_incompatible: Callable[[Set[str]], str | None] = lambda features: None
    """Given the names of a language's features, says why this one cannot be among them, and the cure."""

    grammar: Sequence[Production] = ()
    phrases: Mapping[str, str] = field(default_factory=dict)
    """Helper rules of the grammar, each of which builds a tuple. A later feature may redefine one."""
    primitives: Sequence[Primitive] = ()
    other_rules: Sequence[str] = ()
    """Rules that it adds to the forms of other features."""

    # Each is mixed with those of the language's other features. The later override the earlier.
    notation: type[BookNotation] = BookNotation
    rules: type[Evaluator] = Evaluator
    generator: type[ExpressionGenerator] = ExpressionGenerator

    faulty_templates: Sequence[str] = ()
    """Faulty expressions to put in place of a number, for which `{}` stands."""
    corners: Sequence[str] = ()
    """Programs that every seed gets, with other numbers. See `Generator.corners`."""
    shrinks: Callable[[Node], Iterable[Node]] = lambda node: ()
    """Yields the simpler forms of a node that only this feature allows."""
    atoms: Callable[[Set[str]], Iterable[Node]] = lambda has: ()
    """Given the language's words, yields the smallest expressions, to which any other may shrink."""

    mistakes: Sequence[Mistake] = ()
    inapplicable_mistakes: Sequence[str] = ()
    """Mistakes of other features, by id, whose explanations are untrue beside this one."""
    probes: Sequence[str] = ()
    """Tiny programs, two at least for each variant of a mistake. A language uses those that it can parse."""
    mistranslations: Sequence[Mistake] = ()
    translation_probes: Sequence[str] = ()
    contested_points: Mapping[str, str] = field(default_factory=dict)

    @property
    def productions(self) -> list[Production]:
        return [*self.grammar, *(Production(each.pattern, each, each.rule) for each in self.primitives)]
