"""How the family is written: the productions that features declare, and the parser that they add up to."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from lark import Token

from reference.core.parsing import Parser
from reference.core.printing import Notation
from reference.core.trees import Node

_LITERAL = re.compile(r'"([^"]+)"')
_PUNCTUATION = frozenset("(),;")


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


class BookNotation(Notation):
    """The notation of EOPL. Patterns, layouts and messages use its words, which another may respell."""

    comment = "%"
    name = r"[^\W\d_][\w?-]*"
    spelling = r"(?!-?[0-9])[^\s(),;%`\"]+"
    """What a dialect may call a keyword or an operator."""
    spelling_rule = "must not start like a number, nor hold a space, a quote or any of ( ) , ; %"
    own_words: ClassVar[Mapping[str, str]] = {}
    """Its spellings, where they are not the book's."""
    between_parameters = " "

    def __init__(self, renamed: Mapping[str, str] | None = None) -> None:
        super().__init__({"between-parameters": self.between_parameters, **self.own_words, **(renamed or {})})

    def pattern(self, production: Production) -> str:
        return production.pattern

    def phrases(self, declared: Mapping[str, str]) -> Mapping[str, str]:
        return declared

    def number(self, *, signed: bool) -> str:
        return f"{'-?' * signed}[0-9]+"

    def prepared(self, source: str, *, signed: bool) -> str:
        """Return the text that the grammar reads, of the same length. May raise a syntax error."""
        return source


def words_in(*patterns: str) -> list[str]:
    """Return the keywords and operators of these rules of the grammar."""
    return [word for word in dict.fromkeys(_LITERAL.findall(" ".join(patterns))) if word not in _PUNCTUATION]


class ExpressionParser(Parser):
    def __init__(
        self,
        notation: BookNotation,
        productions: Sequence[Production],
        phrases: Mapping[str, str],
        program: Callable[..., Node],
        *,
        signed: bool,
        advice: Mapping[str, str],
    ) -> None:
        self._notation, self._signed = notation, signed
        forms = {f"form{index}": production for index, production in enumerate(productions)}
        rules = {"start": "expression", "?expression": " | ".join(forms)}
        rules |= {name: notation.pattern(form) for name, form in forms.items()}
        while used := phrases.keys() & set(re.findall(r"\w+", " ".join(rules.values()))) - rules.keys():
            rules |= {name: phrases[name] for name in sorted(used)}
        lines = [
            f"{name}: {_LITERAL.sub(lambda word: self._quoted(word[1]), rule)}"
            for name, rule in rules.items()
        ]
        for index, word in enumerate(words_in(*rules.values())):
            # A word such as let* starts like a name, and must be tried first.
            spelled = notation.spell(f"`{word}`")
            if re.match(notation.name, spelled) and not re.fullmatch(notation.name, spelled):
                lines.append(f"_WORD{index}.2: {self._quoted(word)}")
        lines += [f"NAME: /{notation.name}/", f"NUMBER.3: /{notation.number(signed=signed)}/"]
        lines += [r"%ignore /\s+/", rf"%ignore /{notation.comment}[^\n]*/", ""]

        builders: dict[str, Callable[..., Any]] = dict.fromkeys(phrases, lambda *parts, at: parts)
        builders |= {"start": program} | {name: form.build for name, form in forms.items()}
        super().__init__("\n".join(lines), builders, before_expression="", advice=advice)

    def _quoted(self, word: str) -> str:
        return json.dumps(self._notation.spell(f"`{word}`"), ensure_ascii=False)

    def _parse(self, source: str) -> Node:
        return super()._parse(self._notation.prepared(source, signed=self._signed))

    def _leaf(self, token: Token) -> str:
        return token  # It knows its place, for the error about a name that is bound twice.
