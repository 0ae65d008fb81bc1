"""The probes of an exercise, and what each mistaken interpreter answers to them."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations

import reference
from grader.oracle.builtin.conversion import contested_in, expected_from, trial_from
from grader.oracle.builtin.languages import Languages
from grader.oracle.interface import KnownMistakes
from grader.suite.suite import Group, Hypothesis, Mistake, Probe, Suite
from grader.suite.values import DIVERGES, Expected
from reference import Language, Variant

_STEPS = 400  # a probe that ends at all takes far fewer


@dataclass(frozen=True)
class Catalogue:
    """What is known to go wrong in one function of the students' module."""

    groups: tuple[Group, ...]
    language: Language  # with the features of all groups
    question: str
    mistakes: tuple[reference.Mistake, ...]
    probes: dict[str, Group]  # each with the first group whose language has it

    def answer(self, program: str, *variants: Variant, steps: int = reference.DEFAULT_STEPS) -> Expected:
        """Return what an interpreter with these mistakes answers."""
        try:
            return expected_from(self.language.answer(program, self.question, steps=steps, variants=variants))
        except reference.LimitExceeded:
            return DIVERGES

    def probe(self, program: str) -> Probe:
        answer = self.language.answer(program, self.question)
        rules = set(answer.rules)
        for variant in (variant for mistake in self.mistakes for variant in mistake.variants):
            with suppress(reference.LimitExceeded):
                rules |= self.language.answer(program, self.question, steps=_STEPS, variants=[variant]).rules
        group = self.groups[0]
        trial = trial_from(program, answer)
        return Probe(trial, group.entry, group.comparison, tuple(sorted(rules)))


def catalogues_of(suite: Suite, out_of_scope: Collection[str]) -> Iterator[Catalogue]:
    """Yield a catalogue for each function that the suite calls."""
    if suite.answer_files:
        return
    languages = Languages(suite)
    for entry in dict.fromkeys(group.entry for group in suite.groups):
        groups = tuple(group for group in suite.groups if group.entry == entry)
        together, question = languages.together(groups[0]), languages.question(groups[0])
        probes: dict[str, Group] = {}
        variants: set[str] = set()
        for language, group in {languages.of(group): group for group in groups[::-1]}.items():
            asked = languages.question(group)
            probes |= {probe: group for probe in language.probes(asked) if _is_fair(languages, group, probe)}
            variants |= {variant.name for mistake in language.mistakes(asked) for variant in mistake.variants}
        mistakes = (mistake.only(variants) for mistake in together.mistakes(question))
        in_scope = tuple(each for each in mistakes if each.variants and each.id not in out_of_scope)
        yield Catalogue(groups, together, question, in_scope, probes)


def known_mistakes(catalogues: Iterable[Catalogue]) -> KnownMistakes:
    probes: list[Probe] = []
    mistakes: dict[str, Mistake] = {}
    hypotheses: list[Hypothesis] = []
    for catalogue in catalogues:
        own = {index: catalogue.probe(text) for index, text in enumerate(catalogue.probes, len(probes))}
        probes += own.values()
        mistakes |= {each.id: Mistake(each.id, each.explanation) for each in catalogue.mistakes}
        hypotheses += _hypotheses(catalogue, own)
    return KnownMistakes(tuple(probes), tuple(mistakes.values()), tuple(hypotheses))


def _is_fair(languages: Languages, group: Group, probe: str) -> bool:
    language, question = languages.of(group), languages.question(group)
    answer = language.answer(probe, question)
    contested = contested_in(answer, strict_errors=False, nameless=languages.is_nameless)
    return not contested and languages.together(group).means_the_same(probe, question, language)


def _hypotheses(catalogue: Catalogue, probes: dict[int, Probe]) -> Iterable[Hypothesis]:
    """Return the wrong answers of each mistake, and of each pair that its two halves do not explain."""

    def wrong_answers(indices: Sequence[int], *variants: Variant) -> dict[int, Expected]:
        answers = {
            each: catalogue.answer(probes[each].trial.program, *variants, steps=_STEPS) for each in indices
        }
        return {index: answer for index, answer in answers.items() if answer != probes[index].trial.expected}

    alone = [
        (variant, Hypothesis((mistake.id,), wrong_answers(list(probes), variant)))
        for mistake in catalogue.mistakes
        for variant in mistake.variants
    ]
    hypotheses = [hypothesis for _, hypothesis in alone]
    # Most pairs of mistakes do not meet, and their singles explain them. Some hide or alter each other.
    for (one, first), (other, second) in combinations(alone, 2):
        if first.mistakes != second.mistakes:
            apart = first.answers | second.answers
            together = wrong_answers(sorted(apart), one, other)
            if together != apart or together != second.answers | first.answers:
                hypotheses.append(Hypothesis(first.mistakes + second.mistakes, together))
    return {(each.mistakes, repr(each.answers)): each for each in hypotheses if each.answers}.values()
