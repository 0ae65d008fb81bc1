"""The pages: one for the class, and one for each student. Each is a single file that works offline."""
