"""Each student's report and source as a compressed line of report.html, which unpacks one on demand."""

import base64
import hashlib
import re
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

import msgspec

from grader.fingerprint import fingerprint
from grader.reports.html.sources import source_files
from grader.reports.html.templates import report_on, template
from grader.results.result import Result, Run

_LINE = re.compile(rb"([0-9a-f]{32}) [A-Za-z0-9+/=]+\n")  # a digest of what went into it, and the report


class Packer:
    """Packs one student after another. Highlighting is slow, so unchanged lines come from the last page."""

    def __init__(self, run: Run, last_page: Path) -> None:
        self._run, self._last_page = run, last_page
        self._offsets: dict[str, int] = {}
        with suppress(OSError), last_page.open("rb") as page:
            self._offsets = dict(_offsets(page))

    def line(self, result: Result, files: Mapping[str, bytes]) -> str:
        digest = _digest(self._run, result, files)
        if digest in self._offsets:
            with suppress(OSError), self._last_page.open("rb") as page:
                page.seek(self._offsets[digest])
                if (found := _LINE.fullmatch(page.readline())) and found[1].decode() == digest:
                    return found[0].decode()
        listings = template("sources.html").render(files=source_files(result, files))
        packed = zlib.compress(f"{report_on(self._run, result)}{listings}".encode(), 3)
        return f"{digest} {base64.b64encode(packed).decode()}\n"


def _digest(run: Run, result: Result, files: Mapping[str, bytes]) -> str:
    digest = hashlib.sha256(msgspec.json.encode((fingerprint(), run.own_language, result)))
    for name, data in sorted(files.items()):
        digest.update(ascii((name, len(data))).encode() + data)
    return digest.hexdigest()[:32]


def _offsets(page: BinaryIO) -> Iterator[tuple[str, int]]:
    offset, is_inside = 0, False
    for line in page:
        if is_inside and (found := _LINE.fullmatch(line)):
            yield found[1].decode(), offset
        # Only there: elsewhere on the page, a student's text could pose as such a line.
        is_inside = is_inside or line.endswith(b'id="reports">\n')
        offset += len(line)
