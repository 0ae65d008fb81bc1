"""A derivation as a tree in the terminal."""

from rich.text import Text
from rich.tree import Tree

from grader.reports.console import plain
from grader.suite.derivation import Derivation
from grader.text import counted


def derivation_tree(derivation: Derivation) -> Tree:
    tree = Tree(_label(derivation), guide_style="label")
    tree.children = [derivation_tree(premise) for premise in derivation.premises]
    return tree


def _label(derivation: Derivation) -> Text:
    label = plain(derivation.judgment)
    if derivation.rule:
        label.append(f"  [{derivation.rule}]", "advice")
    if derivation.folded:
        label.append(f"  (+{counted(derivation.folded, 'judgment')})", "label")
    if derivation.stuck:
        label.append("\n").append(plain(f"stuck: {derivation.stuck}", "bad"))
    return label
