"""minus(e), from exercise 3.6 of EOPL."""

import operator

from reference.core.catalogue import also, variant
from reference.expressions.feature import Feature
from reference.expressions.features.numbers import BooleanAsNumber
from reference.expressions.primitives import unary

FEATURE = Feature(
    "minus",
    "negation: minus(e)",
    primitives=[unary("minus", "minus", operator.neg)],
    faults=["minus(zero?({}))"],
    corners=["minus(-$a)", "minus($big)"],
    mistakes=[also("boolean-as-number", variant(BooleanAsNumber, lax="minus"))],
    probes=["minus(zero?(0))", "minus(zero?(1))"],
)
