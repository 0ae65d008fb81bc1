"""minus(e), from exercise 3.6 of EOPL."""

import operator

from reference.core.catalogue import extend_mistake, variant
from reference.expressions.feature import Feature
from reference.expressions.features.numbers import BooleanAsNumber
from reference.expressions.primitives import unary

FEATURE = Feature(
    "minus",
    "negation: minus(e)",
    primitives=[unary("minus", "minus", operator.neg)],
    faulty_templates=["minus(zero?({}))"],
    corners=["minus(-$a)", "minus($big)"],
    mistakes=[extend_mistake("boolean-as-number", variant(BooleanAsNumber, lax="minus"))],
    probes=["minus(zero?(0))", "minus(zero?(1))"],
)
