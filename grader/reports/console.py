"""A console on which students' text stays text, and which any encoding can print."""

import codecs
import io
import sys

from rich.console import Console
from rich.text import Text
from rich.theme import Theme

from grader.text import printable

WIDEST = 100

_THEME = Theme(
    {
        "good": "green",
        "partial": "yellow",
        "bad": "red",
        "label": "dim",
        "heading": "bold",
        "advice": "cyan",
        "program.keyword": "bold magenta",
        "program.number": "cyan",
        "program.comment": "dim italic",
    }
)
# Those that stand in tables keep their width.
_PLAIN = str.maketrans(
    {"✓": "+", "✗": "x", "█": "#", "░": ".", "·": "-", "›": ">", "×": "x", "…": "~", "→": "->"}
    | {"⊢": "|-", "⇓": "=>", "≠": "<>", "⟨": "<", "⟩": ">", "↦": "->", "─": "-"}
)


def make_console(*, stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    if isinstance(stream, io.TextIOWrapper):
        codecs.register_error("grader-plain", _spell_plainly)
        stream.reconfigure(errors="grader-plain")
    console = Console(stderr=stderr, theme=_THEME, markup=False, emoji=False, highlight=False)
    console.width = min(console.width, WIDEST)
    return console


def recording_console() -> Console:
    """A console without colour, for text that goes into a file."""
    return Console(file=io.StringIO(), width=80, color_system=None, theme=_THEME, markup=False, emoji=False)


def plain(text: str, style: str = "") -> Text:
    """Untrusted text with its control characters spelled out, wrapped and never cut off."""
    return Text(printable(text).expandtabs(4), style, overflow="fold")


def _spell_plainly(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    spelled = error.object[error.start : error.end].translate(_PLAIN)
    return spelled.encode("ascii", "backslashreplace").decode(), error.end
