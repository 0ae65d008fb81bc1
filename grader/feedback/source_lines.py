"""What the text of a student's line says about it, in Python or in Racket."""

import re
from collections.abc import Iterator, Mapping
from typing import Literal

from grader.judge.running import words_of
from grader.submissions.submission import Submission

Line = tuple[str, int]  # a file, and a number in it
Role = Literal["works", "idles", "prints", "chooses", "checks", "raises"]

_RAISES = re.compile(r"raise\b|([(\[](else|[\w-]+ \(\)) )?\(((eopl:)?error|raise|report-)")
_PRINTS = re.compile(r"print\(|log(ging|ger)?\.\w+\(|\((display|displayln|newline|(eopl:|e)?printf)\b")
_TESTS = re.compile(r"(el)?if |\((if|unless|when) ")
_CHOOSES = re.compile(r"""case |(el)?if .*== *["'][^"']*["']:$|[(\[][\w?*-]+ \([\w\s?-]*\)$""")
_IDLES = re.compile(
    r"(else|try|finally):$|(def|class|match) |return \w+$|\((cases |cond$|define \()|[)\]}]+$"
    r"|for [\w, ]+ in [\w.]+(\[[^]]*\])?:$|\w+, [\w*, ]+ = [\w.]+$"
)
_PASSES_ON = re.compile(r",? (env|environment|scopes?)(?=[,)])")
_SCOPE = re.compile(r"(?i)env|scope|frame|rib|bind|extend|subst|closure|variables|\{\*\*|\{\}|\b(dict|zip)\(")
_TABLE_KEY = re.compile(r"""["']([^"'\s]+)["']\s*:\s*\S|\((?:cons|list) '([^\s()]+) """)
_LONGEST = 300  # a longer line is data, not code


class SourceLines:
    """The lines of the files that a student wrote or changed."""

    def __init__(self, submission: Submission, starter: Mapping[str, bytes], files_run: set[str]) -> None:
        self._given = {text for data in starter.values() for text in _lines_in(data)}
        self._files = {
            name: _lines_in(data)
            for name, data in submission.files.items()
            if name in files_run and name not in submission.lent and data not in starter.values()
        }

    def text(self, line: Line) -> str:
        file, number = line
        return "".join(self._files.get(file, [])[number - 1 : number])

    def is_given(self, line: Line) -> bool:
        return self.text(line) in self._given

    def role(self, line: Line) -> Role:
        text = self.text(line)
        if _RAISES.match(text):
            return "raises"
        if _PRINTS.match(text):
            return "prints"
        if _TESTS.match(text) and self.raise_after(line):
            return "checks"
        return "chooses" if _CHOOSES.match(text) else "idles" if _IDLES.match(text) else "works"

    def handles_scope(self, line: Line) -> bool:
        """Return whether the line does more with an environment than pass it on."""
        return bool(_SCOPE.search(_PASSES_ON.sub("", self.text(line))))

    def raise_after(self, line: Line) -> Line | None:
        """Return the line that raises an error, if it is a branch of this one."""
        file, number = line
        branches = 2 if self.text(line).startswith("(if ") else 1
        after = ((file, number + offset) for offset in range(1, branches + 1))
        return next((each for each in after if _RAISES.match(self.text(each))), None)

    def table_entries(self) -> Iterator[tuple[Line, frozenset[str]]]:
        """Yield each entry such as `"<": operator.lt` or `(cons '< <)`, with the words of its key."""
        for file, texts in self._files.items():
            for number, text in enumerate(texts, 1):
                for keys in _TABLE_KEY.findall(text):
                    yield (file, number), frozenset(words_of("".join(keys)))


def _lines_in(data: bytes) -> list[str]:
    return [line.strip()[:_LONGEST].decode(errors="replace") for line in data.splitlines()]
