"""Each student's report and source as a compressed line of report.html, which unpacks one on demand."""

import base64
import hashlib
import io
import re
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import BinaryIO

import msgspec
from markupsafe import Markup

from grader.fingerprint import fingerprint
from grader.reports.html.sources import source_files
from grader.reports.html.templates import report_on, template
from grader.results.result import Result, Run

Sources = Callable[[str], Mapping[str, bytes]]

_LINE = re.compile(rb"([0-9a-f]{32}) [A-Za-z0-9+/=]+\n")  # a digest of what went into it, and the report


def packed_reports(
    run: Run, results: Iterable[Result], sources: Sources | None, last_page: Path
) -> Iterator[Markup]:
    """A line for each Result. Highlighting is slow, so unchanged lines come from the last page."""
    with _opened(last_page) as last:
        offsets = dict(_offsets(last))
        for result in results:
            files = sources(result.id) if sources else {}
            if (digest := _digest(run, result, files)) in offsets:
                last.seek(offsets[digest])
                yield Markup(last.readline().decode())
            else:
                listings = template("sources.html").render(files=source_files(result, files))
                packed = zlib.compress(f"{report_on(run, result)}{listings}".encode(), 3)
                yield Markup(f"{digest} {base64.b64encode(packed).decode()}\n")


def _digest(run: Run, result: Result, files: Mapping[str, bytes]) -> str:
    digest = hashlib.sha256(msgspec.json.encode((fingerprint(), run.own_language, result)))
    for name, data in sorted(files.items()):
        digest.update(ascii((name, len(data))).encode() + data)
    return digest.hexdigest()[:32]


def _opened(path: Path) -> BinaryIO:
    try:
        return path.open("rb")
    except OSError:
        return io.BytesIO()


def _offsets(page: BinaryIO) -> Iterator[tuple[str, int]]:
    offset, is_inside = 0, False
    for line in page:
        if is_inside and (found := _LINE.fullmatch(line)):
            yield found[1].decode(), offset
        # Only there: elsewhere on the page, a student's text could pose as such a line.
        is_inside = is_inside or line.endswith(b'id="reports">\n')
        offset += len(line)
