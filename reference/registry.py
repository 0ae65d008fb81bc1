"""Languages by name."""

from functools import lru_cache

from reference.core.errors import UnknownLanguage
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


@lru_cache(maxsize=256)
def language_named(name: str) -> Language:
    """A base and its features, joined by `+`: `letrec`, `elc+lists+cond`."""
    base, *features = (part.strip() for part in name.split("+"))
    for family in _FAMILIES:
        if base in family.bases:
            return family.named(base, features)
    raise UnknownLanguage.among("language", base, [name for name, _ in describe_languages()])


def describe_languages() -> list[tuple[str, str]]:
    return [described for family in _FAMILIES for described in family.bases.items()]


def describe_features() -> list[tuple[str, str]]:
    return [described for family in _FAMILIES for described in family.features.items()]
