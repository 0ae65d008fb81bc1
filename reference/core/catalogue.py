"""Mistaken interpreters. Each is a subclass of a language's semantics that overrides one rule."""

from __future__ import annotations

from collections.abc import Container, Iterable, Set
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from reference.core.semantics import Semantics


@dataclass(frozen=True)
class Variant:
    """One way to make a mistake."""

    name: str
    override: type[Semantics]
    needs: frozenset[str]
    """What a language must have, for some program to show it."""


@dataclass(frozen=True)
class Mistake:
    id: str
    explanation: str
    variants: tuple[Variant, ...]
    every_form_counts: bool = False
    """Its variants are unrelated slips, so that catching one says nothing of the others."""

    def only(self, names: Container[str]) -> Mistake:
        return replace(self, variants=tuple(variant for variant in self.variants if variant.name in names))


def variant(override: type[Semantics], needs: str = "", **settings: object) -> Variant:
    """Make a variant. `settings` fill in attributes of the class, such as the operator that it gets wrong."""
    name = override.__name__ + "".join(f"[{value}]" for value in settings.values())
    return Variant(
        name, type(name, (override,), settings) if settings else override, frozenset(needs.split())
    )


def mistake(id: str, explanation: str, *variants: Variant, every_form_counts: bool = False) -> Mistake:
    return Mistake(id, explanation, variants, every_form_counts)


def extend_mistake(id: str, *variants: Variant) -> Mistake:
    """Add variants to a mistake that an earlier feature explains."""
    return Mistake(id, "", variants)


def applicable(mistakes: Iterable[Mistake], has: Set[str]) -> tuple[Mistake, ...]:
    """Merge the mistakes that have the same id, and keep the variants that the language can show."""
    merged: dict[str, Mistake] = {}
    for each in mistakes:
        first = merged.get(each.id, replace(each, variants=()))
        shown = (variant for variant in each.variants if variant.needs <= has)
        merged[each.id] = replace(first, variants=(*first.variants, *shown))
    return tuple(each for each in merged.values() if each.variants)


@lru_cache(maxsize=8192)
def combined(overrides: tuple[type, ...]) -> type[Any]:
    """Return one class that inherits from them all. The earlier override the later."""
    classes = dict.fromkeys(overrides)
    bases = tuple(c for c in classes if not any(other is not c and issubclass(other, c) for other in classes))
    return bases[0] if len(bases) == 1 else type("Overridden", bases, {})
