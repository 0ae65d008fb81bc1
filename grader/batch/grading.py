"""Grade a class: from an exercise and a download to a folder of results."""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

import msgspec

from grader.batch.pool import LocalPool, Pool
from grader.batch.results_folder import ResultsFolder
from grader.batch.scheduling import grade_all
from grader.checking.grading import run_of
from grader.errors import InputError
from grader.files import write_atomically
from grader.lms.download import read_download
from grader.lms.gradebook.export import Upload
from grader.lms.gradebook.upload import read_gradebook
from grader.oracle.interface import Progress, no_progress
from grader.oracle.loading import load_suite
from grader.results.summary import ClassSummary
from grader.submissions.submission import Download
from grader.suite.suite import Suite


@dataclass(frozen=True, kw_only=True)
class Options:
    output: Path
    jobs: int | None
    fresh: bool
    module: str | None
    gradebook: Path | None
    column: str | None
    reveal: bool
    require_sandbox: bool
    scheduler: str | None


@dataclass(frozen=True)
class GradedClass:
    """What there is to tell once the files are written."""

    summary: ClassSummary
    layout: str
    reused: int  # how many results came from the store
    scores_before: dict[str, float | None] | None  # of the last run in this folder, by id
    upload: Upload | None

    def require_all_written(self) -> None:
        pass


def grade_class(
    exercise: Path, source: Path, options: Options, progress: Progress = no_progress
) -> GradedClass:
    """Grade every submission in `source`, and write all the reports."""
    if options.column and not options.gradebook:
        raise InputError("--column names a column of a gradebook. Give the file with --gradebook.")
    suite = load_suite(exercise, progress=progress).with_module(options.module)
    download = _without_results(read_download(source, suite.wanted), source, options.output)
    book = (
        read_gradebook(options.gradebook, column=options.column, title=suite.title)
        if options.gradebook
        else None
    )

    with closing(_pool(suite, options, closed=(exercise, source, options.output))) as pool:
        run = msgspec.structs.replace(run_of(suite), not_enforced=pool.not_enforced, strays=download.strays)
        if options.require_sandbox and run.not_enforced:
            raise InputError(f"--require-sandbox: this system cannot enforce {', '.join(run.not_enforced)}.")
        ids = [each.student.id for each in download.submissions]
        folder = ResultsFolder(options.output, suite, run, ids, reveal=options.reveal)
        for done, graded in enumerate(
            grade_all(suite, download.submissions, pool, folder.store, fresh=options.fresh), 1
        ):
            folder.add(graded)
            progress("Grading", done, len(ids))
    scores_before = folder.last_scores()
    folder.finish()
    upload = book.filled(folder.summary.students, run.max_score) if book else None
    if upload:
        write_atomically(options.output / upload.file_name, upload.data)
    return GradedClass(folder.summary, download.layout, folder.reused, scores_before, upload)


def _pool(suite: Suite, options: Options, closed: Iterable[Path]) -> Pool:
    if options.scheduler is None:
        return LocalPool(suite, jobs=options.jobs, closed=closed)
    from grader.batch.cluster import ClusterPool

    return ClusterPool(suite, options.scheduler)


def _without_results(download: Download, source: Path, output: Path) -> Download:
    """The results may be written among the submissions, and are no student."""
    if output.resolve().parent != source.resolve() or not (output / ".store").is_dir():
        return download
    students = tuple(each for each in download.submissions if each.student.id != output.name)
    return replace(download, submissions=students)
