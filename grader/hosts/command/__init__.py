"""Homework in any language: a command that is built once, and then run for each program."""
