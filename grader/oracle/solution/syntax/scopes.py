"""Which names are in scope where, as far as the written cases show how each form binds."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.oracle.solution.syntax.trees import (
    ATOM,
    BARE,
    BLOCK,
    NAME,
    STATEMENT,
    Form,
    Node,
    Path,
)

Slot = tuple[Form, int]  # one hole of one form

_AFTERWARDS = -1  # in place of a hole's index: the statements that follow
_BEFORE_A_LABEL = (".", "'", "->", "::", "quote")


class Site(NamedTuple):
    """A node, and where it stands."""

    path: Path
    node: Node
    slot: Slot | None
    scope: tuple[str, ...]  # outermost first


class Scopes:
    def __init__(self, trees: Sequence[Node]) -> None:
        introducing: set[Slot] = set()
        seen: set[Slot] = set()
        for tree in trees:
            earlier: set[str] = set()
            for _, name, slot in _names(tree):
                seen.add(slot)
                introducing.update([] if name in earlier else [slot])
                earlier.add(name)
        self._references = {(ATOM[NAME], 0)} | (seen - introducing)
        self._reach: defaultdict[Form, defaultdict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
        for tree in trees:
            self._learn_reach(tree)
        self._binders: dict[Form, dict[int, set[int]]] = {}

    def is_use(self, slot: Slot | None) -> bool:
        return slot is not None and slot in self._references and not is_label(slot)

    def binders(self, form: Form) -> dict[int, set[int]]:
        """Return, for each hole that binds a name, the holes in which the name is in scope."""
        if form not in self._binders:
            holes = form.holes
            binding = [
                index
                for index, hole in enumerate(holes)
                if hole == NAME and (form, index) not in self._references and not is_label((form, index))
            ]
            reach = {index: set(self._reach[form][index]) for index in binding}
            if binding and not any(reach.values()) and self._seems_to_declare(form):
                reach[binding[0]] = {_AFTERWARDS}
            last = {len(holes) - 1}
            self._binders[form] = {index: found or last for index, found in reach.items()}
        return self._binders[form]

    def declares(self, form: Form) -> bool:
        return any(_AFTERWARDS in reach for reach in self.binders(form).values())

    def declared(self, statement: Node) -> list[str]:
        """Return the names that a statement binds for those after it."""
        node = unwrapped(statement)
        return [
            node.children[at].text for at, reach in self.binders(node.form).items() if _AFTERWARDS in reach
        ]

    def sites(self, tree: Node, scope: tuple[str, ...] = ()) -> list[Site]:
        """Return every node, in the order of the text."""
        found: list[Site] = []
        waiting = [Site((), tree, None, scope)]
        while waiting:
            found.append(site := waiting.pop())
            node, scope, inside = site.node, site.scope, []
            binders = self.binders(node.form) if node.children else {}
            for index, child in enumerate(node.children):
                bound = tuple(node.children[at].text for at, reach in binders.items() if index in reach)
                slot = node.form, 0 if node.kind == BLOCK else index
                inside.append(Site((*site.path, index), child, slot, scope + bound))
                if child.kind == STATEMENT:
                    scope += tuple(self.declared(child))
            waiting += reversed(inside)
        return found

    def free(self, tree: Node) -> list[Site]:
        """Return the uses of names that the tree does not bind."""
        return [
            site
            for site in self.sites(tree)
            if site.node.kind == NAME and self.is_use(site.slot) and site.node.text not in site.scope
        ]

    def _seems_to_declare(self, form: Form) -> bool:
        """Guess, of a form that no written case explains, whether its first name outlives it."""
        for other, reach in self._reach.items():
            if set(other.fixed) - {","} == set(form.fixed) - {","} and any(reach.values()):
                return any(_AFTERWARDS in each for each in reach.values())
        has_body = BLOCK in form.holes or STATEMENT in form.holes
        return form.kind == STATEMENT and (not has_body or form.after(form.holes.index(NAME)) == "(")

    def _learn_reach(self, tree: Node) -> None:
        """Note each use that only one binder can explain."""
        names = list(_names(tree))
        binders = [each for each in names if each[2] not in self._references and not is_label(each[2])]
        for use, name, slot in names:
            if self.is_use(slot):
                explanations = [
                    (binder, reach)
                    for path, bound, binder in binders
                    if bound == name and (reach := _relation(tree, path[:-1], use)) is not None
                ]
                if len(explanations) == 1:
                    (form, index), reach = explanations[0]
                    self._reach[form][index].add(reach)


def unwrapped(statement: Node) -> Node:
    return statement.children[0] if statement.form == BARE else statement


def is_label(slot: Slot) -> bool:
    """Return whether the hole holds a field's name or a symbol, and no variable."""
    form, index = slot
    return form.before(index) in _BEFORE_A_LABEL


def _names(tree: Node) -> Iterator[tuple[Path, str, Slot]]:
    for path, node in tree.walk():
        if node.kind == NAME:
            yield path, node.text, (tree.at(path[:-1]).form, path[-1])


def _relation(tree: Node, binding: Path, use: Path) -> int | None:
    """Return the hole of the binding node that holds the use, or `_AFTERWARDS` if the use follows it."""
    if use[: len(binding)] == binding:
        return use[len(binding)]
    if binding and tree.at(binding[:-1]).form == BARE:
        binding = binding[:-1]
    depth = len(binding) - 1
    in_same_block = depth >= 0 and tree.at(binding).kind == STATEMENT and use[:depth] == binding[:depth]
    return _AFTERWARDS if in_same_block and use[depth] > binding[depth] else None
