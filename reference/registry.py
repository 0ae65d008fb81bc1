"""The languages by name, and the short ways to run a program in one."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from reference.core.answers import Answer
from reference.core.dialect import Dialect
from reference.core.errors import DEFAULT_STEPS, UnknownLanguage
from reference.core.language import Language
from reference.expressions.language import ExpressionLanguage
from reference.mini_racket.language import MiniRacketLanguage
from reference.setters.language import SettersLanguage
from reference.while_.language import WhileLanguage

_FAMILIES: tuple[type[Language], ...] = (
    ExpressionLanguage,
    WhileLanguage,
    MiniRacketLanguage,
    SettersLanguage,
)

CONTESTED_POINTS: Mapping[str, str] = {
    point: meaning for family in _FAMILIES for point, meaning in family.contested_points.items()
}
"""Points on which correct interpreters disagree. The reference picks an answer, and says when it did."""


@lru_cache(maxsize=256)
def language_named(name: str, dialect: Dialect | None = None) -> Language:
    """Return the language that a base and its features name: `letrec`, `elc+lists+cond`."""
    base, *features = (part.strip() for part in name.split("+"))
    for family in _FAMILIES:
        if base in family.bases:
            return family.named(base, features, dialect or None)
    raise UnknownLanguage.among("language", base, [name for name, _ in describe_languages()])


def describe_languages() -> list[tuple[str, str]]:
    return [described for family in _FAMILIES for described in family.bases.items()]


def describe_features() -> list[tuple[str, str]]:
    return [described for family in _FAMILIES for described in family.features.items()]


def evaluate(source: str, language: str, engine: str = "named", *, steps: int = DEFAULT_STEPS) -> Any:
    """Return the program's value: an int, bool, Fraction, list, dict, Pair or Procedure."""
    return _value_of(language_named(language).answer(source, engine=engine, steps=steps))


def translate(source: str, language: str) -> str:
    """Return the program with lexical addresses in place of names."""
    return str(_value_of(language_named(language).answer(source, "translate")))


def _value_of(answer: Answer) -> Any:
    if answer.error is not None:
        raise answer.error
    return answer.value
