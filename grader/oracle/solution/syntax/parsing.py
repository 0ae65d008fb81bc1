"""Parse by a learned grammar. It is ambiguous, so the usual precedence of operators picks the tree."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

from grader.oracle.solution.syntax.trees import (
    BLOCK,
    EXPRESSION,
    HOLES,
    PROGRAM,
    STATEMENT,
    Form,
    Node,
    Syntax,
    block,
    leaf,
    part_for,
)

MAX_TOKENS = 400

_LOOSEST_FIRST = (
    "= := <- : else",
    "or ||",
    "and &&",
    "not",
    "== != ~= <> < <= > >=",
    "+ -",
    "* / % // mod div",
)
_PRECEDENCE = {operator: level for level, row in enumerate(_LOOSEST_FIRST, 1) for operator in row.split()}
_UNKNOWN_OPERATOR, _PREFIX, _CLOSED = _PRECEDENCE["+"], 8, 9


class _Parse(NamedTuple):
    cost: int  # how far it strays from the usual precedence
    nodes: tuple[Node, ...]


_ByEnd = dict[int, _Parse]


def parse(syntax: Syntax, program: str) -> Node | None:
    """Return the program's tree; None if the learned forms do not cover it, or it is too long."""
    tokens = [token.text for token in syntax.lexicon.split(program)]
    return _Chart(syntax, tokens).program() if len(tokens) <= MAX_TOKENS else None


class _Chart:
    """The best parse of each kind between any two positions, filled from the right."""

    def __init__(self, syntax: Syntax, tokens: list[str]) -> None:
        self._syntax, self._tokens = syntax, tokens
        self._parts = [*(part_for(token, syntax.lexicon) for token in tokens), "‹end›"]
        self._starting: defaultdict[tuple[str, str], list[Form]] = defaultdict(list)
        for form in syntax.forms:
            self._starting[form.kind, form.parts[0]].append(form)
        self._found: defaultdict[tuple[str, int], _ByEnd] = defaultdict(dict)
        for start in reversed(range(len(tokens))):
            self._fill(EXPRESSION, start)
            self._fill(STATEMENT, start)
            self._fill_block(start)

    def program(self) -> Node | None:
        for form in self._syntax.forms:
            if form.kind == PROGRAM and (whole := self._match(form.parts, 0).get(len(self._tokens))):
                return Node(form, whole.nodes)
        return None

    def _fill(self, kind: str, start: int) -> None:
        found = self._found[kind, start]
        firsts = [self._parts[start], *([EXPRESSION] if kind == STATEMENT else [])]
        for form in (form for first in firsts for form in self._starting[kind, first]):
            for end, match in self._match(form.parts, start).items():
                _keep_best(found, end, _built(form, match))
        # Forms that begin with their own kind extend what was found, the shortest first.
        middle = start
        while middle := min((end for end in found if end > middle), default=0):
            for form in self._starting[kind, kind]:
                for end, match in self._match(form.parts[1:], middle, found[middle]).items():
                    _keep_best(found, end, _built(form, match))

    def _fill_block(self, start: int) -> None:
        found = self._found[BLOCK, start]
        for middle, (cost, first) in self._found[STATEMENT, start].items():
            _keep_best(found, middle, _Parse(cost, (block(first),)))
            for separator in self._syntax.separators:
                if separator in ("", self._parts[middle]):
                    for end, rest in self._found[BLOCK, middle + bool(separator)].items():
                        statements = block(first + rest.nodes[0].children)
                        _keep_best(found, end, _Parse(cost + rest.cost + 1, (statements,)))

    def _match(self, parts: tuple[str, ...], start: int, before: _Parse | None = None) -> _ByEnd:
        reached = {start: before or _Parse(0, ())}
        for part in parts:
            further: _ByEnd = {}
            for position, so_far in reached.items():
                if part in (EXPRESSION, STATEMENT, BLOCK):
                    for end, more in self._found[part, position].items():
                        _keep_best(further, end, _Parse(so_far.cost + more.cost, so_far.nodes + more.nodes))
                elif part == self._parts[position]:
                    filled = (leaf(part, self._tokens[position]),) if part in HOLES else ()
                    further[position + 1] = _Parse(so_far.cost, so_far.nodes + filled)
            if not (reached := further):
                break
        return reached


def _keep_best(found: _ByEnd, end: int, candidate: _Parse) -> None:
    if end not in found or candidate.cost < found[end].cost:
        found[end] = candidate


def _built(form: Form, match: _Parse) -> _Parse:
    strays = 0
    if form.kind == EXPRESSION and match.nodes:
        left, right = match.nodes[0].form, match.nodes[-1].form
        strays += form.parts[0] == EXPRESSION and precedence(left) < precedence(form)
        if form.parts[-1] == EXPRESSION and right.parts[0] == EXPRESSION:
            strays += precedence(right) <= precedence(form)
    # Of two forms that fit, one with a block is the more general.
    cost = match.cost + 100 * strays - 10 * (BLOCK in form.parts)
    return _Parse(cost, (Node(form, match.nodes),))


@cache
def precedence(form: Form) -> int:
    """Return how tightly an expression's form holds its last operand, by convention."""
    if form.parts[-1] != EXPRESSION or len(form.parts) == 1:
        return _CLOSED
    operator = form.parts[-2]
    if form.parts[0] == EXPRESSION:
        return _PREFIX if operator == EXPRESSION else _PRECEDENCE.get(operator, _UNKNOWN_OPERATOR)
    if len(form.parts) == 2:
        return _PRECEDENCE["not"] if operator == "not" else _PREFIX
    return 0


def is_open(form: Form) -> bool:
    """Return whether an operator beside the form could take one of its operands away."""
    return precedence(form) < _PREFIX
