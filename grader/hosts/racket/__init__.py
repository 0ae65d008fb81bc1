"""Submissions in Racket."""
