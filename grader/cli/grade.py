from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import click
import msgspec

from grader.batch.pool import LocalPool, Pool
from grader.batch.results_folder import ResultsFolder
from grader.batch.scheduling import grade_all
from grader.checking.grading import run_of
from grader.errors import InputError
from grader.exercise.locate import locate
from grader.files import write_atomically
from grader.lms.download import read_download
from grader.oracle.loading import load_suite
from grader.reports import closing_summary, github, wording
from grader.reports.console import make_console
from grader.reports.instructor import print_class_report
from grader.submissions.submission import Download
from grader.suite.suite import Suite

_Item = TypeVar("_Item")
_FILES = {
    "report.html": "the class at a glance",
    "grades.csv": "a row for each student",
    "feedback/": "a page for each student, safe to hand back",
    "results.json": "everything; `grader show` prints a student from it",
}


@click.command("grade")
@click.argument("exercise")
@click.argument("submissions", type=click.Path(exists=True, path_type=Path))
@click.option("-o", "--output", metavar="DIR", type=Path, default="results", help="Where to write. [results]")
@click.option("-j", "--jobs", metavar="N", type=click.IntRange(1, 1024), help="How many at once. [all cores]")
@click.option("--fresh", is_flag=True, help="Grade everyone again, also those whose results are stored.")
@click.option("--module", metavar="FILE", help="What students hand in, if not what the exercise says.")
@click.option("--gradebook", metavar="CSV", type=Path, help="The LMS's exported gradebook, to fill in.")
@click.option("--column", metavar="NAME", help="The gradebook's column to fill in.")
@click.option("--reveal", is_flag=True, help="Show hidden cases on the feedback pages.")
@click.option("--require-sandbox", is_flag=True, help="Refuse to run unless the sandbox is complete.")
@click.option("--scheduler", metavar="ADDRESS", help="Grade on this Dask cluster.")
def command(
    exercise: str,
    submissions: Path,
    output: Path,
    jobs: int | None,
    fresh: bool,
    module: str | None,
    gradebook: Path | None,
    column: str | None,
    reveal: bool,
    require_sandbox: bool,
    scheduler: str | None,
) -> int:
    """Grade a class: a folder of submissions, or an LMS's zip as it was downloaded."""
    exercise_file = locate(exercise)
    suite = load_suite(exercise_file).with_module(module)
    download = _less_the_results(read_download(submissions, suite.wanted), submissions, output)
    book = None
    if gradebook:
        from grader.lms.gradebook.upload import read_gradebook

        book = read_gradebook(gradebook, column=column, title=suite.title)
    elif column:
        raise InputError("--column names a column of a gradebook. Give the file with --gradebook.")

    with closing(_pool(suite, jobs, scheduler, closed=(exercise_file, submissions, output))) as pool:
        run = msgspec.structs.replace(run_of(suite), not_enforced=pool.not_enforced, strays=download.strays)
        if require_sandbox and run.not_enforced:
            raise InputError(f"--require-sandbox: this system cannot enforce {', '.join(run.not_enforced)}.")
        folder = ResultsFolder(
            output, suite, run, [each.student.id for each in download.submissions], reveal=reveal
        )
        marks = grade_all(suite, download.submissions, pool, folder.store, fresh=fresh)
        for graded in _with_progress(marks, len(download.submissions)):
            folder.add(graded)
    before = folder.last_scores()
    folder.finish()
    upload = book.filled(folder.summary.students, run.max_score) if book else None
    files = _FILES | ({"feedback/": "a page for each student, with hidden cases shown"} if reveal else {})
    if upload:
        write_atomically(output / upload.file_name, upload.data)
        files[upload.file_name] = f'for {upload.lms}, with "{upload.column}" filled in'

    with github.commands_suspended():
        console = make_console()
        print_class_report(console, folder.summary)
        if before is not None:
            closing_summary.print_changes(console, before, folder.summary)
        if upload:
            closing_summary.print_upload(console, upload)
        reused = f" {len(download.submissions) - folder.reused} graded now, {folder.reused} unchanged."
        console.print(f"Layout: {download.layout}.{reused if folder.reused else ''}")
        if warning := wording.about_sandbox(run):
            console.print(warning, style="partial", soft_wrap=True)
        closing_summary.print_files(console, output, files)
    return 3 if any(student.score is None for student in folder.summary.students) else 0


def _pool(suite: Suite, jobs: int | None, scheduler: str | None, closed: Iterable[Path]) -> Pool:
    if scheduler is None:
        return LocalPool(suite, jobs=jobs, closed=closed)
    from grader.batch.cluster import ClusterPool

    return ClusterPool(suite, scheduler)


def _less_the_results(download: Download, submissions: Path, output: Path) -> Download:
    """The results may be written among the submissions, and are no student."""
    if output.resolve().parent != submissions.resolve() or not (output / ".store").is_dir():
        return download
    return replace(
        download, submissions=tuple(each for each in download.submissions if each.student.id != output.name)
    )


def _with_progress(items: Iterable[_Item], total: int) -> Iterator[_Item]:
    console = make_console(stderr=True)
    if not console.is_terminal:
        yield from items
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = ("Grading", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(*columns, console=console, transient=True, refresh_per_second=5) as progress:
        yield from progress.track(items, total=total)
