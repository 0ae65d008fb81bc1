"""Fill in an LMS's exported gradebook."""
