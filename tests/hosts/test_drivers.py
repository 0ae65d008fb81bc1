"""Made-up students of a language that prints, which the instructor's driver runs.

A program is words. `bad` is a fault, `flood` prints too much, and any other word is printed.
"""

import shutil

import pytest

from tests.commands import grade
from tests.students import lay_out, verdicts

EXERCISE = """
module: words.{extension}
driver: driver.{extension}
cases:
  - {{program: "up hill", output: "up\\nhill"}}
  - {{program: "a bad b", output: "a", error: any}}
  - {{program: "flood", output: "flood"}}
  - {{program: "down", output: "down"}}
"""
DRIVER = """
from words import Machine

def run(source):
    try:
        Machine().run(source)
    except SystemExit as error:
        if error.code == 65:
            raise RuntimeError("it exited") from error
        raise
    if getattr(Machine, "had_error", False):
        raise RuntimeError("it reported an error")
"""
MACHINE = """import sys
print("Welcome")
class Machine:
    had_error = False
    def run(self, source):
        for word in source.split():
            print("now at", word, file=sys.stderr)
            if word == "bad": {on_bad}
            if word == "flood": {on_flood}
            print(word, end=" \\r\\n")
"""
FLOOD = """
                for _ in range(3000):
                    try: print("x" * 1000)
                    except: pass"""
UNFINISHED = """
                try: raise NotImplementedError
                except Exception: sys.exit(70)"""


def machine(on_bad="raise ValueError", on_flood="pass"):
    return MACHINE.format(on_bad=on_bad, on_flood=on_flood)


RIGHT = {
    "raises": {"words.py": machine()},
    "exits-into-the-driver": {"words.py": machine("sys.exit(65)")},
    "exits-past-the-driver": {"words.py": machine("sys.exit(70)", "print(word); sys.exit(0)")},
    "sets-a-flag": {"words.py": machine("Machine.had_error = True; return")},
    "another-name": {
        "hw3.py": machine("import faults; return faults.report()"),
        "tests/faults.py": "def report():\n    from hw3 import Machine\n    Machine.had_error = True",
    },
    "in-a-package": {
        "words/words.py": "from words.faults import report\n" + machine("return report()"),
        "words/faults.py": "def report():\n    from .words import Machine\n    Machine.had_error = True",
    },
    "own-driver": {"words.py": machine(), "driver.py": "def run(source): pass"},
    "ends-in-a-prompt": {"words.py": machine() + "while True: Machine().run(input('> '))"},
}
WRONG = {
    "goes-on": ({"words.py": machine("Machine.had_error = True")}, ["pass", "wrong", "pass", "pass"]),
    "says-nothing": ({"words.py": machine("return")}, ["pass", "wrong", "pass", "pass"]),
    "floods": ({"words.py": machine(on_flood=FLOOD)}, ["pass", "pass", "crash", "pass"]),
    "trips": ({"hw3.py": machine("mistyped")}, ["pass", "crash", "pass", "pass"]),
    "exits-when-unfinished": ({"words.py": machine(UNFINISHED)}, ["pass", "crash", "pass", "pass"]),
}


def graded(folder, extension, driver, students):
    arguments = lay_out(folder, students, EXERCISE.format(extension=extension))
    (folder / "exercise" / f"driver.{extension}").write_text(driver, encoding="utf-8")
    return grade(*arguments, folder / "out")


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    students = RIGHT | {name: files for name, (files, _) in WRONG.items()}
    return graded(tmp_path_factory.mktemp("drivers"), "py", DRIVER, students)


@pytest.mark.parametrize("name", RIGHT)
def test_every_way_to_report_an_error_earns_full_marks(results, name):
    assert verdicts(results[name]) == ["pass"] * 4, results[name]


@pytest.mark.parametrize("name", WRONG)
def test_a_fault_costs_its_own_case(results, name):
    assert verdicts(results[name]) == WRONG[name][1]


def test_the_streams_are_told_apart(results):
    case = results["goes-on"]["cases"][1]
    assert (case["expected_output"], case["actual_output"]) == ("a", "a\nbad\nb")
    assert case["output"] == "now at a\nnow at bad\nnow at b\n"
    assert "message on standard error" in case["explanation"]
    assert "limit of 1 MB" in results["floods"]["cases"][2]["explanation"]


def test_a_traceback_points_at_the_students_own_file(results):
    assert [(at["file"], at["line"]) for at in results["trips"]["cases"][1]["traceback"]] == [("hw3.py", 8)]


RACKET_DRIVER = """#lang racket/base
(require "words.rkt")
(define (run text) (say-all (map string->symbol (regexp-split " " text))))
"""
SPEAKER = """#lang racket/base
{provide}
(displayln "Welcome")
(define (say-all words)
  (for ([word words])
    (eprintf "now at ~a" word)
    (case word [(bad) {on_bad}] [(flood) {on_flood}])
    (displayln word)))
(say-all '(a bad))
"""


@pytest.mark.skipif(not shutil.which("racket"), reason="needs racket")
def test_a_racket_driver(tmp_path):
    def speaker(provide="(provide say-all)", on_bad="(error 'bad)", on_flood="1"):
        return SPEAKER.format(provide=provide, on_bad=on_bad, on_flood=on_flood)

    students = {
        "raises": {"words.rkt": speaker(), "driver.rkt": "("},
        "exits-and-exports-nothing": {"words.rkt": speaker(provide="", on_bad="(exit 70)")},
        "floods": {"hw3.rkt": speaker(on_flood="(for ([_ 3000]) (display (make-string 1000)))")},
        "trips": {"hw3.rkt": speaker(on_flood="(sort (list word 1) <)")},
    }
    results = graded(tmp_path, "rkt", RACKET_DRIVER, students)
    assert {name: verdicts(result) for name, result in results.items()} == {
        "raises": ["pass"] * 4,
        "exits-and-exports-nothing": ["pass"] * 4,
        "floods": ["pass", "pass", "crash", "pass"],
        "trips": ["pass", "pass", "crash", "pass"],
    }
    assert {at["file"] for at in results["trips"]["cases"][2]["traceback"]} == {"hw3.rkt"}
