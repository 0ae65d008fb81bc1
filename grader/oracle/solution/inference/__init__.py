"""Learn a language from its written cases, by putting changed copies of them to a solution.

Nothing here starts a process: a solution is a function from programs to `Run`s.
"""
