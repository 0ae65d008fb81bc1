"""The two ways a command can fail. A student's failure is neither: it is a verdict."""


class InputError(Exception):
    """The user gave us something unusable. The message names the file, line, cause and cure."""


class GraderError(Exception):
    """The grader or its machine failed. Nobody may lose points for it."""
