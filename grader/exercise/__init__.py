"""Read an exercise file, and say what is wrong with it."""
