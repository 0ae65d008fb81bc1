"""An instructor's own interpreter as the source of answers. It runs in a worker, as a student's does."""

from collections.abc import Sequence
from pathlib import Path

from grader.errors import InputError
from grader.judge.error_kinds import kind_of, meets
from grader.judge.exam import question_for
from grader.judge.verdicts import show_outcome, unreadable_part
from grader.judge.writeup import load_problem
from grader.sandbox.cell import Cell
from grader.sandbox.protocol import Outcome, Raised, Returned, Stopped
from grader.sandbox.runtimes import runtime_for
from grader.sandbox.session import LoadFailure, Session, ask_all
from grader.submissions.single import read_submission
from grader.suite.records import Limits, Trial
from grader.suite.values import Couples, Error, Expected, List, Map, Pair, Value


def ask_solution(
    solution: Path, questions: Sequence[tuple[str, str, str]], limits: Limits, *, strict: bool
) -> list[Expected | str]:
    """For each entry, program and written kind of error: the answer, or in words why there is none."""
    submission = read_submission(solution, [solution.name])
    if submission.module is None:
        raise InputError(f"{solution}: {submission.problem}")
    entries = list(dict.fromkeys(entry for entry, _, _ in questions))
    asked = [
        question_for(Trial(program, Error("any")), entry, limits.seconds) for entry, program, _ in questions
    ]
    try:
        with (
            Cell(runtime_for(solution.name), limits.memory_mb) as cell,
            Session(cell, submission, entries, limits) as session,
        ):
            outcomes = ask_all(session, asked)
    except LoadFailure as failure:
        place = failure.outcome.frames[-1:]
        where = f"{solution.with_name(place[0].file)}:{place[0].line}" if place else solution
        raise InputError(f"{where}: {load_problem(solution.name, failure.outcome)}") from None
    return [
        Error(kind) if _is_the_written_error(outcome, kind, strict) else _answer_in(outcome)
        for outcome, (_, _, kind) in zip(outcomes, questions, strict=True)
    ]


def _is_the_written_error(outcome: Outcome, kind: str, strict: bool) -> bool:
    """It would earn a student the case, and does not name another kind."""
    if not kind or not isinstance(outcome, Raised) or not meets(kind, outcome, strict=strict):
        return False
    return outcome.nature == "accident" or not outcome.kind or kind in ("any", kind_of(outcome) or kind)


def _answer_in(outcome: Outcome) -> Expected | str:
    match outcome:
        case Returned(value):
            reason = unreadable_part(value)
            return f"gave {show_outcome(outcome, 'value')}. {reason}" if reason else _settled(value)
        case Raised(nature="meant"):
            return Error(kind_of(outcome) or "any")
        case Raised():
            place = f" at {outcome.frames[-1].file}:{outcome.frames[-1].line}" if outcome.frames else ""
            return f"crashed{place} with {show_outcome(outcome, 'value')}"
        case Stopped():
            return outcome.reason


def _settled(value: Value) -> Value:
    """An expected value has one reading: 2-tuples that end in `()` are cons cells, and others are lists."""
    match value:
        case Couples(firsts, List(())):
            return List(tuple(map(_settled, firsts)))
        case Couples(firsts, last):
            rest = _settled(last)
            for first in reversed(firsts):
                rest = List((_settled(first), rest))
            return rest
        case List(items):
            return List(tuple(map(_settled, items)))
        case Pair(car, cdr):
            rest = _settled(cdr)
            return List((_settled(car), *rest.items)) if isinstance(rest, List) else Pair(_settled(car), rest)
        case Map(entries):
            return Map({name: _settled(entry) for name, entry in entries.items()})
    return value
