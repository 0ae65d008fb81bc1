"""Programs of a language that the grader does not know, as tokens and as trees of learned forms."""
