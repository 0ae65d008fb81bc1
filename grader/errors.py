"""The two ways a command can fail. A student's failure is neither: it is a verdict."""


class InputError(Exception):
    """The user gave us something unusable. The message names the file, line, cause and cure."""


class GraderError(Exception):
    """The grader or its machine failed. Nobody may lose points for it."""


class FileInUse(InputError):
    """Windows will not replace a file that another program has open."""

    def __init__(self, path: object, error: OSError) -> None:
        super().__init__(
            f"{path} cannot be replaced ({error.strerror}), so it is still the old one. If it is open, in a"
            " spreadsheet perhaps, close it and run the same command again."
        )
