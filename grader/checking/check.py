"""Grading one submission and reporting on it, once or at every save."""

import sys
from collections.abc import Iterable
from pathlib import Path

import msgspec

from grader.checking.options import Options
from grader.checking.selection import matching
from grader.errors import InputError
from grader.files import write_atomically
from grader.judge.grading import Examiner, Seams, run_of
from grader.reports import github
from grader.results import document
from grader.results.hiding import for_student
from grader.results.records import Result, Run
from grader.submissions.single import read_submission
from grader.suite.records import Suite


def check(suite: Suite, options: Options, *, seams: Seams, closed: Iterable[Path] = ()) -> int:
    """Gives the exit status."""
    if options.debug and (options.watch or options.as_json or options.junit):
        raise InputError("--debug runs one case for you to step through. It goes with -k alone.")
    suite = suite.with_module(options.module)
    suite = matching(suite, options.patterns) if options.patterns else suite
    if options.debug:
        from grader.checking.debugging import debug

        return debug(suite, options.submission)
    with Examiner(suite, seams=seams, closed=closed) as examiner:
        if options.watch:
            _watch(suite, options, examiner)
        return _check_once(suite, options, examiner)


def _check_once(suite: Suite, options: Options, examiner: Examiner) -> int:
    submission = read_submission(options.submission, suite.wanted)
    result = for_student(examiner.grade(submission, fail_fast=options.fail_fast))
    run = run_of(suite)
    if options.as_json:
        encoded = b"".join(document.encoded(run, [msgspec.json.encode(result)]))
        sys.stdout.buffer.write(github.inert_json(encoded))
        sys.stdout.flush()
    else:
        _print(run, result, options)
    if options.junit:
        _write_junit(options.junit, run, result)
    if github.is_running():
        from grader.reports.markdown import summary

        github.add_to_summary(summary(run, result))
    if result.score is None:
        return 3
    if options.min_score:
        return 0 if options.min_score.is_met_by(result.score, run.max_score) else 1
    return 0 if all(case.verdict == "pass" for case in result.cases) else 1


def _print(run: Run, result: Result, options: Options) -> None:
    from grader.reports.console import make_console
    from grader.reports.student import print_student_report

    console = make_console()
    with github.commands_suspended():
        print_student_report(console, run, result)
        if options.patterns:
            console.print("Only the cases that -k matches were run.")
    if github.is_running():
        from grader.reports.annotations import annotations

        for annotation in annotations(result, options.submission):
            print(annotation)


def _write_junit(path: Path, run: Run, result: Result) -> None:
    from grader.reports.junit import junit_xml

    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, junit_xml(run, result))
    except OSError as error:
        raise InputError(f"--junit {path} cannot be written: {error.strerror}.") from None


def _watch(suite: Suite, options: Options, examiner: Examiner) -> None:
    """Until it is interrupted."""
    from watchfiles import DefaultFilter, watch

    from grader.reports.console import make_console

    read_submission(options.submission, suite.wanted)  # a wrong path is an error now, and not a long wait
    folder = (options.submission if options.submission.is_dir() else options.submission.parent).resolve()
    ours = [options.junit.resolve()] if options.junit else []
    is_work = DefaultFilter(
        ignore_entity_patterns=[r"^\.", r"~$", r"\.(py[cod]|bak|sw.)$"], ignore_paths=ours
    )
    console = make_console(stderr=options.as_json)
    # The first turn is a timeout, so that the watch is on before the first check and no save is missed.
    for turn, changes in enumerate(
        watch(folder, watch_filter=is_work, rust_timeout=100, yield_on_timeout=True)
    ):
        if changes or turn == 0:
            console.clear()
            try:
                _check_once(suite, options, examiner)
            except InputError as error:  # some editors remove a file for a moment as they save it
                console.print(str(error), style="bad")
            console.print("\nWatching for changes. Ctrl-C stops.", style="label")
