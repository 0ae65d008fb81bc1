"""Brightspace: `51234-88012 - Ada Okafor - Oct 5, 2026 907 PM`, as a folder or before a file's name."""

import re
from collections.abc import Sequence
from dataclasses import replace

from grader.lms.ownership import Claim, Ownership, note_on_attempts, poured_together
from grader.submissions.submission import Student
from grader.submissions.tree import Folder, Node, folder_of

_WITHIN_A_PART = r"(?:(?! - ).)*"
_ENTRY = re.compile(
    rf"(?P<user>\d+)-\d+ - (?P<name>.+?) - "
    rf"(?P<date>{_WITHIN_A_PART}\b20\d\d\b{_WITHIN_A_PART})(?: - (?P<file>.+))?"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DAY = r"(?:(?P<day>\d\d?) )?(?P<month>[a-z]{3})[a-z]*\.?(?: (?P<day_after>\d\d?))?,? (?P<year>\d{4})"
# The minutes are always two digits, so `111 PM` is eleven past one.
_DATE = re.compile(_DAY + r",? (?P<hour>\d\d?)[:_.]?(?P<minute>\d\d) ?(?:(?P<half>[ap])\.?m\.?)?")
_PARTICLES = frozenset(
    {"al", "bin", "da", "de", "del", "della", "den", "der", "di", "du", "el", "van", "von"}
)

_Attempt = tuple[list[Folder], list[Node]]


def divide(nodes: Sequence[Node]) -> Ownership:
    ownership = Ownership("Brightspace")
    names: dict[str, str] = {}
    by_user: dict[str, dict[str, _Attempt]] = {}
    for node in nodes:
        entry = _ENTRY.fullmatch(node.name)
        if not entry:
            ownership.add_stray(node, "the download's own index" if node.name == "index.html" else "")
            continue
        names[entry["user"]] = entry["name"]
        folders, loose = by_user.setdefault(entry["user"], {}).setdefault(entry["date"], ([], []))
        if isinstance(node, Folder) and not entry["file"]:
            folders.append(node)
        else:
            loose.append(replace(node, name=entry["file"] or node.name))
    ownership.claims.extend(_claim(_student(user, names[user]), by_user[user]) for user in by_user)
    return ownership


def _student(user: str, label: str) -> Student:
    """Some sites put a username or a student number before the name."""
    first, *rest = label.split() or [""]
    is_username = first.islower() and first not in _PARTICLES and len(rest) > 1 and not rest[0].islower()
    if is_username or (rest and any(character.isdigit() for character in first)):
        return Student(user, " ".join(rest).removeprefix("- "), aliases=(first,))
    return Student(user, label)


def _claim(student: Student, attempts: dict[str, _Attempt]) -> Claim:
    roots = {date: poured_together(*attempt) for date, attempt in attempts.items()}
    if len(roots) > 1 and not all(map(_moment, roots)):
        side_by_side = folder_of(replace(root, name=date) for date, root in roots.items())
        return Claim(student, side_by_side, ("The dates of the attempts do not show which is the newest.",))
    *earlier, newest = sorted(roots, key=_moment)
    return Claim(student, roots[newest], note_on_attempts(newest, earlier))


def _moment(date: str) -> tuple[int, ...]:
    """Sorts by time; empty for a date in an unknown form."""
    found = _DATE.fullmatch(" ".join(date.lower().split()))
    if not (found and found["month"] in _MONTHS and (day := found["day"] or found["day_after"])):
        return ()
    hour = int(found["hour"])
    if found["half"]:
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    return int(found["year"]), _MONTHS.index(found["month"]), int(day), hour, int(found["minute"])
