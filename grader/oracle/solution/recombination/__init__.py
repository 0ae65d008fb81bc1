"""Make new programs, and smaller ones, from the parts of the written cases."""
