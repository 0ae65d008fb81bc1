"""From a Draft to a Suite."""

import hashlib
from fractions import Fraction

from grader.errors import InputError
from grader.exercise.answering import oracle_for
from grader.exercise.answers import expected_from, question_of, trial_for
from grader.exercise.drafts import Draft, GroupDraft
from grader.exercise.probing import Probing
from grader.exercise.problems import Problems
from grader.exercise.starter import starter_sources
from grader.judge.scoring import rounded
from grader.suite.records import Case, Group, Suite, Trial, Withheld
from grader.text import decode


def build_suite(draft: Draft, *, for_students: bool = False) -> Suite:
    """For students, hidden cases are left out, and other random programs are drawn."""
    problems, oracle = Problems(), oracle_for(draft)
    cases: dict[str, list[Case]] = {group.name: [] for group in draft.groups}
    for group in draft.groups:
        for case in group.cases:
            with problems.noted():
                trials = (oracle(group, case),)
                cases[group.name].append(
                    Case(case.name, str(group.share), trials, hidden=case.hidden, hint=case.hint)
                )
    problems.raise_any()

    secrets = {case.program for group in draft.groups for case in group.cases if case.hidden}
    for group in sorted(draft.groups, key=lambda group: not group.hidden):
        if group.generate:
            drawn = _generated(draft, group, for_students and not group.hidden, secrets)
            cases[group.name].append(drawn)
            secrets.update(trial.program for trial in drawn.trials if group.hidden)

    withheld = [case for each in cases.values() for case in each if case.hidden and for_students]
    groups = [
        Group(
            group.name,
            given,
            group.language.name if group.language else "",
            group.entry,
            group.comparison,
            group.answer_file,
        )
        for group in draft.groups
        if (given := tuple(case for case in cases[group.name] if not (case.hidden and for_students)))
    ]
    if not groups:
        raise InputError(f"{draft.path}: every case is hidden, so students would have nothing to check.")
    probing = Probing(draft)
    return Suite(
        title=draft.title,
        groups=tuple(groups),
        module=draft.module,
        limits=draft.limits,
        strict_errors=draft.strict_errors,
        probes=tuple(probing.probes),
        mistakes=tuple(probing.mistakes.values()),
        hypotheses=tuple(probing.hypotheses),
        given={
            path.name: decode(path.read_bytes())
            for path in starter_sources(draft.path)
            if path.name != draft.module
        },
        withheld=Withheld(len(withheld), rounded(sum((case.points for case in withheld), Fraction())))
        if withheld
        else None,
    )


def _generated(draft: Draft, group: GroupDraft, for_students: bool, secrets: set[str]) -> Case:
    assert group.language
    language, question = group.language, question_of(group.language, group.entry)
    # The students' programs rest on no secret, so that they cannot confirm a guess at one.
    seed = _seed("students", group.name) if for_students else _seed("instructor", group.name, *_secret(draft))
    programs = language.generate(
        seed, group.generate, question, nameless=draft.is_nameless, alongside=draft.language
    )
    if for_students:
        programs = [program for program in programs if program not in secrets] or programs
    if not programs:
        raise group.line.error(
            "no random program means the same under the other groups' features. Remove `generate`."
        )
    trials = []
    for program in sorted(programs, key=lambda program: (len(program), program)):
        answer = language.answer(program, question)
        # With the reference at hand, a derivation is made later, for the program that shrinking ends with.
        trials.append(
            trial_for(language, group.entry, program, answer)
            if for_students
            else Trial(program, expected_from(answer), answer.height)
        )
    name = f"{group.name}, generated" if group.cases else group.name
    return Case(name, str(group.share), tuple(trials), generated=True, hidden=group.hidden, hint=group.hint)


def _secret(draft: Draft) -> list[str]:
    """What students are never given, so that they cannot work out the instructor's programs."""
    hidden = (case.program for group in draft.groups for case in group.cases if case.hidden)
    return [draft.seed] if draft.seed else [" ".join(program.split()) for program in hidden]


def _seed(*sources: str) -> int:
    return int.from_bytes(hashlib.sha256("\0".join(sources).encode()).digest()[:8], "big")
