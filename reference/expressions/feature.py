"""What a feature of the expression family declares, and the parser that several of them add up to."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import Any

from lark import Token

from reference.core.catalogue import Mistake
from reference.core.parsing import Parser
from reference.core.trees import Node
from reference.expressions.evaluator import Evaluator
from reference.expressions.generator import ExpressionGenerator
from reference.expressions.primitives import Primitive


@dataclass(frozen=True)
class Production:
    """One alternative of `expression` in the grammar."""

    pattern: str
    """In Lark's notation."""
    build: Callable[..., Node]
    """Gets what the pattern matched, less its quoted words, and the offset as `at`."""
    rule: str
    """The form's name in derivations."""
    cases: tuple[str, ...] = ()
    """The names of its rules, if it has several."""

    @property
    def word(self) -> str:
        """The keyword or operator that introduces the form; empty if there is none."""
        first = re.match(r'"([^("]+)"', self.pattern)
        return first[1] if first else ""


@dataclass(frozen=True, eq=False)
class Feature:
    name: str
    summary: str = ""
    """Empty if the feature comes only as part of a base."""
    includes: Sequence[Feature] = ()

    grammar: Sequence[Production] = ()
    phrases: Mapping[str, str] = field(default_factory=dict)
    """Helper rules of the grammar, each of which builds a tuple. A later feature may redefine one."""
    primitives: Sequence[Primitive] = ()

    # Each is mixed with those of the language's other features. The later override the earlier.
    rules: type[Evaluator] = Evaluator
    generator: type[ExpressionGenerator] = ExpressionGenerator

    faults: Sequence[str] = ()
    """Faulty expressions to put in place of a number, for which `{}` stands."""
    corners: Sequence[str] = ()
    """Programs that every seed gets, with other numbers. See `Generator.corners`."""
    shrinks: Callable[[Node], Iterable[Node]] = lambda node: ()
    """Yields the simpler forms of a node that only this feature allows."""
    atoms: Callable[[Set[str]], Iterable[Node]] = lambda has: ()
    """Given the language's words, yields the smallest expressions, to which any other may shrink."""

    mistakes: Sequence[Mistake] = ()
    probes: Sequence[str] = ()
    """Tiny programs, two at least for each variant of a mistake. A language uses those that it can parse."""
    mistranslations: Sequence[Mistake] = ()
    translation_probes: Sequence[str] = ()
    contested_points: Mapping[str, str] = field(default_factory=dict)

    @property
    def productions(self) -> list[Production]:
        return [*self.grammar, *(Production(each.pattern, each, each.rule) for each in self.primitives)]


_NAME = r"[^\W\d_][\w?-]*"
_TOKENS = rf"""
NAME: /{_NAME}/
NUMBER: /-?[0-9]+/
%ignore /\s+/
%ignore /%[^\n]*/
"""


class ExpressionParser(Parser):
    def __init__(
        self, features: Sequence[Feature], program: Callable[..., Node], advice: Mapping[str, str]
    ) -> None:
        productions = (production for feature in features for production in feature.productions)
        forms = {f"form{index}": production for index, production in enumerate(productions)}
        phrases = {name: pattern for feature in features for name, pattern in feature.phrases.items()}
        rules = {"start": "expression", "?expression": " | ".join(forms), **phrases}
        rules |= {name: form.pattern for name, form in forms.items()}
        text = "".join(f"{name}: {pattern}\n" for name, pattern in rules.items())
        # A word such as let* starts like a name, and must be tried first.
        words = dict.fromkeys(re.findall(r'"([^"]+)"', text))
        early = [word for word in words if re.match(_NAME, word) and not re.fullmatch(_NAME, word)]
        text += "".join(f'_WORD{index}.2: "{word}"\n' for index, word in enumerate(early))

        builders: dict[str, Callable[..., Any]] = dict.fromkeys(phrases, lambda *parts, at: parts)
        builders |= {"start": program} | {name: form.build for name, form in forms.items()}
        super().__init__(text + _TOKENS, builders, before_expression="", advice=advice)

    def _leaf(self, token: Token) -> str:
        return token  # It knows its place, for the error about a name that is bound twice.
