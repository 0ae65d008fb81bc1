"""Classes that are graded once, for the tests of every report."""

import pytest

from tests.commands import ROOT, grader, write
from tests.reports import printer
from tests.students import CORRECT, lay_out, on_13

POLICY = """
title: With a policy
language: let
due: 2026-10-05 23:59 +00:00
late: {percent_per_day: 10}
forbid: [eval]
groups:
  - {name: basics, points: 10, cases: [program: "-(9, 2)", program: "5"]}
  - {name: bonus, points: 2, extra_credit: true, cases: [program: "13"]}
  - {name: style, points: 5, manual: true}
"""
ADJUSTMENTS = """\
id,submitted,style,points,comment
ann,2026-10-07 12:00 +00:00,3,1,=Neat <b>work</b>
bob,,,,
cy,2026-10-01 12:00 +00:00,5,,
"""


def graded(folder, *arguments):
    """The folder, with what `grade` wrote in out/, and what it printed in out.txt."""
    done = grader("grade", *arguments, "-o", folder / "out")
    assert done.returncode == 0, done.stdout + done.stderr
    return write(folder, {"out.txt": done.stdout.encode()})


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    return graded(tmp_path_factory.mktemp("sample"), "elc", ROOT / "submissions") / "out"


@pytest.fixture(scope="session")
def with_policy(tmp_path_factory):
    """Ann is late. Bob has no manual points yet, misses the bonus and uses `eval`. Cy has everything."""
    folder = tmp_path_factory.mktemp("policy")
    arguments = lay_out(folder, {"ann": CORRECT, "bob": on_13("return eval('0')"), "cy": CORRECT}, POLICY)
    write(folder, {"out/adjustments.csv": ADJUSTMENTS})
    return graded(folder, *arguments)


@pytest.fixture(scope="session")
def own_language(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    write(folder, {"exercise/solution/interp.py": printer.SOLUTION})
    return graded(folder, *lay_out(folder, printer.STUDENTS, printer.EXERCISE))
