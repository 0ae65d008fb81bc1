"""What runs in the confined process. It imports the standard library and nothing else of the grader."""
