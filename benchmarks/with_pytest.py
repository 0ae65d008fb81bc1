"""The same cases as an ordinary pytest file, for one student at a time."""

import json
import os
from pathlib import Path

import pytest

from benchmarks.floor import load, outline_of

RUN = load(Path(os.environ["STUDENT"]))


@pytest.mark.timeout(2)
@pytest.mark.parametrize(("program", "expected"), json.loads(Path(os.environ["CASES"]).read_text()))
def test_case(program: str, expected: str) -> None:
    assert outline_of(RUN, program) == expected
