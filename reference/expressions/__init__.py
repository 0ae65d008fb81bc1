"""LET, PROC, LETREC and the extended lambda calculus, with their features."""
