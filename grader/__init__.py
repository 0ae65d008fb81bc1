"""An autograder for interpreter homework."""

__version__ = "0.1.0"
