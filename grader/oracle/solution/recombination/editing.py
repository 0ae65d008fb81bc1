"""One program under change: choosing places in it, and making phrases that fit there."""

from collections.abc import Callable, Sequence
from functools import cached_property

from grader.oracle.solution.randomness import Randomness
from grader.oracle.solution.recombination.corpus import Corpus, Part
from grader.oracle.solution.syntax.parsing import is_open
from grader.oracle.solution.syntax.scopes import Site, Slot
from grader.oracle.solution.syntax.trees import (
    ATOM,
    BLOCK,
    EXPRESSION,
    NAME,
    NUMBER,
    STATEMENT,
    STRING,
    Form,
    Inapplicable,
    Node,
    Path,
    atom,
    block,
    filled,
    leaf,
)


class Editor:
    def __init__(self, corpus: Corpus, tree: Node, random: Randomness) -> None:
        self.corpus, self.tree, self.random = corpus, tree, random
        self.scopes, self.idioms = corpus.scopes, corpus.idioms
        self.sites = self.scopes.sites(tree)
        self._preamble: list[Node] = []  # declarations that borrowed phrases need
        self._taken = set(tree.names())

    def pick(self, choices: Sequence[Site]) -> Site:
        if not choices:
            raise Inapplicable
        return self.random.pick(choices)

    def site(self, kind: str, is_wanted: Callable[[Site], bool] = lambda site: True) -> Site:
        return self.pick([site for site in self.sites if site.node.kind == kind and is_wanted(site)])

    def expression(self) -> Site:
        """Return an expression whose value is used."""
        return self.site(
            EXPRESSION, lambda site: site.slot != (self.idioms.discard, 0) or not self._is_effect(site)
        )

    def gap(self) -> tuple[Site, int, tuple[str, ...]]:
        """Return a block, a position in it, and the names in scope there. Deep blocks are likelier."""
        blocks = [site for site in self.sites if site.node.kind == BLOCK]
        site = self.pick(blocks + [each for each in blocks if len(each.path) > 1])
        ends_in_result = site.node.children[-1].form == self.idioms.result or not self.idioms.prints
        position = self.random.below(
            len(site.node.children) + (not ends_in_result or self.random.chance(0.2))
        )
        return site, position, self.scope_at(site, position)

    def scope_at(self, site: Site, position: int) -> tuple[str, ...]:
        declared = (name for each in site.node.children[:position] for name in self.scopes.declared(each))
        return (*site.scope, *declared)

    def statement_round(self, site: Site) -> tuple[Path, int]:
        """Return the innermost block round a site, and the position in it of the statement that holds it."""
        for depth in reversed(range(len(site.path))):
            if self.tree.at(site.path[:depth]).kind == BLOCK:
                return site.path[:depth], site.path[depth]
        raise Inapplicable

    def replaced(self, site: Site, node: Node) -> Node:
        return self.tree.put(site.path, self.grouped(node, site.slot))

    def grouped(self, node: Node, slot: Slot | None) -> Node:
        """Put an operand in parentheses, but leave them out now and then, to test precedence."""
        if node.kind != EXPRESSION or not slot or slot[0].kind != EXPRESSION or not is_open(node.form):
            return node
        at_an_edge = "" in (slot[0].before(slot[1]), slot[0].after(slot[1]))
        grouping = next(
            (form for form in self.corpus.forms[EXPRESSION] if form.parts == ("(", EXPRESSION, ")")), None
        )
        return Node(grouping, (node,)) if grouping and at_an_edge and self.random.chance(0.6) else node

    def fresh_name(self) -> str:
        known = self.corpus.names or ["x"]
        candidates = (name + suffix for suffix in ("", *"abcdefghij") for name in known)
        for name in candidates:
            if name not in self._taken and self.corpus.syntax.lexicon.is_name(name):
                self._taken.add(name)
                return name
        raise Inapplicable

    def variable(self, scope: Sequence[str], need: Slot | None = None) -> str | None:
        """Return a name in scope that the program uses as `need` would. Inner names are likelier."""
        names = [name for name in scope if self._needs.get(name) == need]
        if not names or self.random.chance(0.05):
            names = list(scope) if self.random.chance(0.3) else names
        return self.random.pick(names + names[-2:]) if names else None

    def literal(self) -> Node:
        corpus, random = self.corpus, self.random
        if corpus.constants and random.chance(0.15):
            return random.pick(corpus.constants)
        if corpus.strings and random.chance(0.12):
            return atom(STRING, self.string())
        return (
            atom(NUMBER, self.number()) if corpus.numbers else atom(NAME, random.pick(corpus.names or ["x"]))
        )

    def number(self) -> str:
        if self.corpus.language.negative_numbers and self.random.chance(0.2):
            return self.random.pick(("-1", "-2", "-3", "-7"))
        return self.random.pick(
            ["0", "0", "1", "2", "3", "5", "7", self.random.pick(self.corpus.numbers or ["4"])]
        )

    def string(self) -> str:
        quote = self.corpus.syntax.lexicon.quotes[0]
        return self.random.pick([quote * 2, f"{quote}1{quote}", *self.corpus.strings])

    def operand(self, scope: Sequence[str], slot: Slot | None = None) -> Node:
        """Return a small expression for a hole."""
        need = slot if slot in self.corpus.language.picky else None
        if self.random.chance(0.6) and (name := self.variable(scope, need)):
            return atom(NAME, name)
        if need and self.corpus.seen_in[slot] and self.random.chance(0.85):
            return self.borrowed(self.random.pick(self.corpus.seen_in[slot]), scope)
        return self.literal()

    def value(self, scope: Sequence[str]) -> Node:
        """Return a small expression to store in a variable."""
        return (
            self.built(self.form(EXPRESSION), scope, depth=2)
            if self.random.chance(0.3)
            else self.operand(scope)
        )

    def part(self, kind: str, slot: Slot | None = None) -> Part:
        """Return a phrase of the seeds: one seen in the same hole, or one of a random form."""
        is_picky = slot in self.corpus.language.picky
        if (alike := self.corpus.seen_in[slot]) and slot and self.random.chance(0.8 if is_picky else 0.3):
            return self.random.pick(alike)
        if not (by_form := list(self.corpus.parts[kind].values())):
            raise Inapplicable
        return self.random.pick(self.random.pick(by_form))

    def borrowed(self, part: Part, scope: Sequence[str]) -> Node:
        """Return the phrase with its free names bound in this scope, or their declarations brought along."""
        node, needs = part.node, self.corpus.needs(part.seed)
        chosen: dict[str, Node] = {}
        for site in self.scopes.free(node):
            name = site.node.text
            if name not in chosen:
                if other := self.variable(scope, needs.get(name)):
                    chosen[name] = atom(NAME, other)
                elif name in self.corpus.conventions.predefined or self._bring(name, part.seed):
                    chosen[name] = atom(NAME, name)
                else:
                    chosen[name] = self.literal()
            if site.slot == (ATOM[NAME], 0):
                node = node.put(site.path[:-1], chosen[name])
            elif chosen[name].form == ATOM[NAME]:
                node = node.put(site.path, chosen[name].children[0])
            else:
                raise Inapplicable
        return self.shadowing(node, scope) if self.random.chance(0.35) else node

    def shadowing(self, node: Node, scope: Sequence[str]) -> Node:
        """Return the phrase, with a name that it binds changed to one that is already in scope."""
        bound = [each.children[at].text for _, each in node.walk() for at in self.scopes.binders(each.form)]
        if not bound or not scope:
            return node
        old, new = self.random.pick(bound), self.random.pick(scope)
        return node.renamed(lambda name: new if name == old else name)

    def built(self, form: Form, scope: Sequence[str], depth: int = 0) -> Node:
        """Return a new phrase of the form."""
        binders = self.scopes.binders(form)
        names = {
            at: (self.random.chance(0.5) and self.variable(scope)) or self.fresh_name() for at in binders
        }
        children = []
        for index, hole in enumerate(form.holes):
            inner = (*scope, *(name for at, name in names.items() if index in binders[at]))
            children.append(
                leaf(NAME, names[index])
                if index in names
                else self._filler(hole, (form, index), inner, depth)
            )
        return Node(form, tuple(children))

    def _filler(self, hole: str, slot: Slot, scope: Sequence[str], depth: int) -> Node:
        if hole == NAME:
            need = slot if slot[0].after(slot[1]) == "(" else None
            return leaf(NAME, self.variable(scope, need) or self.random.pick(self.corpus.names or ["x"]))
        if hole in (NUMBER, STRING):
            return leaf(hole, self.number() if hole == NUMBER else self.string())
        if hole == EXPRESSION:
            if depth < 2 and slot not in self.corpus.language.picky and self.random.chance(0.25):
                return self.grouped(self.built(self.form(EXPRESSION), scope, depth + 1), slot)
            return self.operand(scope, slot)
        statement = self.observation(scope) or self.borrowed(self.part(STATEMENT), scope)
        return block([statement]) if hole == BLOCK else statement

    def form(self, kind: str) -> Form:
        """Return any form, but one that no seed has is likelier."""
        forms = self.corpus.forms[kind] + [form for form in self.corpus.unused if form.kind == kind]
        if not forms:
            raise Inapplicable
        return self.random.pick(forms)

    def observation(self, scope: Sequence[str]) -> Node | None:
        """Return a statement that shows a variable."""
        return self.idioms.statement(self.idioms.show, self.operand(scope)) if self.idioms.show else None

    def applying(self, mutation: Callable[["Editor"], Node]) -> Node:
        self._preamble.clear()
        self._taken = set(self.tree.names())
        tree = mutation(self)
        return inserted(tree, top_block(tree), 0, *self._preamble) if self._preamble else tree

    def showing_after(self, tree: Node, path: Path, position: int, value: Node) -> Node:
        """Show a value at a position in a block; or, where nothing prints, as part of the program's value."""
        if self.idioms.prints:
            return inserted(tree, path, position, self.idioms.statement(self.idioms.show, value))
        top = top_block(tree)
        last = (*top, len(tree.at(top).children) - 1)
        if not top or tree.at(last).form != self.idioms.show:
            raise Inapplicable
        old = tree.at(last).children[0]
        return tree.put((*last, 0), filled(self.idioms.pair, old, value) if self.idioms.pair else value)

    def _bring(self, name: str, seed: Node) -> bool:
        """Put the seed's declaration of a name, and those that it needs, in the preamble."""
        if not (top := top_block(seed)) or not top_block(self.tree):
            return False
        wanted, statements = {name}, []
        for statement in reversed(seed.at(top).children):
            if wanted.intersection(self.scopes.declared(statement)):
                wanted.update(site.node.text for site in self.scopes.free(statement))
                statements.append(statement)
        self._preamble += [each for each in reversed(statements) if each not in self._preamble]
        return bool(statements)

    def _is_effect(self, site: Site) -> bool:
        """Return whether an expression that stands as a statement is there for its effect."""
        siblings = self.tree.at(site.path[:-2])
        is_last = siblings.kind != BLOCK or site.path[-2] == len(siblings.children) - 1
        return (
            not is_last
            or bool(self.scopes.declared(site.node))
            or bool(self.idioms.discard and self.idioms.discard.fixed)
        )

    @cached_property
    def _needs(self) -> dict[str, Slot]:
        return self.corpus.needs(self.tree)


def top_block(tree: Node) -> Path:
    """Return the path of the block that a program is made of; empty if it has none."""
    return next(
        ((index,) for index, child in reversed(list(enumerate(tree.children))) if child.kind == BLOCK), ()
    )


def inserted(tree: Node, path: Path, position: int, *statements: Node) -> Node:
    old = tree.at(path).children
    return tree.put(path, block([*old[:position], *statements, *old[position:]]))
