"""The probes of an exercise, and what each mistaken interpreter answers to them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations

import reference
from grader.exercise.answers import contested_in, expected_from, question_of
from grader.exercise.drafts import Draft, GroupDraft
from grader.suite.records import Hypothesis, Mistake, Probe, Trial
from grader.suite.values import DIVERGES, Expected
from reference import Language, Variant

_STEPS = 400  # a probe that ends at all takes far fewer


@dataclass(frozen=True)
class Subject:
    """One function of the students' module, and what is known to go wrong in it."""

    groups: tuple[GroupDraft, ...]
    language: Language  # with the features of all groups
    question: str
    mistakes: tuple[reference.Mistake, ...]
    probes: dict[str, GroupDraft]  # each with the first group whose language has it

    def answer(self, program: str, *variants: Variant, steps: int = reference.DEFAULT_STEPS) -> Expected:
        try:
            return expected_from(self.language.answer(program, self.question, steps=steps, variants=variants))
        except reference.LimitExceeded:
            return DIVERGES

    def rules_under_mistakes(self, program: str) -> set[str]:
        rules: set[str] = set()
        for variant in (variant for mistake in self.mistakes for variant in mistake.variants):
            with suppress(reference.LimitExceeded):
                rules |= self.language.answer(program, self.question, steps=_STEPS, variants=[variant]).rules
        return rules


def subjects_of(draft: Draft) -> Iterator[Subject]:
    if draft.language is None or draft.groups[0].answer_file:
        return
    for entry in dict.fromkeys(group.entry for group in draft.groups):
        groups = tuple(group for group in draft.groups if group.entry == entry)
        question = question_of(draft.language, entry)
        probes: dict[str, GroupDraft] = {}
        variants: set[str] = set()
        for language, group in {group.language: group for group in groups[::-1] if group.language}.items():
            asked = question_of(language, entry)
            probes |= {
                probe: group for probe in language.probes(asked) if _is_fair(draft, language, asked, probe)
            }
            variants |= {variant.name for mistake in language.mistakes(asked) for variant in mistake.variants}
        mistakes = (mistake.only(variants) for mistake in draft.language.mistakes(question))
        in_scope = tuple(each for each in mistakes if each.variants and each.id not in draft.out_of_scope)
        yield Subject(groups, draft.language, question, in_scope, probes)


def _is_fair(draft: Draft, language: Language, question: str, probe: str) -> bool:
    assert draft.language
    answer = language.answer(probe, question)
    contested = contested_in(answer, strict_errors=False, nameless=draft.is_nameless)
    return not contested and draft.language.means_the_same(probe, question, language)


class Probing:
    def __init__(self, draft: Draft) -> None:
        self.probes: list[Probe] = []
        self.mistakes: dict[str, Mistake] = {}
        self.hypotheses: list[Hypothesis] = []
        for subject in subjects_of(draft):
            self._add(subject)

    def _add(self, subject: Subject) -> None:
        language, group = subject.language, subject.groups[0]
        indices = range(len(self.probes), len(self.probes) + len(subject.probes))
        for program in subject.probes:
            answer = language.answer(program, subject.question)
            trial = Trial(program, expected_from(answer), answer.height)
            rules = tuple(sorted(answer.rules | subject.rules_under_mistakes(program)))
            self.probes.append(Probe(trial, group.entry, group.comparison, rules))
        self.mistakes |= {each.id: Mistake(each.id, each.explanation) for each in subject.mistakes}

        alone = [
            (variant, Hypothesis((mistake.id,), self._wrong_answers(subject, indices, variant)))
            for mistake in subject.mistakes
            for variant in mistake.variants
        ]
        hypotheses = [hypothesis for _, hypothesis in alone]
        # Most pairs of mistakes do not meet, and their singles explain them. Some hide or alter each other.
        for (one, first), (other, second) in combinations(alone, 2):
            if first.mistakes != second.mistakes:
                apart = first.answers | second.answers
                together = self._wrong_answers(subject, sorted(apart), one, other)
                if together != apart or together != second.answers | first.answers:
                    hypotheses.append(Hypothesis(first.mistakes + second.mistakes, together))
        distinct = {(each.mistakes, repr(each.answers)): each for each in hypotheses if each.answers}
        self.hypotheses += distinct.values()

    def _wrong_answers(
        self, subject: Subject, indices: Sequence[int], *variants: Variant
    ) -> dict[int, Expected]:
        answers = (
            (index, subject.answer(self.probes[index].trial.program, *variants, steps=_STEPS))
            for index in indices
        )
        return {index: answer for index, answer in answers if answer != self.probes[index].trial.expected}
