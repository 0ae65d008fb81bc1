"""From results and an LMS's exported gradebook to a file that is ready to upload."""
