"""A course's policy, in the terminal, in grades.csv and in CI."""

import csv
import re

from junitparser import JUnitXml

from tests.commands import grader


def rows(folder):
    with (folder / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


def test_a_student_sees_the_arithmetic_and_the_comment(with_policy):
    report = grader("show", with_policy / "out", "ann").stdout
    assert re.search(r"raw score +15\n +2 days late.* -3\n.* \+1\n +final score +13\n", report)
    assert re.search(r"style .* 3 / 5  by hand", report) and "=Neat <b>work</b>" in report


def test_the_instructor_sees_whom_the_policy_touched(with_policy):
    report = " ".join((with_policy / "out.txt").read_text("utf-8").split())
    assert re.search(r"Adjusted scores ann 15 - 3 \(2 days late.*\) \+ 1 \(.*\) = 13 Incomplete", report)
    assert "missing bob style Forbidden names bob eval at interp.py:" in report
    assert "90%+ █ 1" in report


def test_new_columns_follow_the_old_ones(with_policy):
    ann, bob, cy = rows(with_policy / "out").values()
    assert list(ann)[5:] == [
        *("late", "basics", "bonus", "style", "mistakes"),
        *("raw_score", "adjustments", "incomplete", "flags", "comment"),
    ]
    cells = [
        [row[key] for key in ("score", "raw_score", "late", "style", "incomplete")] for row in (ann, bob, cy)
    ]
    assert cells == [
        ["13", "15", "yes", "3", "no"],
        ["10", "10", "", "", "yes"],
        ["17", "17", "no", "5", "no"],
    ]
    assert ann["comment"] == "'=Neat <b>work</b>" and bob["flags"].startswith("eval at interp.py:")


def test_without_a_policy_there_is_no_new_column(sample):
    assert list(rows(sample)["ada"])[-1] == "mistakes"


def test_a_check_passes_without_extra_credit_and_marks_the_forbidden_line(with_policy, tmp_path):
    bob = with_policy / "class/bob"
    line = (bob / "interp.py").read_text("utf-8").split("eval(")[0].count("\n") + 1
    done = grader(
        *("check", with_policy / "exercise", bob, "--junit", tmp_path / "junit.xml"),
        env={
            "GITHUB_ACTIONS": "true",
            "GITHUB_WORKSPACE": str(bob),
            "GITHUB_STEP_SUMMARY": str(tmp_path / "md"),
        },
    )
    assert done.returncode == 0 and "::error" not in done.stdout
    assert f"::warning file=interp.py,line={line},title=Forbidden name%3A eval::" in done.stdout
    for report in (
        done.stdout,
        (tmp_path / "md").read_text("utf-8"),
        (tmp_path / "junit.xml").read_text("utf-8"),
    ):
        assert f"interp.py:{line}" in report and "extra credit" in report and "by hand later" in report
    assert [(suite.failures, suite.skipped) for suite in JUnitXml.fromfile(str(tmp_path / "junit.xml"))] == [
        (0, 0),
        (0, 1),
    ]
