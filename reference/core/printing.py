"""Trees as text: on one line, indented to fit a width, or abbreviated."""

import math
from collections.abc import Iterable

from reference.core.trees import Break, Layout, Node, Recursion, unwind


def separated(items: Iterable[str | Node], *separator: str | Break) -> Layout:
    return [piece for item in items for piece in (*separator, item)][len(separator) :]


def each_after(gap: Break, layouts: Iterable[Layout]) -> Layout:
    return [piece for layout in layouts for piece in (gap, *layout)]


def one_line(root: Node, *, levels: float = math.inf) -> str:
    """Forms that lie deeper than `levels` are shown as an ellipsis."""
    text = []
    pending: list[tuple[str | Break | Node, int]] = [(root, 0)]
    while pending:
        piece, level = pending.pop()
        if not isinstance(piece, Node):
            text.append(piece if isinstance(piece, str) else " ")
        elif len(layout := piece.layout()) > 1 and level > levels:
            text.append("…")
        else:
            pending.extend((part, level + 1) for part in reversed(layout))
    return "".join(text)


def abbreviated(root: Node, width: int) -> str:
    """As many levels as fit."""
    best = one_line(root, levels=0)
    for levels in range(1, width):
        text = one_line(root, levels=levels)
        if len(text) > width or text == best:
            break
        best = text
    return clipped(best, width)


def clipped(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1].rstrip(" …") + "…"


def indented(root: Node, width: int) -> str:
    """A form stays on one line if it fits. Otherwise each of its breaks starts a new line."""
    sizes: dict[int, int] = {}
    lines = [""]

    def measure(node: Node) -> Recursion[int]:
        size = 0
        for piece in node.layout():
            if isinstance(piece, Node):
                size += yield measure(piece)
            else:
                size += len(piece) if isinstance(piece, str) else 1
        sizes[id(node)] = size
        return size

    def write(node: Node, trailing: int) -> Recursion[None]:
        if len(lines[-1]) + sizes[id(node)] + trailing <= width:
            lines[-1] += one_line(node)
            return
        margin = min(len(lines[-1]), width * 2 // 3)
        layout = node.layout()
        for index, piece in enumerate(layout):
            if isinstance(piece, Node):
                yield write(piece, _text_after(layout, index, trailing))
            elif isinstance(piece, Break):
                lines.append(" " * (margin + piece.indent))
            else:
                lines[-1] += piece

    unwind(measure(root))
    unwind(write(root, 0))
    return "\n".join(lines)


def _text_after(layout: Layout, index: int, trailing: int) -> int:
    """How much text must follow on the same line, such as closing brackets."""
    size = 0
    for later in range(index + 1, len(layout)):
        piece = layout[later]
        if not isinstance(piece, str):
            return size
        size += len(piece)
    return size + trailing
