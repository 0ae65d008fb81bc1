"""A small exercise with a policy, and its students, who are made up."""

import csv
import io
import json

from tests.commands import grader, write

DUE = "due: 2026-10-05 23:59 Europe/Berlin\n"
LATE = DUE + "late: {percent_per_day: 10, grace_minutes: 15, max_days: 3}\n"
CASES = """\
title: Numbers
language: let
groups:
  - {name: numbers, points: 10, cases: [{program: "7"}, {program: "12"}]}
"""
MANUAL = "  - {name: Style, points: 5, manual: true}\n"
BONUS = '  - {name: bonus, points: 2, extra_credit: true, cases: [{program: "3"}]}\n'
RIGHT = b"def run(source):\n    return int(source)\n"
HALF = b"def run(source):\n    return 7\n"


class Desk:
    """A folder in which `grade` is run."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, files):
        write(self.folder, files)

    def run(self, *options, source="class"):
        done = grader("grade", "exercise.yaml", source, "-o", "out", *options, cwd=self.folder)
        self.said = " ".join((done.stdout + done.stderr).split())
        return done.returncode

    def grade(self, *options, status=0, **settings):
        assert self.run(*options, **settings) == status, self.said
        self.results = json.loads((self.folder / "out/results.json").read_bytes())
        return {each["id"]: each for each in self.results["submissions"]}

    def column(self, name, key, title):
        content = (self.folder / "out" / name).read_bytes().decode("utf-8-sig")
        return {row[key]: row[title] for row in csv.DictReader(io.StringIO(content, newline=""))}


def scores(results):
    return {student: result["score"] for student, result in results.items()}
