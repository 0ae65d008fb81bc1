"""Checking one submission: what `grader check`, a handout's check.py and the pytest plugin share."""
