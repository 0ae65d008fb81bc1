"""The short way to ask the reference: a value, or an exception."""

from typing import Any

from reference.core.language import Answer
from reference.core.limits import DEFAULT_STEPS
from reference.registry import language_named


def evaluate(source: str, language: str, engine: str = "named", *, steps: int = DEFAULT_STEPS) -> Any:
    """The program's value: an int, bool, Fraction, list, dict, Pair or Procedure."""
    return _value_of(language_named(language).answer(source, engine=engine, steps=steps))


def translate(source: str, language: str) -> str:
    """The program with lexical addresses in place of names."""
    return str(_value_of(language_named(language).answer(source, "translate")))


def _value_of(answer: Answer) -> Any:
    if answer.error is not None:
        raise answer.error
    return answer.value
