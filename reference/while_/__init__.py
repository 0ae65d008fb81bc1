"""`while`: global variables and loops. An instruction takes an environment in, and gives one out."""
