"""How good an exercise's cases are: what they would let through, and what they should not ask."""

import json
from collections.abc import Iterator

import msgspec

import reference
from grader.exercise.answers import contested_in, question_of
from grader.exercise.drafts import Draft
from grader.exercise.findings import Audit, Contested, Duplicate, Gap, Starter, Undeclared
from grader.exercise.probing import Subject, subjects_of
from grader.exercise.starter import starter_folder
from grader.judge.comparing import agrees
from grader.judge.grading import grade_alone
from grader.judge.scoring import rounded
from grader.seams.lazy import WITH_REFERENCE
from grader.submissions.single import read_submission
from grader.suite.records import Suite, Trial
from grader.suite.values import DIVERGES, Error, Expected, List, Map, Procedure, Text, show
from reference import Variant


def audit(draft: Draft, suite: Suite) -> Audit:
    subjects = list(subjects_of(draft))
    gaps = [gap for subject in subjects for gap in _gaps(subject, suite)]
    missed = dict.fromkeys(gap.id for gap in gaps if gap.counts)
    known = dict.fromkeys(mistake.id for subject in subjects for mistake in subject.mistakes)
    return Audit(
        exercise=suite.title,
        max_score=rounded(suite.points),
        caught=tuple(mistake for mistake in known if mistake not in missed),
        missed=tuple(missed),
        gaps=tuple(gaps),
        contested=tuple(_contested(draft)) if subjects else (),
        unused_rules=tuple(
            dict.fromkeys(rule for subject in subjects for rule in _unused_rules(subject, suite))
        ),
        duplicates=tuple(_duplicates(draft)),
        undeclared_errors=tuple(_undeclared_errors(draft, suite)),
        starter=_starter(draft, suite),
    )


def _trials(subject: Subject, suite: Suite) -> list[Trial]:
    groups = [group for group in suite.groups if group.entry == subject.groups[0].entry]
    trials = [trial for group in groups for case in group.cases for trial in case.trials]
    return sorted(trials, key=lambda trial: trial.height or 0)


def _gaps(subject: Subject, suite: Suite) -> Iterator[Gap]:
    trials = _trials(subject, suite)
    probes = [Trial(probe, subject.answer(probe)) for probe in subject.probes]
    probes.sort(key=lambda probe: (isinstance(probe.expected, Error), len(probe.program)))

    def catch(variant: Variant, candidates: list[Trial]) -> Trial | None:
        return next((trial for trial in candidates if _fails(subject, variant, trial, suite)), None)

    for mistake in subject.mistakes:
        # A form that only a contested program could show is nobody's to catch.
        forms = {variant: probe for variant in mistake.variants if (probe := catch(variant, probes))}
        uncaught = [variant for variant in forms if not catch(variant, trials)]
        counts = mistake.every_form_counts or len(uncaught) == len(forms)
        suggested: list[Trial] = []
        for variant in uncaught:
            if not catch(variant, suggested):
                suggested.append(probe := forms[variant])
                group = subject.probes[probe.program]
                case = f"- {{program: {json.dumps(probe.program)}, {_written(probe.expected)}}}"
                yield Gap(mistake.id, mistake.explanation, counts, group.name, probe.program, case)


def _fails(subject: Subject, variant: Variant, trial: Trial, suite: Suite) -> bool:
    given, expected = subject.answer(trial.program, variant), trial.expected
    if isinstance(given, Error) and isinstance(expected, Error):
        return given == DIVERGES or (suite.strict_errors and expected.kind not in ("any", given.kind))
    if isinstance(given, Error) or isinstance(expected, Error):
        return True
    return not agrees(expected, given, subject.groups[0].comparison)


def _written(expected: Expected) -> str:
    return f"error: {expected.kind}" if isinstance(expected, Error) else f"expect: {_as_yaml(expected)}"


def _as_yaml(value: Expected) -> str:
    match value:
        case Text(text):
            return msgspec.json.encode(text).decode()
        case List(items):
            return f"[{', '.join(map(_as_yaml, items))}]"
        case Map(entries):
            return "{" + ", ".join(f"{name}: {_as_yaml(held)}" for name, held in entries.items()) + "}"
    return "proc" if isinstance(value, Procedure) else show(value)


def _contested(draft: Draft) -> Iterator[Contested]:
    for group in draft.groups:
        assert group.language
        for case in group.cases:
            answer = group.language.answer(case.program, question_of(group.language, group.entry))
            strict = draft.strict_errors and case.error != "any"
            for point in contested_in(answer, strict_errors=strict, nameless=draft.is_nameless):
                yield Contested(str(case.line), case.name, point, reference.CONTESTED_POINTS[point])


def _unused_rules(subject: Subject, suite: Suite) -> list[str]:
    languages = [group.language for group in subject.groups if group.language]
    unused = set().union(*(each.rules(question_of(each, subject.groups[0].entry)) for each in languages))
    for trial in _trials(subject, suite):
        if unused:
            unused -= subject.language.answer(trial.program, subject.question).rules
    return sorted(unused)


def _duplicates(draft: Draft) -> Iterator[Duplicate]:
    """A case that is there for its spacing or its comment is no duplicate, so only white space is ignored."""
    first_with: dict[tuple[str, ...], str] = {}
    for group in draft.groups:
        for case in group.cases:
            pieces = case.program.replace("(", " ( ").replace(")", " ) ").replace(",", " , ").split()
            key = (group.entry, group.answer_file, *pieces)
            if key in first_with:
                yield Duplicate(str(case.line), case.name, first_with[key])
            first_with.setdefault(key, str(case.line))


def _undeclared_errors(draft: Draft, suite: Suite) -> Iterator[Undeclared]:
    for written, group in zip(draft.groups, suite.groups, strict=True):
        for case, answered in zip(written.cases, group.cases, strict=False):  # a generated case comes last
            if not case.error and isinstance(expected := answered.trials[0].expected, Error):
                yield Undeclared(str(case.line), case.name, expected.kind)


def _starter(draft: Draft, suite: Suite) -> Starter | None:
    if not (folder := starter_folder(draft.path)).is_dir():
        return None
    result = grade_alone(suite, read_submission(folder, suite.wanted), seams=WITH_REFERENCE)
    return Starter(result.score, result.problem, tuple(group for group in result.groups if group.score))
