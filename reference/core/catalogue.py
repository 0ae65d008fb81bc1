"""Mistaken interpreters. Each is a subclass of a language's semantics that overrides one rule."""

from __future__ import annotations

from collections.abc import Container, Iterable, Set
from dataclasses import dataclass, replace
from functools import lru_cache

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
    """`settings` fill in class attributes of the override, such as the operator that it gets wrong."""
    name = override.__name__ + "".join(f"[{value}]" for value in settings.values())
    return Variant(
        name, type(name, (override,), settings) if settings else override, frozenset(needs.split())
    )


def mistake(id: str, explanation: str, *variants: Variant, every_form_counts: bool = False) -> Mistake:
    return Mistake(id, explanation, variants, every_form_counts)


def applicable(mistakes: Iterable[Mistake], has: Set[str]) -> tuple[Mistake, ...]:
    narrowed = (replace(m, variants=tuple(v for v in m.variants if v.needs <= has)) for m in mistakes)
    return tuple(m for m in narrowed if m.variants)


@lru_cache(maxsize=8192)
def combined(overrides: tuple[type, ...]) -> type[Semantics]:
    """The semantics that has all of them at once."""
    classes = dict.fromkeys(overrides)
    bases = tuple(c for c in classes if not any(other is not c and issubclass(other, c) for other in classes))
    return bases[0] if len(bases) == 1 else type("Overridden", bases, {})
