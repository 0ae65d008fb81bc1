"""The semantics of the course languages. This package knows nothing of grading."""

from reference.core.catalogue import Mistake, Variant
from reference.core.contested import CONTESTED_POINTS
from reference.core.cutting import size_of
from reference.core.derivation import Judgment
from reference.core.errors import ERROR_KINDS, LimitExceeded, ProgramError, UnknownLanguage
from reference.core.language import Answer, Language
from reference.core.limits import DEFAULT_STEPS
from reference.core.values import Pair, Procedure
from reference.registry import describe_features, describe_languages, language_named
from reference.running import evaluate, translate

__all__ = [
    "CONTESTED_POINTS",
    "DEFAULT_STEPS",
    "ERROR_KINDS",
    "Answer",
    "Judgment",
    "Language",
    "LimitExceeded",
    "Mistake",
    "Pair",
    "Procedure",
    "ProgramError",
    "UnknownLanguage",
    "Variant",
    "describe_features",
    "describe_languages",
    "evaluate",
    "language_named",
    "size_of",
    "translate",
]
