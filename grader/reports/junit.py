"""JUnit XML: a suite for each group. Advice and extra credit that do not pass are skipped, not failed."""

from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, tostring

from grader.reports import plain_text, score_sheet, wording
from grader.results.failures import is_required
from grader.results.result import Result, Run
from grader.text import printable

_COUNTS = {"tests": "testcase", "failures": "failure", "errors": "error"}


def junit_xml(run: Run, result: Result) -> bytes:
    root = Element("testsuites", name=printable(run.exercise))
    problem = plain_text.of_whole(result) if result.status != "graded" else ""
    for group, cases in groupby(result.cases, key=lambda case: printable(case.group)):
        suite = SubElement(root, "testsuite", name=group)
        for case in cases:
            test = SubElement(suite, "testcase", classname=group, name=printable(case.name))
            is_optional = not is_required(case, result)
            # GitLab shows the text, and not the message.
            if problem:
                tag = "skipped" if is_optional else "error"
                SubElement(test, tag, message=wording.STATUSES[result.status]).text = problem
            elif case.verdict != "pass":
                tag = "skipped" if is_optional or case.verdict == "skipped" else "failure"
                SubElement(test, tag, message=wording.verdict_of(case, result)).text = plain_text.of_case(
                    case
                )
        _count(suite, {**_COUNTS, "skipped": "skipped"})
    if len(root) and (remarks := _about_policy(run, result)):
        SubElement(root[0], "system-out").text = printable(remarks)
    _count(root, _COUNTS)
    document: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return document


def _about_policy(run: Run, result: Result) -> str:
    """What is no test: forbidden names, and a score that the cases alone do not give."""
    lines = [f"{wording.line_of(flag)}: {wording.about_flag(flag)}" for flag in result.flags]
    if (
        result.adjustments
        or result.comment
        or any(each.manual or each.extra_credit for each in result.groups)
    ):
        lines.append(score_sheet.score_in_words(run, result))
    return "\n".join(lines)


def _count(parent: Element, tags: dict[str, str]) -> None:
    for attribute, tag in tags.items():
        parent.set(attribute, str(len(parent.findall(f".//{tag}"))))
