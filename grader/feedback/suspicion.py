"""How strongly a feature of programs, such as a word in them or a line that they run, goes with failing."""

import math
from collections import Counter
from collections.abc import Collection, Hashable, Sequence, Set
from typing import TypeVar

_Feature = TypeVar("_Feature", bound=Hashable)


def ochiai(
    failing: Sequence[Collection[_Feature]], passing: Sequence[Collection[_Feature]]
) -> dict[_Feature, float]:
    """Score each feature of a failing program: 1 if all failing programs have it, and no other does."""
    in_failing = Counter(feature for features in failing for feature in features)
    in_passing = Counter(feature for features in passing for feature in features)
    return {
        feature: count / math.sqrt(len(failing) * (count + in_passing[feature]))
        for feature, count in in_failing.items()
    }


def likeness(one: Set[_Feature], other: Set[_Feature]) -> float:
    """Return the share of their features that both have."""
    shared = len(one & other)
    return shared / (len(one) + len(other) - shared or 1)
