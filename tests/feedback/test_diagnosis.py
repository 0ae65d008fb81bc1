"""Diagnosis and shrinking, on student-style interpreters with planted mistakes."""

import pytest

from benchmarks.feedback import HOSTS, findings_for, tokens_in
from benchmarks.planted_expressions import ADA, EXTENSIONS
from grader.exercise.locate import locate
from grader.oracle.loading import load_suite
from tests.commands import check, grade, write

# No program of `setters` that has a value can show these in 20 tokens, and a leaky call needs a recursion.
LARGER = {
    ("setters", "dynamic-scope"),
    ("setters", "setter-reads-variable"),
    ("setters", "non-recursive-setter"),
}
LARGER |= {("extensions", "leaky-call")}


@pytest.mark.parametrize("host", HOSTS, ids=lambda host: host.folders[-1])
def test_one_mistake_gets_its_own_name_and_a_small_program(host, tmp_path):
    # Its first few are in the other hosts too, and are slow, since they never stop recurring.
    plants = host.plants[7:] if host is EXTENSIONS else host.plants
    for finding in findings_for(host, [[], *([each] for each in plants)], tmp_path):
        assert finding.named == finding.planted, finding.student
        for mistake in finding.planted:
            assert finding.lost_points
            most = 35 if (host.exercise, mistake) in LARGER else 20
            assert max(map(tokens_in, finding.shrunk)) <= most, finding.shrunk


def test_two_independent_mistakes_get_both_names(tmp_path):
    wanted = [
        {"dynamic-scope", "sequential-let"},
        {"dynamic-scope", "leaky-let"},
        {"truthy-numbers", "unchecked-arity"},
    ]
    pairs = [pair for pair in ADA.pairs() if {each.mistake for each in pair} in wanted]
    assert [finding.named for finding in findings_for(ADA, pairs, tmp_path)] == wanted


@pytest.mark.parametrize("exercise", ["extensions", "nameless", "while", "mini-racket", "setters"])
def test_an_interpreter_that_does_nothing_gets_no_diagnosis(exercise, tmp_path):
    bodies = ["raise NotImplementedError", "raise ValueError('no')", "return {}[source]"]
    bodies += [f"return {value}" for value in ("None", "0", "1", "2", "True", "False", "{}", "source")]
    write(
        tmp_path,
        {f"class/s{n}.py": f"def run(source): {body}\ntranslate = run" for n, body in enumerate(bodies)},
    )
    results = grade(exercise, tmp_path / "class", tmp_path / "out")
    assert [result["diagnoses"] for result in results.values()] == [[]] * 11
    assert results["s1"]["score"] == 0


def test_a_table_of_the_handouts_answers_fails_the_generated_case(tmp_path):
    suite = load_suite(locate("let"), for_students=True)
    trials = [trial for group in suite.groups for case in group.cases for trial in case.trials]
    table = {
        trial.program: int(trial.expected.digits) for trial in trials if hasattr(trial.expected, "digits")
    }
    write(tmp_path, {"interp.py": f"run = {table!r}.__getitem__"})
    cases = check("let", tmp_path)["cases"]
    assert (cases[0]["verdict"], cases[-1]["verdict"]) == ("pass", "crash")
