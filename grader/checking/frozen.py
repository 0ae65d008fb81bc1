"""A handout's check.py: the same check, on a Suite that was frozen when the handout was made."""

from functools import partial
from pathlib import Path
from typing import Any, NoReturn

import click

from grader.checking import borrowing
from grader.checking.check import check
from grader.checking.options import Options, with_check_options
from grader.cli.launch import launch
from grader.judge.grading import Seams
from grader.suite.document import read_suite


def main(suite_file: Path, folder: Path) -> NoReturn:
    @click.command()
    @click.argument("submission", type=Path, default=folder)
    @with_check_options
    @click.option("--interpreter", metavar="PATH", type=Path, help="Yours, where the answers are programs.")
    def command(interpreter: Path | None, **options: Any) -> int:
        """Check your work against the visible cases."""
        seams = seams_with(interpreter or folder / borrowing.FOLDER)
        return check(read_suite(suite_file), Options(**options), seams=seams)

    launch(command, "python check.py")


def seams_with(interpreter: Path) -> Seams:
    return Seams(run_programs=partial(borrowing.on_own_interpreter, interpreter))
