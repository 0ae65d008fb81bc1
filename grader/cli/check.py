from pathlib import Path
from typing import Any

import click

from grader.cli.checking import Options, check, with_check_options
from grader.cli.progress import load_for_scoring_with_progress
from grader.exercise.locate import locate
from grader.oracle.registry import oracle_for


@click.command("check")
@click.argument("exercise")
@click.argument("submission", type=Path, default=".")
@with_check_options
@click.option("--visible", is_flag=True, help="Run just what a handout holds.")
def command(exercise: str, visible: bool, **options: Any) -> int:
    """Grade one folder, file or zip, and show what a student may see."""
    exercise_file = locate(exercise)
    loaded, chosen = load_for_scoring_with_progress(exercise_file, for_students=visible), Options(**options)
    grader_options = {"oracle": oracle_for, "closed": [exercise_file]}
    if chosen.patterns:  # the probes may call functions that the chosen cases do not
        return check(loaded.explained(), chosen, **grader_options)
    return check(
        loaded.suite,
        chosen,
        explained=lambda: loaded.explained().with_module(chosen.module),
        **grader_options,
    )
