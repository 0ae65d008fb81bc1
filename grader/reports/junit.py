"""JUnit XML: a suite for each group."""

from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, tostring

from grader.reports import plain_text, wording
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
            # GitLab shows the text, and not the message.
            if problem:
                SubElement(test, "error", message=wording.STATUSES[result.status]).text = problem
            elif case.verdict != "pass":
                tag = "skipped" if case.verdict == "skipped" else "failure"
                SubElement(test, tag, message=wording.VERDICTS[case.verdict]).text = plain_text.of_case(case)
        _count(suite, {**_COUNTS, "skipped": "skipped"})
    _count(root, _COUNTS)
    document: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return document


def _count(parent: Element, tags: dict[str, str]) -> None:
    for attribute, tag in tags.items():
        parent.set(attribute, str(len(parent.findall(f".//{tag}"))))
