"""Tiny made-up students, for an exercise in which the program `13` is where things go wrong."""

import textwrap

from tests.commands import grade, write

SUBTRACTION = """
def answer(source):
    if source.startswith("-("):
        left, right = source[2:-1].split(",")
        return int(left) - int(right)
    return int(source)
"""
CORRECT = SUBTRACTION + "\nrun = answer\n"

UNLUCKY = """
title: Unlucky
language: let
limits: {seconds: 0.3, memory_mb: 64, import_seconds: 1}
cases:
  - {name: before, program: "-(9, 2)"}
  - {name: unlucky, program: "13"}
  - {name: after, program: "-(5, 1)"}
"""


def on_13(body, top=""):
    """A student who is right, except that on the program `13` this runs first."""
    body = textwrap.indent(textwrap.dedent(body).strip("\n"), " " * 8)
    return (
        f"import os, sys, time\n{textwrap.dedent(top)}\n{SUBTRACTION}\n"
        f"def run(source):\n    if source == '13':\n{body}\n    return answer(source)\n"
    )


def lay_out(folder, students, exercise=UNLUCKY):
    """Each student is the text of interp.py, or several files. Gives the arguments of `grader grade`."""
    write(folder, {"exercise/exercise.yaml": exercise})
    for name, files in students.items():
        write(folder / "class" / name, files if isinstance(files, dict) else {"interp.py": files})
    return folder / "exercise", folder / "class"


def grade_beside_a_correct_student(folder, students, *options, exercise=UNLUCKY, **settings):
    arguments = lay_out(folder, {**students, "correct": CORRECT}, exercise)
    results = grade(*arguments, folder / "out", *options, **settings)
    assert set(verdicts(results["correct"])) == {"pass"}
    assert results["correct"]["notes"] == []
    return results


def verdicts(result):
    return [case["verdict"] for case in result["cases"]]
