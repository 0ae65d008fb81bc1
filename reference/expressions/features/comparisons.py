"""equal?(e, e), greater?(e, e) and less?(e, e), from exercise 3.8 of EOPL."""

import operator

from reference.core.catalogue import extend_mistake, variant
from reference.expressions.feature import Feature
from reference.expressions.features.numbers import BooleanAsNumber, Swapped
from reference.expressions.primitives import binary
from reference.expressions.values import BOOLEAN

_RELATIONS = {"equal?": operator.eq, "greater?": operator.gt, "less?": operator.lt}
_EDGES = ("$big, $big", "-($big, 1), $big", "$big, -($big, 1)", "-$a, $a")

FEATURE = Feature(
    "comparisons",
    "equal?, greater? and less? on numbers",
    primitives=[binary(word, word, relation, BOOLEAN) for word, relation in _RELATIONS.items()],
    faulty_templates=["if less?(zero?(0), {}) then 1 else 2", "if equal?({}, zero?(1)) then 1 else 2"],
    corners=[*(f"{word}({operands})" for word in _RELATIONS for operands in _EDGES)],
    mistakes=[
        extend_mistake(
            "swapped-operands",
            *(variant(Swapped, swapped=words) for words in ("greater?", "less?", "- / greater? less?")),
        ),
        extend_mistake("boolean-as-number", variant(BooleanAsNumber, lax="equal? greater? less?")),
    ],
    probes=[
        *("equal?(zero?(0), 1)", "equal?(0, zero?(0))"),
        *("greater?(2, 1)", "greater?(3, 4)", "less?(5, 6)", "less?(8, 7)"),
    ],
)
