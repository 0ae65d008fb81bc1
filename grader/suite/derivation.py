"""Why a program has its answer, as plain data."""

from __future__ import annotations

import msgspec


class Derivation(msgspec.Struct, frozen=True, omit_defaults=True):
    """A judgment such as `[x=10] ⊢ -(x, 3) ⇓ 7`, and the premises that justify it."""

    judgment: str
    rule: str
    premises: tuple[Derivation, ...] = ()
    folded: int = 0  # how many judgments beneath this one are left out
    stuck: str = ""  # on the judgment where evaluation fails: why
    actual: str = ""  # on the judgment whose premises a student gets right, but not its conclusion: theirs
