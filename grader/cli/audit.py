import click
import msgspec

from grader.checking.audit import audit
from grader.cli.progress import load_with_progress
from grader.exercise.locate import locate
from grader.exercise.reading import read_exercise
from grader.reports.audit import print_audit
from grader.reports.console import make_console


@click.command("audit")
@click.argument("exercise")
@click.option("--json", "as_json", is_flag=True, help="Print the findings as JSON.")
def command(exercise: str, as_json: bool) -> int:
    """Say how good an exercise's cases are, before you hand it out."""
    path = locate(exercise)
    findings = audit(read_exercise(path), load_with_progress(path))
    if as_json:
        click.echo(msgspec.json.format(msgspec.json.encode(findings)))
    else:
        print_audit(make_console(), findings)
    return 0 if findings.is_sound else 1
