"""Hold what a case's author wrote against the oracle's answer, and keep the part that counts."""

from collections.abc import Sequence

from msgspec.structs import replace

from grader.errors import InputError
from grader.exercise.exercise import Exercise, WrittenCase
from grader.exercise.expected_values import denotes, shown, value_written
from grader.judge.output import same_output
from grader.judge.verdicts import show_expected
from grader.suite.suite import Group, Trial
from grader.suite.values import AnyValue, Error, Expected, Nil
from grader.text import one_line


def as_written(case: WrittenCase) -> Trial | InputError:
    """Return the answer that the case itself gives, for an exercise with no reference."""
    expected: Expected | None = Error(case.error) if case.error else AnyValue()
    if case.expect is not None and (expected := value_written(case.expect)) is None:
        return case.expect.line.error(
            f"`{one_line(shown(case.expect))}` is no value. Put a string in quotes."
        )
    assert expected is not None
    return Trial(case.program, expected, output=case.output, exit=case.exit)


def checked(case: WrittenCase, answer: Trial, group: Group) -> Trial:
    """Return the trial of a case. Raises an InputError unless the answer is the one that its author wrote."""
    _check_outcome(case, answer, group)
    if case.output is not None and not same_output(
        case.output, answer.output or "", reads_values=bool(group.language)
    ):
        prints_more = case.error and (answer.output or "").startswith(case.output)
        cure = "Print error messages on standard error." if prints_more else _cure(group)
        raise case.line.error(
            f"the case expects the output {one_line(repr(case.output), 200)}, but the reference prints"
            f" {one_line(repr(answer.output or ''), 200)}. {cure}"
        )
    expected = Error(case.error) if case.error else answer.expected
    return replace(
        answer,
        expected=AnyValue() if case.compare == "output" and not isinstance(expected, Error) else expected,
        output=None if case.compare == "value" else answer.output,
        exit=case.exit or answer.exit,
    )


def refuse_nil_everywhere(exercise: Exercise, groups: Sequence[Group]) -> None:
    """Raise an InputError if the reference gives nil wherever a value is compared, and no case says so."""
    compared = [
        (written, case.trials[0].expected)
        for written_group, group in zip(exercise.groups, groups, strict=True)
        for written, case in zip(written_group.cases, group.cases, strict=True)
        if not isinstance(case.trials[0].expected, Error | AnyValue)
    ]
    if compared and all(value == Nil() and written.expect is None for written, value in compared):
        raise compared[0][0].line.error(
            "your reference gives nil for this and every other case, so a `return` is probably missing."
            " If it prints its results, write `compare: output`."
        )


def _cure(group: Group) -> str:
    return "Correct the case." if group.language else "Correct the case, or the reference."


def _check_outcome(case: WrittenCase, answer: Trial, group: Group) -> None:
    expected, line = answer.expected, case.line
    given = show_expected(expected, group.comparison)
    if case.expect is not None:
        line, written = case.expect.line, f"says `expect: {one_line(shown(case.expect), 200)}`"
        agrees = not isinstance(expected, Error | AnyValue) and denotes(case.expect, expected, group)
    elif case.exit and answer.exit:
        written, given = f"expects exit status {case.exit}", f"exit status {answer.exit}"
        agrees = case.exit == answer.exit
    elif case.error:
        written = "expects an error" if case.exit else f"says `error: {case.error}`"
        agrees = isinstance(expected, Error) and (case.error in ("any", expected.kind) or bool(answer.exit))
    else:
        written, agrees = "expects no error", not (case.is_marked and isinstance(expected, Error))
    if not agrees:
        cure = _cure(group)
        if case.error and isinstance(expected, AnyValue | Nil) and not group.language:
            cure += " To count, an error must be raised, or end in an exit status other than 0."
        raise line.error(
            f"the case {written}, but for `{one_line(case.program)}` the reference gives"
            f" {one_line(given, 200)}. {cure}"
        )
