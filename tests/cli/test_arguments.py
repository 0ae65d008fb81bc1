import pytest

from grader.cli.main import COMMANDS
from grader.exercise.locate import shipped
from tests.commands import ROOT, grader, write

ADA = ROOT / "submissions/ada"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "elcc", "-e", "1"], "elc"),
        (["run", "elc+list", "-e", "1"], "lists"),
        (["run", "while", "-e", "", "--engine", "nameless"], "no nameless engine"),
        (["run", "elc", "-e", "1", "--show", "steps"], "does not apply"),
        (["run", "elc", "absent.elc"], "absent.elc"),
        (["check", "extension", ADA], "extensions"),
        (["check", "let", "absent"], "absent"),
        (["check", "let", ADA, "-k", "nothing like it"], "matches no case"),
        (["check", "let", ADA, "--min-score", "most"], "80%"),
        (["check", "let", ADA, "--module", "interp.hs"], "Python or Racket"),
        (["check", "let", ADA, "--debug", "--json"], "--debug"),
        (["grade", "let", "absent"], "absent"),
        (["grade", "let", "empty"], "empty"),
        (["grade", "let", ADA.parent, "-o", "file.txt"], "file.txt"),
        (["grade", "let", ADA.parent, "--jobs", "0"], "--jobs"),
        (["grade", "let", ADA.parent, "--column", "HW"], "--gradebook"),
        (["show", "file.txt", "ada"], "file.txt"),
        (["show", "empty", "ada"], "results.json"),
        (["new", "file.txt"], "exists"),
        (["new", "file.txt/inner"], "cannot be written"),
        (["handout", "let", "-o", "file.txt"], "is a file"),
        (["handout", "let", "-o", "file.txt/inner"], "file.txt"),
    ],
    ids=lambda value: value if isinstance(value, str) else value[0],
)
def test_bad_input_exits_with_2_and_names_the_cause(tmp_path, arguments, message):
    write(tmp_path, {"file.txt": "mine"})
    (tmp_path / "empty").mkdir()
    done = grader(*arguments, cwd=tmp_path)
    assert done.returncode == 2, done.stderr
    assert message in done.stderr
    assert "Traceback" not in done.stderr
    assert (tmp_path / "file.txt").read_text() == "mine"


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(command):
    assert grader(command, "--help").stdout.startswith(f"Usage: grader {command}")


def test_list_shows_exercises_languages_and_features():
    first_words = {line.split()[0] for line in grader("list").stdout.splitlines() if line.strip()}
    assert first_words >= {*shipped(), "letrec", "setters", "unpack"}
