"""The features of the family, and the bases that are made of them."""

from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from importlib import import_module

from reference.core.errors import UnknownLanguage
from reference.expressions.feature import Feature

# The modules of features/, each of which defines FEATURE. A feature comes after those that it builds on.
_MODULES = (
    "numbers",
    "conditionals",
    "booleans",
    "let",
    "procedures",
    "letrec",
    "explicit_refs",
    "implicit_refs",
    "mutable_pairs",
    "many",
    "minus",
    "arithmetic",
    "comparisons",
    "lists",
    "cond",
    "let_star",
    "unpack",
    "commas",
    "by_reference",
    "by_name",
    "by_need",
    "print",
    "exceptions",
    "dynamic_scope",
    "s_expressions",
)


def _with_included(features: Iterable[Feature]) -> Iterator[Feature]:
    for feature in features:
        yield from _with_included(feature.includes)
        yield feature


_LISTED = (import_module(f"reference.expressions.features.{name}").FEATURE for name in _MODULES)
FEATURES: Mapping[str, Feature] = {feature.name: feature for feature in _with_included(_LISTED)}


@dataclass(frozen=True)
class Base:
    summary: str
    features: set[str]
    initial: tuple[tuple[str, int], ...] = (("i", 1), ("v", 5), ("x", 10))


_LET = {"numbers", "if", "let"}
_LETREC = _LET | {"proc", "letrec"}

BASES: Mapping[str, Base] = {
    "let": Base("numbers, subtraction, zero?, if and let", _LET),
    "proc": Base("let, with procedures of one parameter", _LET | {"proc"}),
    "letrec": Base("proc, with recursive procedures", _LETREC),
    "elc": Base(
        "letrec, with booleans and any number of bindings, parameters and operands",
        _LETREC | {"booleans", "many"},
        initial=(),
    ),
    "explicit-refs": Base("letrec, with begin, newref, deref and setref", _LETREC | {"explicit-refs"}),
    "implicit-refs": Base("letrec, with begin and set", _LETREC | {"implicit-refs"}),
    "mutable-pairs": Base(
        "implicit-refs, with newpair, left, right, setleft and setright",
        _LETREC | {"implicit-refs", "mutable-pairs"},
    ),
}


def features_of(base: str, added: Set[str]) -> list[Feature]:
    """Return all the features of a language, in order. Raises UnknownLanguage if they do not go together."""
    names = {each.name for each in _with_included(FEATURES[name] for name in BASES[base].features | added)}
    features = [feature for name, feature in FEATURES.items() if name in names]
    for feature in features:
        if refusal := feature.why_incompatible(names):
            raise UnknownLanguage(f"{feature.name} {refusal}")
    return features
