from fractions import Fraction

import pytest

from grader.judge.scoring import rounded
from tests.commands import grade
from tests.students import lay_out, verdicts

GATED = """
title: Gates
language: let
groups:
  - {name: one, points: 1, cases: [{program: "1"}, {program: "a"}, {program: "b"}]}
  - {name: two, points: 1, cases: [{program: "2"}, {program: "c"}, {program: "d"}]}
  - {name: only errors, points: 1, cases: [{program: "e"}]}
"""


def knowing(*programs):
    return f"def run(source):\n    assert source in {programs}\n    return int(source)"


def test_error_cases_count_only_beside_a_value_case_that_passes(tmp_path):
    students = {"refuser": knowing(), "half": knowing("1"), "all": knowing("1", "2")}
    results = grade(*lay_out(tmp_path, students, GATED), tmp_path / "out")
    assert {name: result["score"] for name, result in results.items()} == {"refuser": 0, "half": 2, "all": 3}
    assert verdicts(results["half"]) == ["pass", "pass", "pass", "wrong", "skipped", "skipped", "pass"]
    assert "counts only once" in results["half"]["cases"][4]["explanation"]


def test_shares_are_summed_exactly_and_rounded_once(tmp_path):
    groups = "".join(
        f"  - {{name: g{n}, points: 1, cases: [{{program: '1'}}, {{program: '2'}}, {{program: '3'}}]}}\n"
        for n in range(3)
    )
    arguments = lay_out(tmp_path, {"third": knowing("1")}, f"title: t\nlanguage: let\ngroups:\n{groups}")
    result = grade(*arguments, tmp_path / "out")["third"]
    assert [group["score"] for group in result["groups"]] == [0.33] * 3
    assert result["score"] == 1


@pytest.mark.parametrize(
    ("score", "out_of", "shown"),
    [("8/3", "6", 2.67), ("1/8", "1", 0.13), ("5999/1000", "6", 5.99), ("6", "6", 6), ("0", "1/1000", 0)],
)
def test_rounding_is_half_up_but_never_to_full_marks(score, out_of, shown):
    assert rounded(Fraction(score), Fraction(out_of)) == shown
