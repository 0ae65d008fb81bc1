"""The arithmetic of a course's policy, and the part of it that needs no roster."""

import posixpath
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import TypeVar

from msgspec.structs import replace

from grader.judge.scoring import rounded
from grader.policy.forbid import forbidden_uses
from grader.results.result import Adjustment, Flag, Frame, GroupScore, Result, Run, Suspect
from grader.submissions import notebooks
from grader.submissions.starter_files import with_starter
from grader.submissions.submission import Submission
from grader.suite.policy import Late, Policy
from grader.suite.suite import Suite
from grader.text import counted

_Place = TypeVar("_Place", Frame, Suspect, Flag)


def apply_policy(suite: Suite, submission: Submission, run: Run, result: Result) -> tuple[Run, Result]:
    """Apply what needs no roster: extra credit, forbidden names, and manual groups, whose points come later.

    `submission` is the one that was given to the Grader, and `run` and `result` have had no policy applied.
    """
    return with_max_score(run, suite), with_manual_groups(
        with_flags_and_cells(result, submission, suite), suite.policy, {}
    )


def with_max_score(run: Run, suite: Suite) -> Run:
    """Return the Run with a maximum that counts manual groups, and leaves extra credit out."""
    shares = [
        *((group.name, case.share) for group in suite.groups for case in group.cases),
        *((group.name, group.share) for group in suite.policy.manual),
    ]
    required = (Fraction(share) for name, share in shares if name not in suite.policy.extra_credit)
    return replace(run, max_score=rounded(sum(required, Fraction())))


def with_manual_groups(result: Result, policy: Policy, manual: Mapping[str, Fraction]) -> Result:
    """Add the manual groups, with the points given so far, and mark the groups that are extra credit."""
    if result.score is None or not (policy.manual or policy.extra_credit):
        return result
    by_hand = [
        GroupScore(
            group.name,
            rounded(manual.get(group.name, Fraction())),
            rounded(Fraction(group.share)),
            manual=True,
            pending=group.name not in manual,
        )
        for group in policy.manual
    ]
    groups = (*result.groups, *by_hand)
    return replace(
        result,
        groups=tuple(replace(group, extra_credit=group.name in policy.extra_credit) for group in groups),
        score=rounded(sum((_exact(group.score) for group in by_hand), _exact(result.score))),
        incomplete=any(group.pending for group in by_hand),
    )


def with_adjustments(result: Result, late: Late | None, days: int, points: Fraction) -> Result:
    """Go from the raw score to the final one, for work that is `days` late, and record each step."""
    if result.score is None:
        return result
    score = _exact(result.score)
    steps = []

    def step(reason: str, after: Fraction) -> None:
        nonlocal score
        if change := _exact(rounded(after)) - score:
            steps.append(Adjustment(reason, float(change)))
            score += change

    lateness = f"{counted(days, 'day')} late"
    if late and late.max_days is not None and days > late.max_days:
        step(f"{lateness}, past the limit of {counted(late.max_days, 'day')}", Fraction())
    elif late:
        rate = late.percent_per_day
        step(f"{lateness}, at {rate:g}% a day", score * (1 - _exact(rate) / 100 * days))
    step("adjusted by the instructor", score + points)
    step("no score is below 0", max(score, Fraction()))
    raw_score = None if float(score) == result.score else result.score
    return replace(result, score=float(score), raw_score=raw_score, adjustments=tuple(steps))


def with_flags_and_cells(result: Result, submission: Submission, suite: Suite) -> Result:
    """Add what is read from the source: the uses of forbidden names, and the cells of a notebook's lines."""
    if not (suite.policy.forbid or any(map(notebooks.is_notebook, submission.files))):
        return result
    submission = with_starter(submission, suite)
    result = replace(result, flags=forbidden_uses(submission, suite))
    found = {path: source for path, source in submission.files.items() if notebooks.is_notebook(path)}
    return _in_cells(result, found) if found else result


def _in_cells(result: Result, sources: dict[str, bytes]) -> Result:
    """Return the Result with each line of these notebooks named by its cell."""
    paths = {posixpath.basename(path): path for path in sources} | {path: path for path in sources}
    any_path = "|".join(map(re.escape, sorted(paths, key=len, reverse=True)))

    def moved(places: tuple[_Place, ...]) -> tuple[_Place, ...]:
        cells = (
            notebooks.place_in_notebook(each.file, sources[each.file], each.line)
            if each.file in sources
            else (each.file, each.line)
            for each in places
        )
        return tuple(
            replace(each, file=file, line=line) for each, (file, line) in zip(places, cells, strict=True)
        )

    def renamed(found: re.Match[str]) -> str:
        name, line = found["name"], found["before"] or found["after"]
        if not line:
            return notebooks.shown(name)
        return "{}, line {}".format(*notebooks.place_in_notebook(name, sources[paths[name]], int(line)))

    def reworded(message: str) -> str:
        place = rf"(line (?P<before>\d{{1,9}}) of )?(?P<name>{any_path})((, line |:)(?P<after>\d{{1,9}}))?"
        return re.sub(place, renamed, message)

    cases = (
        replace(case, traceback=moved(case.traceback), cause=reworded(case.cause)) for case in result.cases
    )
    return replace(
        result,
        module=notebooks.shown(result.module),
        problem=reworded(result.problem),
        notes=tuple(map(reworded, result.notes)),
        traceback=moved(result.traceback),
        cases=tuple(cases),
        suspects=moved(result.suspects),
        flags=moved(result.flags),
    )


def _exact(number: float) -> Fraction:
    return Fraction(str(number))
