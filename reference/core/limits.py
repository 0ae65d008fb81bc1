"""How much the reference is willing to read, compute and hand back."""

MAX_CHARACTERS = 500_000
MAX_NESTING = 20_000
MAX_DIGITS = 100_000

# A judgment is one step. A call or a loop turn is ten, so that an empty endless loop ends soon.
DEFAULT_STEPS = 30_000_000
STEPS_PER_TURN = 10

# Rules that are waiting for a premise. A tail call leaves none waiting.
MAX_WAITING = 500_000

MAX_RESULT_ITEMS = 2_000_000
MAX_RESULT_NESTING = 200
