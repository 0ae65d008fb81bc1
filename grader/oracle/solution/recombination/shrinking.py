"""Propose smaller programs that may show the same fault. The solutions then say which are valid."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from grader.oracle.solution.recombination.corpus import Corpus
from grader.oracle.solution.recombination.editing import top_block
from grader.oracle.solution.syntax.parsing import parse
from grader.oracle.solution.syntax.scopes import Site, unwrapped
from grader.oracle.solution.syntax.scripts import Show
from grader.oracle.solution.syntax.tokens import CLOSER_OF, Token, is_balanced
from grader.oracle.solution.syntax.trees import (
    ATOM,
    BLOCK,
    EXPRESSION,
    NAME,
    NUMBER,
    STATEMENT,
    Inapplicable,
    Node,
    atom,
    block,
)

_SHORT_RUN = 4


def smaller(corpus: Corpus, program: str) -> list[str]:
    """Return programs with fewer tokens, or as many and simpler ones. The smallest come first."""
    lexicon = corpus.syntax.lexicon
    if tree := parse(corpus.syntax, program):
        unbound = corpus.conventions.unbound(tree)
        trees = dict.fromkeys(_smaller_trees(corpus, tree))
        candidates = [corpus.syntax.tokens(each) for each in trees if corpus.conventions.allow(each, unbound)]
    else:
        candidates = list(_without_runs(lexicon.split(program)))

    def measure(tokens: Sequence[Token]) -> tuple[int, int, int]:
        texts = [token.text for token in tokens]
        return (
            len(texts),
            sum(map(lexicon.is_name, texts)),
            sum(len(text) + (text not in "01") for text in texts),
        )

    limit = measure(lexicon.split(program))
    programs = {lexicon.join(tokens): measure(tokens) for tokens in candidates if tokens}
    ordered = sorted(programs, key=programs.__getitem__)
    return [each for each in ordered if programs[each] < limit and measure(lexicon.split(each)) < limit]


def _smaller_trees(corpus: Corpus, tree: Node) -> Iterator[Node]:
    sites = corpus.scopes.sites(tree)
    for site in sites:
        for node in _replacements(corpus, site):
            changed = tree.put(site.path, node)
            yield changed
            yield _without_unused(corpus, changed)
        if site.node.kind == EXPRESSION:
            with suppress(Inapplicable):
                yield corpus.idioms.program([Show(site.node)])
        if site.node.form in corpus.conventions.functions:
            yield from _with_fewer_parameters(corpus, tree, site)
        if site.node.kind == BLOCK and len(site.path) > 1 and (top := top_block(tree)):
            yield tree.put(top, site.node)


def _replacements(corpus: Corpus, site: Site) -> Iterator[Node]:
    node = site.node
    if node.kind == BLOCK:
        yield from _shorter_blocks(corpus, node.children)
    elif node.kind in (EXPRESSION, STATEMENT):
        yield from (inner for path, inner in node.walk() if path and inner.kind == node.kind)
        yield from _with_fewer_holes(corpus, node)
        yield from _inlined(corpus, node)
    if node.kind == EXPRESSION:
        yield from (atom(NUMBER, text) for text in ("0", "1", "2") if corpus.numbers)
        if node.form not in ATOM.values():
            yield from corpus.constants[:4]
            yield from [atom(NUMBER, "-1")] * corpus.language.negative_numbers
            yield from (atom(NAME, name) for name in site.scope[-2:])
    if node.kind == STATEMENT and corpus.idioms.show:
        values = (
            inner for _, inner in node.walk() if inner.kind == EXPRESSION and inner.form != ATOM[NUMBER]
        )
        yield from (corpus.idioms.statement(corpus.idioms.show, value) for value in values)


def _shorter_blocks(corpus: Corpus, statements: tuple[Node, ...]) -> Iterator[Node]:
    count = len(statements)
    for start, statement in enumerate(statements):
        before, after = statements[:start], statements[start + 1 :]
        for end in {*range(start + 1, min(start + _SHORT_RUN, count) + 1), count}:
            if end - start < count:
                yield block(before + statements[end:])
        if start:
            yield block(statements[start:])
        for _, inner in statement.walk():
            if inner.kind == BLOCK:
                yield block(before + inner.children + after)
                # A function's body in place of its definition and its call.
                yield block(before + inner.children[:-1] + after[1:] or inner.children)
        parts = unwrapped(statement).children
        if after and len(parts) == 2 and parts[1].kind == EXPRESSION and (names := parts[0].names()):
            yield block(before + _substituted(block(after), names[0], parts[1]).children)


def _with_fewer_holes(corpus: Corpus, node: Node) -> Iterator[Node]:
    """Yield such as an `if` without its `else`, or a `let` without one of its bindings."""
    holes = node.form.holes
    for form in corpus.syntax.forms:
        missing = len(holes) - len(form.holes)
        if form.kind == node.kind and missing > 0 and set(form.fixed) <= set(node.form.fixed) and form.fixed:
            for start in range(len(form.holes) + 1):
                if holes[:start] + holes[start + missing :] == form.holes:
                    yield Node(form, node.children[:start] + node.children[start + missing :])


def _with_fewer_parameters(corpus: Corpus, tree: Node, site: Site) -> Iterator[Node]:
    """Drop a parameter of a named function, and that argument of every call."""

    def without(node: Node, index: int) -> Node:
        children = tuple(without(child, index) for child in node.children)
        node = node._replace(children=children)
        if (
            len(children) > index
            and children[0].names() == names
            and (node.kind == EXPRESSION or node.form == site.node.form)
        ):
            wanted = children[:index] + children[index + 1 :]
            return next((each for each in _with_fewer_holes(corpus, node) if each.children == wanted), node)
        return node

    names = site.node.children[0].names()
    return (without(tree, index) for index in range(1, len(site.node.children) - 1))


def _inlined(corpus: Corpus, node: Node) -> Iterator[Node]:
    """Yield the body of a `let`, or of a function that is called at once, with a value in place of a name."""
    if node.kind != EXPRESSION or len(node.children) < 2:
        return
    values = [child for child in node.children if child.kind == EXPRESSION]
    for binder in (node, node.children[0]):
        body = binder.children[-1] if binder.children else binder
        body = unwrapped(body.children[-1]) if body.kind == BLOCK else body
        for at in corpus.scopes.binders(binder.form) if body.kind == EXPRESSION else ():
            yield from (
                _substituted(body, binder.children[at].text, value) for value in values if value != body
            )


def _substituted(node: Node, name: str, value: Node) -> Node:
    if node == atom(NAME, name):
        return value
    return node._replace(children=tuple(_substituted(child, name, value) for child in node.children))


def _without_unused(corpus: Corpus, tree: Node) -> Node:
    """Return the program without the outermost declarations that nothing after them mentions."""
    if not (top := top_block(tree)):
        return tree
    kept: list[Node] = []
    mentioned: set[str] = set()
    for statement in reversed(tree.at(top).children):
        declared = corpus.scopes.declared(statement)
        if not kept or not declared or mentioned.intersection(declared):
            kept.append(statement)
            mentioned.update(statement.names())
    return tree.put(top, block(kept[::-1]))


def _without_runs(tokens: list[Token]) -> Iterator[list[Token]]:
    """Delete lines, brackets and short runs, for a program that the learned forms do not cover."""
    count = len(tokens)
    runs = {(start, start + length) for length in range(1, _SHORT_RUN + 1) for start in range(count)}
    lines = [0, *(at for at, token in enumerate(tokens) if at and "\n" in token.gap), count]
    for step in (2**power for power in range(len(lines).bit_length())):
        runs.update(zip(lines, lines[step:], strict=False))
    for start, token in enumerate(tokens):
        if token.text in CLOSER_OF:
            ends = (
                end
                for end in range(start + 2, count + 1)
                if is_balanced(each.text for each in tokens[start:end])
            )
            runs.update([(start, end) for end in [next(ends, count)]])
    for start, end in sorted(runs):
        if is_balanced(token.text for token in tokens[start:end]):
            yield tokens[:start] + tokens[end:]
