"""Refuse programs that lean on what assignments tend to leave open, even where the solutions accept them.

A correct interpreter may check names, and the place of a `return`, in code that never runs. So a program
must keep to what the written cases do.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from grader.oracle.solution.inference.language import Language
from grader.oracle.solution.syntax.scopes import Scopes, unwrapped
from grader.oracle.solution.syntax.trees import (
    BARE,
    BLOCK,
    EXPRESSION,
    NAME,
    STATEMENT,
    Form,
    Node,
    operator_of,
)

_Place = tuple[Form, bool] | None  # of a statement: the form round its block, and whether it comes last


class Conventions:
    def __init__(self, language: Language, scopes: Scopes, seeds: Sequence[Node]) -> None:
        self._scopes, self._idioms = scopes, language.idioms
        sites = [site for tree in seeds for site in scopes.sites(tree)]
        bound = {site.node.text for site in sites if site.node.kind == NAME and not scopes.is_use(site.slot)}
        self.predefined = {site.node.text for tree in seeds for site in scopes.free(tree)} - bound
        effects = _effects(seeds) if language.syntax.parenthesised else {}
        by_operator = {form.parts[1]: places for form, places in effects.items()}
        self.effects = {
            form: by_operator[form.parts[1]]
            for form in language.syntax.forms
            if form.parts[1:] and form.parts[1] in by_operator
        } | effects

        self._homes: dict[Form, set[Form]] = {form: set() for form in language.confined}
        uses = (use for tree in seeds for use in _with_ancestors(tree) if use[0] in self._homes)
        for form, ancestors in sorted(uses, key=lambda use: len(use[1])):
            if self._homes[form].isdisjoint(ancestors):
                self._homes[form].update(ancestors[:1])
        makers = (self._idioms.function, self._idioms.procedure)
        self.functions = {
            form
            for form in language.syntax.forms
            if any(
                maker and (maker.kind, set(maker.fixed) - {","}) == (form.kind, set(form.fixed) - {","})
                for maker in makers
            )
            and NAME in form.holes
        }
        if self._idioms.result in self._homes:
            self.functions |= self._homes[self._idioms.result]
            self._homes[self._idioms.result] = self.functions
        self._shown = {liberty for tree in seeds for liberty in self._liberties(tree)}
        if self._idioms.declare == self._idioms.assign:
            self._shown.add("declares again")

    def unbound(self, tree: Node) -> set[str]:
        return {site.node.text for site in self._scopes.free(tree)} - self.predefined

    def allow(self, tree: Node, unbound: set[str]) -> bool:
        """Return whether the program keeps to them. The names in `unbound` need no binder."""
        return self._shown.issuperset(self._liberties(tree)) and self.unbound(tree) <= unbound

    def _liberties(self, tree: Node) -> Iterator[str]:
        for form, ancestors in _with_ancestors(tree) if self._homes else ():
            if form in self._homes:
                limits = (
                    each
                    for each in reversed(ancestors)
                    if each in self._homes[form] or each in self.functions
                )
                if next(limits, None) not in self._homes[form]:
                    yield f"{form} out of place"
        for form, place in _places(tree) if self.effects else ():
            is_new = form in self.effects and place not in self.effects[form]
            if is_new and (not place or place[1] or self._scopes.declares(form)):
                yield f"{form} out of place"
        for node in tree.nodes():
            names = (
                [node.children[at].text for at in self._scopes.binders(node.form)] if node.children else []
            )
            if len(set(names)) < len(names):
                yield "binds a name twice at once"
            for child in node.children:
                if child.kind == BLOCK:
                    yield from self._in_block(
                        child, names[self._scopes.declares(node.form) :], is_outermost=node is tree
                    )

    def _in_block(self, body: Node, parameters: list[str], *, is_outermost: bool) -> Iterator[str]:
        declared = set(parameters)
        for position, statement in enumerate(body.children):
            for name in self._scopes.declared(statement):
                if name in declared:
                    yield "declares again"
                elif not is_outermost and self._is_captured(name, body.children[:position]):
                    yield "declares a name that an earlier closure uses"
                declared.add(name)

    def _is_captured(self, name: str, statements: Sequence[Node]) -> bool:
        functions = (node for each in statements for node in each.nodes() if node.form in self.functions)
        return any(use.node.text == name for function in functions for use in self._scopes.free(function))


def _effects(seeds: Sequence[Node]) -> dict[Form, set[_Place]]:
    """Return the forms, such as `set!`, that look like expressions but are only used as statements."""
    places: defaultdict[Form, set[_Place]] = defaultdict(set)
    for tree in seeds:
        for form, place in _places(tree):
            places[form].add(place)
    return {
        form: seen
        for form, seen in places.items()
        if None not in seen and any(place and not place[1] for place in seen) and operator_of(form) == 1
    }


def _places(tree: Node) -> Iterator[tuple[Form, _Place]]:
    for node in tree.nodes():
        for child in node.children:
            if child.kind == EXPRESSION and node.form != BARE:
                yield child.form, None
            for index, statement in enumerate(child.children if child.kind == BLOCK else (), 1):
                yield unwrapped(statement).form, (node.form, index == len(child.children))


def _with_ancestors(tree: Node) -> Iterator[tuple[Form, tuple[Form, ...]]]:
    """Yield each node's form, with those of the phrases round it, outermost first."""
    waiting: list[tuple[Node, tuple[Form, ...]]] = [(child, ()) for child in tree.children]
    while waiting:
        node, ancestors = waiting.pop()
        yield node.form, ancestors
        has_body = node.kind != BLOCK and (
            BLOCK in node.form.parts or NAME in node.form.parts or STATEMENT in node.form.parts
        )
        inner = (*ancestors, node.form) if has_body else ancestors
        waiting += [(child, inner) for child in node.children if child.form.parts or child.children]
