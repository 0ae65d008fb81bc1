"""How long grading takes, beside the floor and pytest. Every command must also get the right result."""

import json
import os
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import msgspec
import psutil

from benchmarks.classes import write_class, write_exercise
from benchmarks.planting import ROOT
from grader.batch.pool import usable_cores
from grader.checking.grading import Grader
from grader.exercise.locate import locate
from grader.oracle.loading import load_suite
from grader.oracle.registry import oracle_for
from grader.submissions.single import read_submission
from grader.suite.suite import Suite

STUDENTS, CORES = 300, usable_cores()


def seconds(action: Callable[[], object], repeats: int = 3) -> float:
    """The median."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        action()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def side_by_side(*actions: Callable[[], object], repeats: int) -> list[float]:
    """They take turns, so that a slow spell of the machine falls on all alike."""
    rounds = [[seconds(action, 1) for action in actions] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def python(*arguments: object, **environment: str) -> None:
    command = [sys.executable, *map(str, arguments)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, cwd=ROOT, env=os.environ | environment)


def grade(*arguments: object) -> None:
    python("-m", "grader", "grade", *arguments)


def with_pytest(exercise: Path, student: Path) -> None:
    """With no plugin but the timeout, which is the quickest that pytest can be."""
    python(
        *(
            "-m",
            "pytest",
            "-q",
            "-p",
            "pytest_timeout",
            "-p",
            "no:cacheprovider",
            "benchmarks/with_pytest.py",
        ),
        PYTEST_DISABLE_PLUGIN_AUTOLOAD="1",
        STUDENT=str(student),
        CASES=str(exercise / "cases.json"),
    )


def check_full_marks(results: Path) -> None:
    document = json.loads((results / "results.json").read_bytes())
    if {each["score"] for each in document["submissions"]} != {document["max_score"]}:
        raise SystemExit(f"{results}: a correct student lost points")


def correct_class(folder: Path) -> Iterator[str]:
    exercise, students = write_exercise(folder / "exercise"), write_class(folder / "class", STUDENTS)
    results, one = folder / "results", students / "s1"
    first_check = seconds(lambda: python("-m", "grader", "check", exercise, one), 1)
    floor, ours = side_by_side(
        lambda: python("benchmarks/floor.py", exercise / "cases.json", students, CORES),
        lambda: grade(exercise, students, "-o", results, "--fresh"),
        repeats=5,
    )
    check_full_marks(results)
    again = seconds(lambda: grade(exercise, students, "-o", results))
    with ThreadPoolExecutor(CORES) as threads:
        theirs = seconds(
            lambda: list(threads.map(lambda each: with_pytest(exercise, each), students.iterdir())), 1
        )
    yield f"{STUDENTS} correct students: floor {floor:.1f} s; grade {ours:.1f} s, or {ours / floor:.2f}x"
    yield f"pytest once per student: {theirs:.0f} s, {theirs / ours:.1f}x grade"
    yield f"regrade with nothing changed: {again:.2f} s, {again / ours:.0%} of the first run"
    check, alone = side_by_side(
        lambda: python("-m", "grader", "check", exercise, one), lambda: with_pytest(exercise, one), repeats=21
    )
    yield f"one student: check {check:.2f} s ({first_check:.2f} s uncached); pytest {alone:.2f} s"


def mixed_class(folder: Path) -> Iterator[str]:
    suite = load_suite(locate("elc"))
    for mixed in (False, True):
        students = write_class(folder / str(mixed), STUDENTS, mixed=mixed)
        taken = seconds(partial(grade, "elc", students, "-o", folder / "results", "--fresh"), 1)
        yield f"{STUDENTS} {'mixed' if mixed else 'correct'} students on elc: grade {taken:.1f} s"
    bare, diagnosed, shrunk = _stages(suite, students)
    yield f"of the scoring time, diagnosis adds {diagnosed / bare - 1:.0%}"
    yield f"of the scoring time, shrinking adds {(shrunk - diagnosed) / bare:.0%}"


def _stages(suite: Suite, students: Path) -> list[float]:
    """The time without diagnosis, with it, and with shrinking too, taking turns on each student."""
    with (
        Grader(msgspec.structs.replace(suite, hypotheses=())) as bare,
        Grader(suite) as diagnosing,
        Grader(suite, oracle=oracle_for) as shrinking,
    ):
        rows = [
            [seconds(partial(grader.grade, submission), 1) for grader in (bare, diagnosing, shrinking)]
            for submission in (read_submission(student, suite.wanted) for student in students.iterdir())
        ]
    return [sum(times) for times in zip(*rows, strict=True)]


def growth(folder: Path) -> Iterator[str]:
    exercise = write_exercise(folder / "exercise")
    load_suite(locate(str(exercise)))
    for size in (STUDENTS, 10 * STUDENTS):
        students, results = write_class(folder / str(size), size), folder / f"results-{size}"
        started, peak = time.perf_counter(), 0
        command = [sys.executable, "-m", "grader", "grade", str(exercise), str(students), "-o", str(results)]
        process = psutil.Popen(command, stdout=subprocess.DEVNULL)
        while process.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.05)
        taken = time.perf_counter() - started
        check_full_marks(results)
        yield f"{size} students: {taken:.1f} s, {1000 * taken / size:.1f} ms each; peak {peak >> 20} MB"


def racket(folder: Path) -> Iterator[str]:
    if not shutil.which("racket"):
        yield "Racket is not installed."
        return
    correct = (ROOT / "tests/hosts/students/eopl.rkt").read_text(encoding="utf-8")
    for label, source in (
        ("correct", correct),
        ("dynamic scope", correct.replace("parts) saved)", "parts) env)")),
    ):
        for number in range(20):
            (folder / label / f"s{number}").mkdir(parents=True)
            (folder / label / f"s{number}" / "interp.rkt").write_text(f"{source}(define student {number})\n")
        arguments = (
            "elc",
            folder / label,
            "-o",
            folder / f"{label} results",
            "--module",
            "interp.rkt",
            "--fresh",
        )
        taken = seconds(partial(grade, *arguments))
        yield f"20 Racket students, {label}: {taken:.1f} s, or {taken * CORES / 20:.2f} s of one core each"
    check_full_marks(folder / "correct results")
