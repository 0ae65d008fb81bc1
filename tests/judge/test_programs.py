"""Homework whose answer is a program."""

import pytest

from tests.commands import check, write

FILES = {
    "exercise.yaml": """
        language: proc
        answer: double.proc
        cases:
          - {program: "let f = $answer in (f 4)", expect: 8}
    """,
    "solution/double.proc": "proc (n) -(n, -(0, n))",
}


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [
        ("proc (a) -(a, -(0, a)) % and no line break", "pass"),
        ("0 in 8 %", "crash"),
        ("0 in let f = proc (n) 8", "crash"),
        ("letrec f(n) = 8 in f", "crash"),
        ("proc (n) n", "wrong"),
        ("(proc (w) (w w) proc (w) (w w))", "timeout"),
    ],
)
def test_an_answer_stays_in_its_place(tmp_path, answer, verdict):
    write(tmp_path, {**FILES, "student/double.proc": answer})
    assert check(tmp_path, tmp_path / "student")["cases"][0]["verdict"] == verdict
