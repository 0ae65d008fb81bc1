"""Trees as text: on one line, indented to fit a width, or abbreviated."""

import math
from collections.abc import Iterable, Mapping

from reference.core.trees import Break, Layout, Node, Recursion, unwind


def separated(items: Iterable[str | Node], *separator: str | Break) -> Layout:
    return [piece for item in items for piece in (*separator, item)][len(separator) :]


def each_after(gap: Break, layouts: Iterable[Layout]) -> Layout:
    return [piece for layout in layouts for piece in (gap, *layout)]


def clipped(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1].rstrip(" …") + "…"


class Notation:
    """How a language is written. In layouts and messages, a word in backticks may have another spelling."""

    def __init__(self, spellings: Mapping[str, str] | None = None) -> None:
        self.spellings = spellings or {}

    def spell(self, text: str) -> str:
        pieces = text.split("`")
        pieces[1::2] = [self.spellings.get(word, word) for word in pieces[1::2]]
        return "".join(pieces)

    def rule_name(self, rule: str) -> str:
        """Name a rule. One that is called after a keyword follows its spelling, if that is a word."""
        spelled = self.spellings.get(rule, rule)
        return spelled if spelled[0].isalpha() else rule

    def layout(self, node: Node) -> Layout:
        return node.layout()

    def one_line(self, root: Node, *, levels: float = math.inf) -> str:
        """Write the tree on one line, with an ellipsis for each form that lies deeper than `levels`."""
        text = []
        pending: list[tuple[str | Break | Node, int]] = [(root, 0)]
        while pending:
            piece, level = pending.pop()
            if not isinstance(piece, Node):
                text.append(piece if isinstance(piece, str) else " ")
            elif len(layout := self.layout(piece)) > 1 and level > levels:
                text.append("…")
            else:
                pending.extend((part, level + 1) for part in reversed(layout))
        return self.spell("".join(text))

    def abbreviated(self, root: Node, width: int) -> str:
        """Write as many levels of the tree as fit the width."""
        best = self.one_line(root, levels=0)
        for levels in range(1, width):
            text = self.one_line(root, levels=levels)
            if len(text) > width or text == best:
                break
            best = text
        return clipped(best, width)

    def indented(self, root: Node, width: int) -> str:
        """Write each form on one line if it fits, and else with a new line at each of its breaks."""
        sizes: dict[int, int] = {}
        lines = [""]

        def measure(node: Node) -> Recursion[int]:
            size = 0
            for piece in self.layout(node):
                if isinstance(piece, Node):
                    size += yield measure(piece)
                else:
                    size += len(self.spell(piece)) if isinstance(piece, str) else 1
            sizes[id(node)] = size
            return size

        def write(node: Node, trailing: int) -> Recursion[None]:
            if len(lines[-1]) + sizes[id(node)] + trailing <= width:
                lines[-1] += self.one_line(node)
                return
            margin = min(len(lines[-1]), width * 2 // 3)
            layout = self.layout(node)
            for index, piece in enumerate(layout):
                if isinstance(piece, Node):
                    yield write(piece, _text_after(layout, index, trailing))
                elif isinstance(piece, Break):
                    lines.append(" " * (margin + piece.indent + len(self.spell(piece.past))))
                else:
                    lines[-1] += self.spell(piece)

        unwind(measure(root))
        unwind(write(root, 0))
        return "\n".join(lines)


def _text_after(layout: Layout, index: int, trailing: int) -> int:
    """Measure the text that must follow on the same line, such as closing brackets."""
    size = 0
    for later in range(index + 1, len(layout)):
        piece = layout[later]
        if not isinstance(piece, str):
            return size
        size += len(piece)
    return size + trailing
