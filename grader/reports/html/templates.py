"""The templates, and what they may call. Everything that they are given is escaped."""

from functools import cache, lru_cache
from pathlib import Path

import msgspec
from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from markupsafe import Markup

from grader.reports import score_sheet, wording
from grader.reports.details import Details, Row
from grader.reports.highlighting import pieces_of
from grader.results.failures import failures_of, hidden_failures, is_required
from grader.results.result import CaseResult, Result, Run
from grader.text import counted, printable

_FOLDER = Path(__file__).parent


def template(name: str) -> Template:
    return _environment().get_template(name)


def report_on(run: Run, result: Result) -> Markup:
    """Render a student's report, without their name or what passed, so that equal ones are cached."""
    cases = tuple(
        case if case.verdict != "pass" else CaseResult(case.group, "", "pass", False, advice=case.advice)
        for case in result.cases
    )
    nameless = msgspec.structs.replace(result, id="", name="", aliases=(), submitted="", cases=cases)
    return _report_on(nameless, Details(own_language=run.own_language))


@lru_cache(maxsize=32)
def _report_on(result: Result, details: Details) -> Markup:
    return Markup(template("student.html").render(result=result, details=details))


@cache
def asset(name: str) -> Markup:
    return Markup((_FOLDER / name).read_text(encoding="utf-8"))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_FOLDER),
        autoescape=True,
        auto_reload=False,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.globals.update(
        asset=asset,
        report_on=report_on,
        wording=wording,
        counted=counted,
        failures_of=failures_of,
        hidden_failures=hidden_failures,
        is_required=is_required,
        score_sheet=score_sheet,
        Row=Row,
    )
    environment.filters.update(points=wording.points, highlighted=_highlighted)
    return environment


@lru_cache(maxsize=1024)
def _highlighted(program: str) -> Markup:
    pieces = pieces_of(printable(program))
    span = Markup('<span class="{}">{}</span>')
    return Markup().join(span.format(role, text) if role else text for text, role in pieces)
