"""How late work is, and which of a student's attempts or commits counts."""

import math
import posixpath
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone, tzinfo

from msgspec.structs import replace

from grader.errors import GraderError
from grader.submissions import names
from grader.submissions.attempts import latest_work
from grader.submissions.import_scan import files_in_use
from grader.submissions.repository import commits_of, is_shallow
from grader.submissions.starter_files import with_starter
from grader.submissions.starter_module import stub_of
from grader.submissions.submission import Attempt, Student, Submission
from grader.suite.policy import Late
from grader.suite.suite import Suite
from grader.text import counted


@dataclass(frozen=True)
class Deadline:
    due: datetime
    late: Late | None

    def days_late(self, time: datetime) -> int:
        """Count the days begun after the deadline; none within the grace.

        Each ends at the deadline's time of day, also when the clocks change.
        """
        time = in_zone(time, self.due.tzinfo)
        grace = timedelta(minutes=self.late.grace_minutes if self.late else 0)
        if time.astimezone(timezone.utc) - self.due.astimezone(timezone.utc) <= grace:
            return 0
        return max(1, math.ceil((time - self.due) / timedelta(days=1)))

    def is_too_late(self, time: datetime | None) -> bool:
        most = self.late.max_days if self.late else None
        return time is not None and most is not None and self.days_late(time) > most


def in_zone(time: datetime, zone: tzinfo | None) -> datetime:
    """Return the time on that zone's clock. A time with no zone is taken to be on it already."""
    return time.astimezone(zone) if time.tzinfo else time.replace(tzinfo=zone)


def attempt_that_counts(
    attempts: Sequence[Attempt], deadline: Deadline | None, suite: Suite
) -> tuple[Submission, datetime | None]:
    """Return the newest work and its time. An attempt past `max_days` gives way to an earlier one."""
    helpers = {posixpath.basename(path) for path in suite.starter if path != stub_of(suite)}
    too_late = [attempt for attempt in attempts if deadline and deadline.is_too_late(attempt.time)]
    if 0 < len(too_late) < len(attempts):
        submission, attempt = latest_work([each for each in attempts if each not in too_late], helpers)
        if with_starter(submission, suite).module:
            labels = names.listing(each.label for each in too_late)
            note = f"Passed over {counted(len(too_late), 'attempt')} that came too late ({labels})."
            return replace(submission, notes=(note, *submission.notes)), attempt.time
    submission, attempt = latest_work(attempts, helpers)
    return submission, attempt.time


def commit_that_counts(
    repository: str, student: Student, deadline: Deadline, suite: Suite
) -> tuple[Submission, datetime | None]:
    """Return the last commit by the deadline, or if that has no work in it, the last that `late` accepts."""
    commits = commits_of(repository, student, suite.wanted)
    on_time = next((each for each in commits if each.time and not deadline.days_late(each.time)), None)
    if not on_time and is_shallow(repository):
        raise GraderError(
            "This shallow clone has no commit by the deadline. Run `git fetch --unshallow` in it."
        )
    accepted = next((each for each in commits if deadline.late and not deadline.is_too_late(each.time)), None)
    unpacked = ((commit, commit.unpack()) for commit in (on_time, accepted) if commit)
    first = next(unpacked, None)
    if first is None:
        problem = "There is no commit by the deadline." if commits else "The repository has no commits."
        return Submission(student, problem=problem), commits[0].time if commits else None
    commit, submission = first
    if not _has_work(submission, suite):
        commit, submission = next((each for each in unpacked if _has_work(each[1], suite)), first)
    # Later commits are not mentioned, so that a push after the deadline does not cause a regrade.
    why = "the last by the deadline" if commit is on_time else "since there was no work by the deadline"
    return replace(
        submission, notes=(f"Graded commit {commit.label}, {why}.", *submission.notes)
    ), commit.time


def _has_work(submission: Submission, suite: Suite) -> bool:
    """Return whether the module, or a file that it uses, differs from the starter's."""
    submission = with_starter(submission, suite)
    if submission.module is None:
        return False
    given = {(posixpath.basename(path), *data.split()) for path, data in suite.starter.items()}
    start = [
        path for path in submission.files if path == submission.module or names.is_wanted(path, suite.wanted)
    ]
    used = files_in_use(submission.files, start)
    return any(
        words and (posixpath.basename(path), *words) not in given
        for path in used
        for words in [submission.files[path].split()]
    )
