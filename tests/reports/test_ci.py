import re

import pytest
from junitparser import Error, Failure, JUnitXml

from tests.commands import grader, write
from tests.students import lay_out, on_13

COMMANDS = (
    "\\n::add-mask::planted\\n  ::error::planted\\r::warning::planted x ##[error]planted ``` \\x00\\x1b[2J"
)
MEDDLER = on_13(f"print('{COMMANDS}')\nraise ValueError('{COMMANDS}')")


def obeyed(log):
    """The lines that GitHub's runner would take for commands."""
    commands, token = [], None
    for line in re.split("[\r\n]", log):
        if token:
            token = None if line == f"::{token}::" else token
        elif line.startswith("::stop-commands::"):
            token = line.removeprefix("::stop-commands::")
        elif line.lstrip().startswith("::") or "##[" in line:
            commands.append(line)
    assert token is None
    return commands


@pytest.fixture
def on_github(tmp_path):
    def run(source, *options, **exercise):
        exercise, students = lay_out(tmp_path, {"ann": source}, **exercise)
        environment = {
            "GITHUB_ACTIONS": "true",
            "GITHUB_WORKSPACE": str(students),
            "GITHUB_STEP_SUMMARY": str(tmp_path / "summary.md"),
        }
        done = grader("check", exercise, students / "ann", *options, env=environment)
        return obeyed(done.stdout + done.stderr), (tmp_path / "summary.md").read_text(encoding="utf-8")

    return run


def test_an_annotation_is_on_the_students_own_line(on_github):
    source = on_13("return {}['key']")
    line = source[: source.index("'key'")].count("\n") + 1
    (annotation,), summary = on_github(source)
    assert annotation.startswith(f"::error file=ann/interp.py,line={line},title=")
    assert "KeyError" in annotation
    assert summary.startswith("## Unlucky: 2 / 3")


def test_a_wrong_value_is_annotated_on_the_suspect_line(on_github):
    source = on_13("return 12")
    line = source[: source.index("return 12")].count("\n") + 1
    (annotation,), summary = on_github(source)
    assert annotation.startswith(f"::error file=ann/interp.py,line={line},title=")
    assert f"Look first at\n  interp.py:{line}  return 12" in summary


def test_a_syntax_error_is_annotated(on_github):
    (annotation,), _ = on_github("\n\ndef run(:\n")
    assert annotation.startswith("::error file=ann/interp.py,line=3,title=Would not load::")


def test_what_a_student_prints_is_never_a_command(on_github):
    (annotation,), summary = on_github(MEDDLER)
    assert annotation.startswith("::error file=ann/interp.py")
    assert "##[" not in annotation
    assert "````text" in summary
    assert on_github(MEDDLER, "--json")[0] == []


def test_the_class_report_holds_no_command_either(tmp_path):
    arguments = lay_out(tmp_path, {"::error::x ##[error]y": f"raise ValueError('{COMMANDS}')"})
    done = grader("grade", *arguments, "-o", tmp_path / "out", env={"GITHUB_ACTIONS": "true"})
    assert "##[error]y" in done.stdout
    assert obeyed(done.stdout + done.stderr) == []


def test_annotations_and_summary_keep_within_githubs_limits(on_github):
    cases = "".join(f"  - {{name: g{n}, cases: [{{program: '{n}', expect: 0}}]}}\n" for n in range(600))
    crashes = "".join(f"    if source == '{n}': raise KeyError('%é' * 400)\n" for n in range(600))
    source = f"def run(source):\n    print('%é' * 5000)\n{crashes}"
    annotations, summary = on_github(source, exercise=f"groups:\n{cases}")
    assert len(annotations) == 10
    assert max(len(each.split("::", 2)[2]) for each in annotations) <= 4096
    assert len(summary.encode()) <= 2**20
    assert summary.endswith("The rest is in the log.\n")


def test_hidden_cases_reach_no_ci_report(on_github, tmp_path):
    exercise = "language: let\ncases: [{program: '987654', hidden: true}]"
    annotations, summary = on_github("run = print", "--junit", tmp_path / "junit.xml", exercise=exercise)
    assert "1 hidden case failed" in annotations[0]
    assert "987654" not in annotations[0] + summary + (tmp_path / "junit.xml").read_text(encoding="utf-8")


def test_junit_is_read_back_by_another_parser(tmp_path):
    exercise, students = lay_out(tmp_path, {"ann": MEDDLER + "\n# ]]> \uffff"})
    write(students, {"bob/interp.py": "def run("})
    for name in ("ann", "bob"):
        assert grader("check", exercise, students / name, "--junit", tmp_path / f"{name}.xml").returncode == 1
    (suite,) = JUnitXml.fromfile(str(tmp_path / "ann.xml"))
    before, unlucky, after = suite
    assert (suite.tests, suite.failures, before.is_passed, after.is_passed) == (3, 1, True, True)
    assert isinstance(unlucky.result[0], Failure)
    assert "expected  13" in unlucky.result[0].text
    (suite,) = JUnitXml.fromfile(str(tmp_path / "bob.xml"))
    assert [type(case.result[0]) for case in suite] == [Error] * 3
