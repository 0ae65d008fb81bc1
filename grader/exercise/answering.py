"""Answering each written case, and holding what its author expected against that answer."""

from collections.abc import Callable

import reference
from grader.exercise.answers import expected_from, question_of, trial_for
from grader.exercise.document import QUOTE_IT
from grader.exercise.drafts import CaseDraft, Draft, GroupDraft
from grader.exercise.spelling import denotes, shown, without_typography
from grader.judge.own_reference import ask_solution
from grader.judge.verdicts import show_expected
from grader.seams.programs import STEPS, filled
from grader.suite.records import Trial
from grader.suite.values import Error, Expected
from grader.text import decode, one_line
from reference import Answer, Language

# Several times what a student's interpreter can do, so that a case which never ends is refused soon.
_STEPS_PER_SECOND = 3_000_000

_Oracle = Callable[[GroupDraft, CaseDraft], Trial]


def oracle_for(draft: Draft) -> _Oracle:
    answer = (
        _own_reference(draft) if draft.solution else lambda group, case: _by_reference(draft, group, case)
    )

    def checked(group: GroupDraft, case: CaseDraft) -> Trial:
        trial = answer(group, case)
        _check_written(case, trial.expected, group)
        if case.error:
            return Trial(trial.program, Error(case.error), trial.height, trial.derivation)
        return trial

    return checked


def _by_reference(draft: Draft, group: GroupDraft, case: CaseDraft) -> Trial:
    assert group.language
    assert draft.language
    language, question = group.language, question_of(group.language, group.entry)
    try:
        if group.answer_file:
            answer = language.answer(filled(case.program, _model_answer(draft, group, language)), steps=STEPS)
            _check_error_is_meant(case, answer, "with the model answer in it, this program fails")
            return Trial(case.program, expected_from(answer))
        steps = round(_STEPS_PER_SECOND * max(draft.limits.seconds, 2))
        answer = language.answer(case.program, question, steps=steps)
        if answer.error and (case.expect or (answer.error.kind == "syntax" and not case.written.quoted)):
            _check_error_is_meant(case, answer, "this program has no value")
        if not draft.language.means_the_same(case.program, question, language):
            raise case.line.error(
                f"this program means one thing in {language.name} and another in {draft.language.name}, which"
                " the groups need together. No one module could pass both. Change it."
            )
        if case.hidden:
            return Trial(case.program, expected_from(answer), answer.height)
        return trial_for(language, group.entry, case.program, answer)
    except reference.LimitExceeded as limit:
        raise case.line.error(f"this cannot be a case. {limit} Make it smaller.") from None


def _model_answer(draft: Draft, group: GroupDraft, language: Language) -> str:
    path = draft.model_answer(group)
    if not path.is_file():
        raise group.line.error(f"there is no {path}. Write a model answer there, to check the cases against.")
    try:
        return language.unparse(language.parse(decode(path.read_bytes())))
    except reference.ProgramError as error:
        raise group.line.error(f"{path} has a {error}") from None


def _check_error_is_meant(case: CaseDraft, answer: Answer, complaint: str) -> None:
    if answer.error and not case.error:
        cure = f"If that is meant, write `error: {answer.error.kind}`."
        if answer.error.kind == "syntax" and not case.written.quoted:
            cure += f" If YAML cut it short: {QUOTE_IT}"
        excerpt = "".join(f"\n    {line}" for line in answer.error.excerpt.split("\n"))
        raise case.line.error(f"{complaint}: {answer.error}. {cure}{excerpt}")


def _own_reference(draft: Draft) -> _Oracle:
    assert draft.solution
    asked = list(
        dict.fromkeys(
            (group.entry, case.program, case.error) for group in draft.groups for case in group.cases
        )
    )
    answers = dict(
        zip(asked, ask_solution(draft.solution, asked, draft.limits, strict=draft.strict_errors), strict=True)
    )

    def answer(group: GroupDraft, case: CaseDraft) -> Trial:
        expected = answers[group.entry, case.program, case.error]
        if isinstance(expected, str):
            raise case.line.error(f"on this program your reference {expected}. Mend it, or the case.")
        if (
            isinstance(expected, Error)
            and not case.error
            and case.program != without_typography(case.program)
        ):
            raise case.line.error(
                "your reference rejects this program, which has a pasted dash or space. Retype it."
            )
        return Trial(case.program, expected)

    return answer


def _check_written(case: CaseDraft, expected: Expected, group: GroupDraft) -> None:
    if case.expect is not None:
        line, written = case.expect.line, f"expect: {shown(case.expect)}"
        agrees = not isinstance(expected, Error) and denotes(case.expect, expected, group.comparison)
    else:
        line, written = case.line, f"error: {case.error}"
        agrees = not case.error or (isinstance(expected, Error) and case.error in ("any", expected.kind))
    if not agrees:
        raise line.error(
            f"the case says `{one_line(written, 200)}`, but for `{one_line(case.program)}` the reference"
            f" gives {one_line(show_expected(expected, group.comparison), 200)}. Correct the case."
        )
