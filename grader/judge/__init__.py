"""Verdicts and scores, from a Suite alone."""
