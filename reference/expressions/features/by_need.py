"""Call by need: as call by name, but the first read of an operand stores its value. EOPL, 4.5.2."""

from typing import Any

from reference.core.catalogue import mistake, variant
from reference.core.values import Reference
from reference.expressions.feature import Feature
from reference.expressions.features.by_name import THUNKS, ByName, Remembers, Thunk
from reference.expressions.features.by_reference import refusal


class Forgets(ByName):
    def force(self, reference: Reference, thunk: Thunk) -> Any:
        return ByName.force(self, reference, thunk)


FEATURE = Feature(
    "by-need",
    "an operand is not evaluated at the call, but the first time that it is read",
    includes=[THUNKS],
    why_incompatible=refusal,
    rules=Remembers,
    mistakes=[
        mistake(
            "thunk-forgets",
            "A delayed operand runs again each time that it is read, which is call by name. Under call by"
            " need, the first read writes the value into the parameter's location.",
            variant(Forgets),
        )
    ],
)
