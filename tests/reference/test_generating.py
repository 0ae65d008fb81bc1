import hashlib
import re

import pytest

import reference
from benchmarks.generators import EVERYTHING, SUBJECTS, forms_missed


@pytest.mark.parametrize(("name", "entry"), SUBJECTS)
def test_programs_are_distinct_and_fair_and_a_tenth_are_faulty(name, entry):
    language = reference.language_named(name)
    programs = language.generate(7, 200, entry, nameless=True)
    answers = [language.answer(program, entry) for program in programs]
    assert len(set(programs)) == 200
    assert not any(answer.contested for answer in answers)
    kinds = [answer.error.kind for answer in answers if answer.error]
    assert 20 <= len(kinds) <= 30
    assert "syntax" not in kinds


@pytest.mark.parametrize(("name", "entry"), SUBJECTS)
def test_every_form_of_every_mistake_is_caught(name, entry):
    assert forms_missed(name, entry, seed=3)[0] == 0


def test_a_seed_gives_the_same_programs_everywhere():
    """If this changes on purpose, so do the programs of every exercise."""
    programs = [p for name, entry in SUBJECTS for p in reference.language_named(name).generate(1, 20, entry)]
    assert hashlib.sha256("\n".join(programs).encode()).hexdigest()[:12] == "6c80da581f51"


@pytest.mark.parametrize(("name", "entry"), SUBJECTS)
def test_probes_tell_any_two_mistakes_apart(name, entry):
    language = reference.language_named(name)
    settled = {"two-faults", "nameless-arity"}
    probes = [probe for probe in language.probes(entry) if language.answer(probe, entry).contested <= settled]

    def answers(*variants):
        for probe in probes:
            try:
                yield language.answer(probe, entry, steps=400, variants=variants).outline
            except reference.LimitExceeded:
                yield "endless"

    right, owners = tuple(answers()), {}
    for mistake in language.mistakes(entry):
        for variant in mistake.variants:
            given = tuple(answers(variant))
            assert sum(map(str.__ne__, given, right)) >= 2, variant.name
            assert owners.setdefault(given, mistake.id) == mistake.id


@pytest.mark.parametrize(("name", "entry"), SUBJECTS)
def test_shrunk_programs_are_smaller_and_smallest_first(name, entry):
    language = reference.language_named(name)
    for program in language.generate(2, 30, entry)[-5:]:
        sizes = [reference.size_of(shrunk) for shrunk in language.smaller(program)]
        assert sizes == sorted(sizes)
        assert sizes[-1] < reference.size_of(program)


@pytest.mark.parametrize("seed", range(8))
def test_even_a_hundred_programs_use_every_rule(seed):
    language = reference.language_named("elc+lists")
    answers = map(language.answer, language.generate(seed, 100))
    assert {rule for answer in answers if not answer.error for rule in answer.rules} >= language.rules("run")


@pytest.mark.parametrize("seed", range(4))
def test_every_seed_reaches_the_corners(seed):
    programs = "\n".join(reference.language_named(EVERYTHING).generate(seed, 200))
    for corner in (
        r"/\(-?\d{20,}, \d+\)",
        *(rf"{word}\?\((\d+), \1\)" for word in ("equal", "less", "greater")),
        r"null\?\(emptylist\)",
        r"null\?\(cons\(\d+, emptylist\)\)",
        r"null\?\(list\(\d+, \d+, \d+\)\)",
        r"let\* a = \d+ f = proc \(b\) a a = ",
    ):
        assert re.search(corner, programs), corner
