"""The infix arithmetic that `while` and `setters` have in common."""
