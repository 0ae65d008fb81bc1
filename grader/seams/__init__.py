"""The only two places where grading reaches for the reference. Students' checkers leave them out."""
