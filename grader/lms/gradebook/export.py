"""A filled-in gradebook."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Upload:
    data: bytes
    file_name: str
    lms: str
    column: str
    not_on_roster: tuple[str, ...]
    did_not_submit: tuple[str, ...]
    notes: tuple[str, ...]
