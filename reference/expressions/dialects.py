"""The bases and features of the family, and the grammar of any mix of them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from reference.core.parsing import grammar_of


@dataclass(frozen=True)
class Part:
    summary: str
    forms: str
    """Rules of the grammar."""
    words: str
    """The keywords and operators that those forms bring."""


_LET = Part("numbers, subtraction, zero?, if and let", "const var diff is_zero if_ let", "- zero? if let")
_PROC = Part("let, with procedures of one parameter", _LET.forms + " proc call", _LET.words + " proc")
_LETREC = Part("proc, with recursive procedures", _PROC.forms + " letrec", _PROC.words + " letrec")
_ELC = Part(
    "letrec, with booleans and any number of bindings, parameters and operands",
    _LETREC.forms + " boolean",
    _LETREC.words + " true false",
)

# Each base has the forms of those before it.
BASES: Mapping[str, Part] = {"let": _LET, "proc": _PROC, "letrec": _LETREC, "elc": _ELC}

FEATURES: Mapping[str, Part] = {
    "minus": Part("negation: minus(e)", "minus", "minus"),
    "arithmetic": Part("+(e, e), *(e, e) and /(e, e)", "arithmetic", "+ * /"),
    "comparisons": Part("equal?, greater? and less? on numbers", "comparison", "equal? greater? less?"),
    "lists": Part(
        "emptylist, cons, car, cdr, null? and list", "list_operation", "emptylist cons car cdr null? list"
    ),
    "cond": Part("cond e ==> e ... end", "cond", "cond"),
    "let*": Part("let* x = e ... in e, where each right side sees the earlier names", "let_star", "let*"),
    "unpack": Part("unpack x ... = e in e, which brings lists with it", "unpack", "unpack"),
    "commas": Part("commas between parameters, in place of spaces", "", ""),
}


@dataclass(frozen=True)
class Dialect:
    base: str
    features: frozenset[str]

    @property
    def name(self) -> str:
        return "+".join([self.base, *(feature for feature in FEATURES if feature in self.features)])

    @cached_property
    def has(self) -> frozenset[str]:
        """Its keywords and operators; `many` if forms bind any number of names, else `initial`."""
        words = [word for part in self._parts for word in part.words.split()]
        return frozenset([*words, "many" if self.base == "elc" else "initial"])

    @property
    def initial(self) -> tuple[tuple[str, int], ...]:
        """The initial environment, innermost binding first."""
        return (("i", 1), ("v", 5), ("x", 10)) if "initial" in self.has else ()

    @property
    def separator(self) -> str:
        return ", " if "commas" in self.features else " "

    @property
    def grammar(self) -> str:
        times = "*" if "many" in self.has else ""
        commas = times and "commas" in self.features
        choices = [
            "?expression: " + " | ".join(form for part in self._parts for form in part.forms.split()),
            f"bindings: _binding{times}",
            f"procedures: procedure{times}",
            f"operands: expression{times}",
            'parameters: (NAME ("," NAME)*)?' if commas else f"parameters: NAME{times}",
        ]
        return "\n".join([grammar_of("reference.expressions"), *choices, ""])

    @property
    def absent_words(self) -> dict[str, str]:
        """For each word of a feature that is not in force, where to get it."""
        return {
            word: f"{word} needs the feature {name}, which {self.name} does not have"
            for name, feature in FEATURES.items()
            for word in feature.words.split()
            if word not in self.has
        }

    def joined(self, other: Dialect) -> Dialect:
        return Dialect(max(self.base, other.base, key=list(BASES).index), self.features | other.features)

    @property
    def _parts(self) -> list[Part]:
        present = self.features | ({"lists"} if "unpack" in self.features else set())
        return [BASES[self.base], *(part for name, part in FEATURES.items() if name in present)]
