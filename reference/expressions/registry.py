"""The features of the family, and the bases that are made of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module

from reference.expressions.feature import Feature

# The modules of features/, each of which defines FEATURE. A feature comes after those that it builds on.
_MODULES = (
    "numbers",
    "conditionals",
    "booleans",
    "let",
    "procedures",
    "letrec",
    "many",
    "minus",
    "arithmetic",
    "comparisons",
    "lists",
    "cond",
    "let_star",
    "unpack",
    "commas",
)
FEATURES: Mapping[str, Feature] = {
    feature.name: feature
    for feature in (import_module(f"reference.expressions.features.{name}").FEATURE for name in _MODULES)
}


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
}
