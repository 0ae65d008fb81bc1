"""The policy stage for a class: which work counts for each student, and their final grade."""

from collections import defaultdict
from collections.abc import Sequence
from copy import copy
from datetime import datetime
from pathlib import Path

import msgspec
from msgspec.structs import replace

from grader.errors import GraderError, InputError
from grader.lms.registry import lms_of
from grader.lms.system import Person
from grader.policy.adjustments import FILE_NAME, read_adjustments
from grader.policy.enrolment import Member, enrol
from grader.policy.lateness import Deadline, attempt_that_counts, commit_that_counts, in_zone
from grader.policy.scores import with_adjustments, with_flags_and_cells, with_manual_groups
from grader.results.result import Result
from grader.submissions.names import listing
from grader.submissions.repository import repository_in
from grader.submissions.submission import Download, PendingSubmission, Receipt, Student, Submission
from grader.suite.policy import deadline_of
from grader.suite.suite import Suite

_LATE_AT_NO_TIME = "Late, but at no known time, so not marked down (give `submitted` in adjustments.csv)"
_NO_TIME = "Not marked down, since nothing says when they handed in ({cure})"
_ON_TIME_FOR_LMS = (
    "Marked late, but on time in the gradebook (give them a `due` in adjustments.csv, if they have one)"
)
_OVERRIDDEN = "`submitted` in adjustments.csv replaces the time that was known"
_NO_REPOSITORY = "Graded as they are, with no repository for --at-deadline"
_NO_ROW = "Add a row in adjustments.csv, for the manual points of"
_TO_ACT_ON = (_LATE_AT_NO_TIME, _ON_TIME_FOR_LMS, _NO_ROW)  # these lists name everybody


class Remarks(msgspec.Struct):
    """What was noticed while grading some students. Jobs gather their own, and these are added up."""

    listed: dict[str, set[str]] = {}  # students, by what there is to say of them
    assumed_zone: str = ""
    incomplete: int = 0
    zeroed: int = 0  # how many score 0 for being late

    def note(self, what: str, *labels: str) -> None:
        self.listed.setdefault(what, set()).update(labels)

    def add(self, other: "Remarks") -> None:
        for what, labels in other.listed.items():
            self.note(what, *labels)
        self.assumed_zone = max(self.assumed_zone, other.assumed_zone)
        self.incomplete += other.incomplete
        self.zeroed += other.zeroed


class Course:
    """Grade what `work_of` returns, and give each Result to `final`. Then `notes` are for the instructor."""

    def __init__(
        self, suite: Suite, students: Sequence[Student], people: Sequence[Person], adjustments: Path | None
    ) -> None:
        self._suite = suite
        self._due = deadline_of(suite.policy.due) if suite.policy.due else None
        rows, on_file = read_adjustments(adjustments, suite.policy) if adjustments else ([], [])
        members, on_rows = enrol(students, people, rows)
        self._warnings, self._file = on_file + on_rows, adjustments or FILE_NAME
        self._members = {member.student.id: member for member in members}
        self._sharing: dict[str, list[Member]] = defaultdict(list)  # by the id of the submission that counts
        for member in members:
            self._sharing[(member.partner or member).student.id].append(member)
        self.remarks = Remarks()

    def without_remarks(self) -> "Course":
        """Return a copy that gathers remarks of its own."""
        course = copy(self)
        course.remarks = Remarks()
        return course

    @property
    def students(self) -> list[Student]:
        """Everybody who gets a grade."""
        return [member.student for member in self._members.values()]

    @property
    def notes(self) -> list[str]:
        notes = [
            *self._warnings,
            *(
                f"{what}: {listing(labels, len(labels) if what in _TO_ACT_ON else 8)}."
                for what, labels in sorted(self.remarks.listed.items())
            ),
        ]
        if self.remarks.incomplete:
            notes.append(f"Enter the manual points that are missing in {self._file}, and grade again.")
        if self.remarks.assumed_zone:
            notes.append(
                f"Times with no time zone are taken to be in the zone of `due`, {self.remarks.assumed_zone}."
            )
        return notes

    @property
    def alerts(self) -> tuple[str, ...]:
        """Signs that the deadline is wrong."""
        if self.remarks.zeroed < 2 or 2 * self.remarks.zeroed <= len(self._members):
            return ()
        return (
            f"{self.remarks.zeroed} of {len(self._members)} students score 0 for being late, so the "
            f"deadline may be wrong.\nCheck the date and the zone of `due: {self._suite.policy.due}`.",
        )

    def work_of(
        self, pending: PendingSubmission, layout: str, at_deadline: bool
    ) -> tuple[Submission, Receipt]:
        """Return the attempt or commit that counts for a student, and how it was handed in."""
        member = self._members[pending.student.id]
        receipt = Receipt(pending.student, layout, feedback_path=pending.feedback_path)
        deadline, repository = (
            self._deadline_of(member),
            repository_in(pending.location) if at_deadline else None,
        )
        if at_deadline and not repository:
            self.remarks.note(_NO_REPOSITORY, member.label)
        try:
            if repository and deadline:
                work, time = commit_that_counts(repository, pending.student, deadline, self._suite)
            else:
                cutoff = None if member.row.submitted else deadline
                work, time = attempt_that_counts(pending.attempts, cutoff, self._suite)
        except GraderError as fault:
            return Submission(pending.student, problem=str(fault)), replace(receipt, is_unread=True)
        return work, replace(receipt, time=time)

    def final(self, result: Result, submission: Submission, receipt: Receipt) -> list[Result]:
        """Return the final Result of each student for whom this submission counts."""
        if receipt.is_unread:
            result = replace(result, status="grader-error", score=None, groups=())
        result = with_flags_and_cells(result, submission, self._suite)
        return [self._final(member, result, receipt) for member in self._sharing.get(result.id, ())]

    def _deadline_of(self, member: Member) -> Deadline | None:
        late = self._suite.policy.late
        own = member.row.due or (member.person.extension if member.person and self._due else None)
        if own and self._due and not own.tzinfo:
            own = in_zone(own, self._due.tzinfo)
        return Deadline(due, late) if (due := own or self._due) else None

    def _final(self, member: Member, result: Result, receipt: Receipt) -> Result:
        if member.partner:
            student, instead = member.student, ", in place of their own" * member.handed_in
            note = f"The submission of {member.partner.label} counts for {member.label}{instead}."
            result = replace(
                result, id=student.id, name=student.name, aliases=student.aliases, notes=(note, *result.notes)
            )
        result, days = self._with_lateness(member, result, receipt)
        result = with_manual_groups(result, self._suite.policy, member.row.manual)
        self.remarks.incomplete += result.incomplete
        raw_score = result.score
        if result.incomplete and not member.row.place:
            self.remarks.note(_NO_ROW, member.label)
        result = with_adjustments(result, self._suite.policy.late, days, member.row.points)
        self.remarks.zeroed += bool(days and raw_score and not result.score)
        return replace(result, comment=member.row.comment)

    def _with_lateness(self, member: Member, result: Result, receipt: Receipt) -> tuple[Result, int]:
        """Return the Result with what is known of its lateness, and the days for which it is marked down."""
        author, deadline = member.partner or member, self._deadline_of(member)
        time, marked = self._time_of(member, author, receipt), _marked_late(author, receipt)
        if time and deadline:
            zone = (self._due or deadline.due).tzinfo
            if not time.tzinfo:
                self.remarks.assumed_zone = str(zone)
            time = in_zone(time, zone)
            days = deadline.days_late(time)
            if days and marked is False:
                self.remarks.note(_ON_TIME_FOR_LMS, member.label)
            return replace(result, late=days > 0, lateness_known=True, submitted=time.isoformat()), days
        if deadline and marked:
            self.remarks.note(_LATE_AT_NO_TIME, member.label)
        elif deadline and deadline.late and marked is None and result.score:
            cures = {"Moodle": "give the worksheet with --gradebook", "repositories": "use --at-deadline"}
            cure = cures.get(receipt.layout, "give `submitted` in adjustments.csv")
            self.remarks.note(_NO_TIME.format(cure=cure), member.label)
        submitted = time.isoformat() if time else ""
        return replace(result, late=bool(marked), lateness_known=marked is not None, submitted=submitted), 0

    def _time_of(self, member: Member, author: Member, receipt: Receipt) -> datetime | None:
        known = receipt.time or (author.person.submitted if author.person else None)
        given = member.row.submitted or author.row.submitted
        if known and given:
            self.remarks.note(_OVERRIDDEN, member.label)
        return given or known


def _marked_late(author: Member, receipt: Receipt) -> bool | None:
    """Return whether the LMS marks the work as late, or None if it does not say."""
    if (lms := lms_of(receipt.layout)) and lms.marks_late:
        return receipt.student.late
    # A row for work that was handed in elsewhere says nothing about it.
    if (person := author.person) and (lms or person.submitted or person.late):
        return person.late
    return None


def require_repositories(suite: Suite, download: Download) -> None:
    """Refuse `--at-deadline` where it would do nothing."""
    if not suite.policy.due:
        raise InputError("--at-deadline needs a deadline. Give the exercise a `due`.")
    if not any(repository_in(each.location) for each in download.submissions):
        raise InputError(
            "--at-deadline needs git repositories, and there are none. Give a folder, not a zip, "
            "with a clone for each student."
        )
