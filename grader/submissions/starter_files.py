"""Students often hand in just the file that they changed, and leave out one that they were given."""

import posixpath
from collections.abc import Mapping

import msgspec

from grader.submissions.submission import Submission


def with_given_file(submission: Submission, given: Mapping[str, str], message: str) -> Submission | None:
    """The submission with the starter's file whose absence kept it from loading, if there is one."""
    for name, source in given.items():
        path = posixpath.join(posixpath.dirname(submission.module or ""), name)
        is_missed = name in message or f"No module named '{name.removesuffix('.py')}'" in message
        if is_missed and path not in submission.files:
            return msgspec.structs.replace(
                submission,
                files={**submission.files, path: source.encode()},
                notes=(*submission.notes, f"{name} was not handed in, so the starter's was used."),
            )
    return None
