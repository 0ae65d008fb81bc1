"""A handout, before it is written."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Handout:
    files: dict[str, bytes]  # by relative POSIX path
    advice: str  # what to do with it
    checker: str = ""  # the folder in it that is wholly ours
    given: dict[str, bytes] = field(default_factory=dict)  # those of the files that the instructor wrote
    warnings: tuple[str, ...] = ()
