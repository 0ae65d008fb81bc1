import csv
import re

import pytest
from rich.cells import cell_len

from tests.commands import ROOT, grader
from tests.students import CORRECT, lay_out, on_13

CARMEN = ("check", "elc", ROOT / "submissions/carmen")
COLOUR = re.compile(r"\x1b\[(\d+;)*(3\d|9\d)[;m]")


def test_a_report_shows_the_mistake_the_program_and_the_rule():
    report = grader(*CARMEN).stdout
    for part in ("Likely mistake: dynamic-scope", "expected  6", "yours  -80", "[call]", "in the same way"):
        assert part in report
    assert "interp.py:54, in evaluate" in report
    assert "sandbox" not in report


@pytest.mark.parametrize("columns", [60, 80])
def test_reports_fit_the_width(tmp_path, columns):
    for command in (CARMEN, ("grade", "elc", ROOT / "submissions/carmen/..", "-o", "out")):
        lines = grader(*command, env={"COLUMNS": str(columns)}, cwd=tmp_path).stdout.splitlines()
        assert columns / 2 < max(cell_len(line) for line in lines if "Sandbox" not in line) <= columns


def test_colour_is_for_terminals_that_want_it():
    terminal = {"FORCE_COLOR": "1", "TERM": "xterm"}
    assert COLOUR.search(grader(*CARMEN, env=terminal).stdout)
    assert not COLOUR.search(grader(*CARMEN, env={**terminal, "NO_COLOR": "1"}).stdout)
    assert "\x1b" not in grader(*CARMEN).stdout


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_console_without_unicode_gets_plain_spellings(encoding):
    done = grader(*CARMEN, env={"PYTHONIOENCODING": encoding})
    assert (done.returncode, done.stderr) == (1, "")
    assert "|- 4 => 4" in done.stdout
    assert "\\u" not in done.stdout


def test_a_students_text_stays_text(tmp_path):
    exercise, students = lay_out(
        tmp_path, {"[red]ann": on_13("print('[/bold] :smile: \\x1b[2J \\x9b \\u202e')\nreturn 0")}
    )
    report = grader("check", exercise, students / "[red]ann").stdout
    assert "[red]ann" in report
    assert "[/bold] :smile:" in report
    assert not set("\x1b\x9b\u202e") & set(report)


def test_a_name_is_never_a_formula_in_grades_csv(tmp_path):
    names = ["=1+1", "+1", "@SUM(A1)", "-2", "a;=1", 'Zoë "Z", Jr']
    grader("grade", *lay_out(tmp_path, dict.fromkeys(names, CORRECT)), "-o", tmp_path / "out")
    with (tmp_path / "out/grades.csv").open(encoding="utf-8-sig", newline="") as file:
        scores = {row["id"]: row["score"] for row in csv.DictReader(file)}
    assert scores == dict.fromkeys(["'=1+1", "'+1", "'@SUM(A1)", "'-2", "a;'=1", 'Zoë "Z", Jr'], "3")
