"""What a new process is told about the confinement that it is to enter."""

from typing import TypedDict


class Plan(TypedDict):
    home: str  # holds the copy of the submission, and is the only place to write
    libraries: list[str]  # may be read
    closed: list[str]  # may not be read, even beneath a library
    import_path: list[str]  # where third-party Python packages are
    command: list[str]  # the worker to execute; empty for the Python worker, which needs no new program
    address_space: int  # bytes
    landlock: int  # the ABI version to use; 0 for none
    seccomp: bool
    user: int | None  # whom to become
