from pathlib import Path
from typing import Any

import click

from grader.checking.check import check
from grader.checking.options import Options, with_check_options
from grader.exercise.load import load_suite
from grader.exercise.locate import locate
from grader.seams.lazy import WITH_REFERENCE


@click.command("check")
@click.argument("exercise")
@click.argument("submission", type=Path, default=".")
@with_check_options
@click.option("--visible", is_flag=True, help="Run just what a handout holds.")
def command(exercise: str, visible: bool, **options: Any) -> int:
    """Grade one folder, file or zip, and show what a student may see."""
    exercise_file = locate(exercise)
    suite = load_suite(exercise_file, for_students=visible)
    return check(suite, Options(**options), seams=WITH_REFERENCE, closed=[exercise_file])
