"""Points on which correct interpreters disagree. The reference picks an answer, and says when it did."""

from collections.abc import Mapping

CONTESTED_POINTS: Mapping[str, str] = {
    "repeated-name": "a name stands twice in one let, letrec, unpack or parameter list",
    "improper-pair": "cons onto something that is not a list",
    "null-of-non-list": "null? of something that is not a list",
    "two-faults": "two faults, so the kind of error depends on the order of evaluation and checks",
    "nameless-arity": "a wrong number of operands or items, which the nameless form does not record",
    "dead-unbound": "an unbound name in code that never runs, which only a translator notices",
}
