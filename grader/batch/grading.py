"""Grade a class: from an exercise and a download to a folder of results."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path

import msgspec

from grader.batch.alerts import SafetyNet
from grader.batch.earlier_results import Earlier, take_over
from grader.batch.pool import LocalPool, Pool
from grader.batch.results_folder import ResultsFolder
from grader.batch.roster import Roster, new_roster
from grader.batch.scheduling import grade_all
from grader.batch.store import FOLDER_NAME, Store
from grader.checking.grading import run_of
from grader.errors import FileInUse, InputError
from grader.files import path_as_text
from grader.lms.download import read_download
from grader.lms.gradebook.export import Upload
from grader.lms.gradebook.upload import read_gradebook
from grader.oracle.interface import Progress, no_progress
from grader.oracle.loading import load_suite
from grader.results.summary import ClassSummary
from grader.submissions.submission import Download, Submission
from grader.suite.suite import Suite
from grader.text import counted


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
    notes: tuple[str, ...]  # on what the folder held before
    in_use: tuple[FileInUse, ...]

    def require_all_written(self) -> None:
        if self.in_use:
            raise InputError("\n".join([*map(str, self.in_use), "Every other file was written."]))


def grade_class(
    exercise: Path, source: Path, options: Options, progress: Progress = no_progress
) -> GradedClass:
    """Grade every submission in `source`, and write the reports on them and on those graded here before."""
    if options.column and not options.gradebook:
        raise InputError("--column names a column of a gradebook. Give the file with --gradebook.")
    if options.jobs is not None and options.jobs < 1:
        raise InputError("`jobs` must be at least 1.")
    suite = load_suite(exercise, fresh=options.fresh, progress=progress).with_module(options.module)
    download = _without_results(read_download(source, suite.wanted), source, options.output)
    book = (
        read_gradebook(options.gradebook, column=options.column, title=suite.title)
        if options.gradebook
        else None
    )
    origin, present = path_as_text(source.resolve()), [each.student.id for each in download.submissions]

    with closing(_pool(suite, options, closed=(exercise, source, options.output))) as pool:
        run = msgspec.structs.replace(run_of(suite), not_enforced=pool.not_enforced, strays=download.strays)
        if options.require_sandbox and run.not_enforced:
            raise InputError(f"--require-sandbox: this system cannot enforce {', '.join(run.not_enforced)}.")
        with _as_bad_output(options.output):
            earlier = take_over(options.output, new_roster(exercise, suite), origin, present)
            roster, store = earlier.roster, Store(options.output, suite, run)
            roster.drop_all_but(origin, present)
            ids = {*present, *roster.chosen}
            folder = ResultsFolder(options.output, store, run, ids, reveal=options.reveal)
        safety_net = SafetyNet(exercise, suite)
        work = chain(_submissions(download, origin, roster, store), safety_net.model_solution(store))
        for graded in grade_all(suite, work, pool, store, fresh=options.fresh):
            if safety_net.add(graded):
                folder.add(graded)
                progress("Grading", safety_net.students, len(ids))

    folder.summary.run = msgspec.structs.replace(run, alerts=safety_net.alerts())
    folder.finish()
    roster.save(options.output)
    store.forget_all_but({*roster.keys, safety_net.solution_key})
    if upload := book.filled(folder.summary.students, run.max_score) if book else None:
        folder.write(upload.file_name, upload.data)
    notes = (*suite.warnings, *_notes(earlier, origin))
    return GradedClass(
        folder.summary, download.layout, folder.reused, earlier.scores, upload, notes, tuple(folder.in_use)
    )


def _submissions(
    download: Download, origin: str, roster: Roster, store: Store
) -> Iterator[tuple[str, Submission]]:
    """Yield each student's work with its key: the download's, and then what other downloads brought."""
    for pending in download.submissions:
        key = store.add(submission := pending.unpack())
        if roster.admit(origin, pending.student.id, key):
            yield key, submission
    for student, key in roster.others_than(origin).items():
        if not (kept := store.submission(key)):
            raise InputError(
                f"The work of {student}, graded here from {roster.chosen[student]}, is no longer stored."
                " Grade that again first, or choose another folder with -o."
            )
        yield key, kept


def _notes(earlier: Earlier, origin: str) -> Iterator[str]:
    if earlier.set_aside:
        yield f"This folder held other results. They are now in {earlier.set_aside}."
    others = Counter(other for other in earlier.roster.chosen.values() if other != origin)
    for other, students in others.items():
        yield f"Kept from earlier runs: the work of {counted(students, 'student')}, from {other}."


@contextmanager
def _as_bad_output(output: Path) -> Iterator[None]:
    try:
        yield
    except (FileExistsError, NotADirectoryError, PermissionError) as error:
        raise InputError(
            f"{output} cannot hold the results: {error.strerror}. Choose another with -o."
        ) from None


def _pool(suite: Suite, options: Options, closed: Iterable[Path]) -> Pool:
    if options.scheduler is None:
        return LocalPool(suite, jobs=options.jobs, closed=closed)
    from grader.batch.cluster import ClusterPool

    return ClusterPool(suite, options.scheduler)


def _without_results(download: Download, source: Path, output: Path) -> Download:
    """The results may be written among the submissions, and are no student."""
    if output.resolve().parent != source.resolve() or not (output / FOLDER_NAME).is_dir():
        return download
    students = tuple(each for each in download.submissions if each.student.id != output.name)
    return replace(download, submissions=students)
