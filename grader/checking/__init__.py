"""Grade one submission: run it, judge it, and add feedback."""
