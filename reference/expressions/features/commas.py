"""proc (x, y) e: the book's way to write several parameters."""

from reference.expressions.feature import Feature
from reference.expressions.grammar import BookNotation


class Commas(BookNotation):
    between_parameters = ", "


FEATURE = Feature(
    "commas",
    "commas between parameters, in place of spaces",
    phrases={"_names": '(NAME ("," NAME)*)?'},
    notation=Commas,
)
