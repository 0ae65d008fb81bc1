"""Reports on a language that the grader does not know: output, advice and disagreements."""

import re

from junitparser import JUnitXml, Skipped

from tests.commands import check, grader, write
from tests.reports import printer


def test_a_wrong_output_is_a_diff_beside_standard_error(own_language):
    report = grader("show", own_language / "out", "dot").stdout
    assert re.search(r"differs first at line 1 .*\n +1 - 3 *\n +1 \+ 1 *\n +stderr  dividing", report)
    assert "1 + ·3" in grader("show", own_language / "out", "pad").stdout


def test_a_remainder_is_not_coloured_as_a_comment(own_language):
    report = grader("show", own_language / "out", "dot", env={"FORCE_COLOR": "1", "TERM": "xterm"}).stdout
    assert "say 7 % 4;" in report
    assert '<pre class="verbatim">say 7 % 4;' in (own_language / "out/feedback/dot.html").read_text("utf-8")


def test_advice_is_shown_and_is_a_failure_nowhere(own_language, tmp_path):
    done = grader(
        *("check", own_language / "exercise", own_language / "class/nat", "--junit", tmp_path / "junit.xml"),
        env={"GITHUB_ACTIONS": "true", "GITHUB_STEP_SUMMARY": str(tmp_path / "summary.md")},
    )
    assert done.returncode == 0
    assert "This costs no points" in done.stdout and "4 / 4 points · 4 of 4 cases passed" in done.stdout
    assert "✗" not in done.stdout + (tmp_path / "summary.md").read_text("utf-8")
    assert set(re.findall(r"(?m)^::(error|warning|notice) ", done.stdout)) == {"notice"}
    written, (advice,) = junit = JUnitXml.fromfile(str(tmp_path / "junit.xml"))
    assert (junit.failures, junit.errors, written.tests, type(advice.result[0])) == (0, 0, 4, Skipped)


def test_what_most_strong_students_share_is_doubted_first(own_language):
    report = (own_language / "out.txt").read_text("utf-8")
    assert "3 of the 4 students who pass every written case" in "".join(report.splitlines()[:3])
    assert "failed  random" not in report
    doubted, *others = report.split("Disagreements with your solution")[1].split("paste  ")[:-1]
    assert "Probably unspecified" in doubted and "nat, ned, nia" in doubted
    assert others and "Probably unspecified" not in "".join(others)


def test_a_disagreement_can_be_pasted_into_the_exercise(own_language, tmp_path):
    case = re.search(r"paste  (.*)", (own_language / "out.txt").read_text("utf-8"))[1]
    exercise = f"reference: interp.py\ncompare: output\ncases:\n  {case}\n"
    write(tmp_path, {"exercise.yaml": exercise, "interp.py": printer.SOLUTION})
    scores = [check(tmp_path, own_language / "class" / name)["score"] for name in ("right", "nat")]
    assert scores == [1, 0]


def test_students_who_share_a_bug_without_a_name_are_grouped(own_language):
    alike = (own_language / "out.txt").read_text("utf-8").split("Failing in the same way")[1].split("\n\n")[0]
    assert re.search(
        r"2 students fail the same case.*\n +who  dan, dot *\n +case  written › remainder", alike
    )


def test_an_audit_shows_where_two_solutions_differ_and_what_no_case_runs(tmp_path):
    exercise = printer.EXERCISE.replace("solution/interp.py", "[one.py, two.py]")
    write(tmp_path, {"exercise.yaml": exercise, "one.py": printer.SOLUTION, "two.py": printer.NO_NEGATIVES})
    report = grader("audit", "exercise.yaml", cwd=tmp_path).stdout
    assert re.search(r"  say \d+ - \d+;\n +one.py prints '-\d+.n'\n +two.py prints '0.n'", report)
    assert 'one.py:14: raise ValueError("no remainder")' in report
