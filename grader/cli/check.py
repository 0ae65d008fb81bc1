from pathlib import Path

import click
import msgspec

from grader.exercise.load import load_suite
from grader.exercise.locate import locate
from grader.judge.grading import Examiner, run_of
from grader.results import document
from grader.results.hiding import for_student
from grader.seams.lazy import WITH_REFERENCE
from grader.submissions.single import read_submission


@click.command("check")
@click.argument("exercise")
@click.argument("submission", type=Path, default=".")
@click.option("--json", "as_json", is_flag=True, help="Print the results as JSON.")
@click.option("--module", metavar="FILE", help="The file to grade, if not what the exercise says.")
def command(exercise: str, submission: Path, as_json: bool, module: str | None) -> int:
    """Grade one folder, file or zip, and show what a student may see."""
    exercise_file = locate(exercise)
    suite = load_suite(exercise_file).with_module(module)
    with Examiner(suite, seams=WITH_REFERENCE, closed=[exercise_file]) as examiner:
        result = for_student(examiner.grade(read_submission(submission, suite.wanted)))
    if as_json:
        click.echo(b"".join(document.encoded(run_of(suite), [msgspec.json.encode(result)])), nl=False)
    else:
        from grader.reports.console import make_console
        from grader.reports.student import print_student_report

        print_student_report(make_console(), run_of(suite), result)
    if result.status == "grader-error":
        return 3
    return 0 if all(case.verdict == "pass" for case in result.cases) else 1
