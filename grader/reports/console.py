"""A console that keeps students' text harmless in any encoding, and the parts of terminal reports."""

import codecs
import io
import sys
from collections.abc import Iterable, Sequence

from rich.console import Console, Group, RenderableType
from rich.panel import Panel
from rich.table import Table
from rich.text import Text
from rich.theme import Theme

from grader.text import printable

WIDEST = 100
MOST_ROWS = 60  # a larger class is better read in report.html

_THEME = Theme(
    {
        "good": "green",
        "partial": "yellow",
        "bad": "red",
        "alert": "bold red",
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


def listing(title: str, rows: Sequence[Iterable[RenderableType]], *, most: int = MOST_ROWS) -> RenderableType:
    grid = Table.grid(padding=(0, 2))
    for row in rows[:most]:
        grid.add_row("", *row)
    for column in grid.columns[1:-1]:
        column.max_width = 28
    rest = [Text(f"  and {len(rows) - most:,} more", "label")] if len(rows) > most else []
    return Group(plain(title, "heading"), grid, *rest)


def panel(title: str, content: RenderableType, style: str) -> Panel:
    return Panel(content, title=plain(title, "bold"), title_align="left", border_style=style)


def bar(share: float, width: int) -> Text:
    filled = width if share >= 1 else min(width - 1, max(round(share * width), share > 0))
    return Text.assemble(("█" * filled, style_of(share)), ("░" * (width - filled), "label"))


def style_of(share: float) -> str:
    return "good" if share >= 1 else "partial" if share > 0 else "bad"


def _spell_plainly(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    spelled = error.object[error.start : error.end].translate(_PLAIN)
    return spelled.encode("ascii", "backslashreplace").decode(), error.end
