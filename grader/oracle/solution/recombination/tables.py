"""Try every operator on boundary operands, every two operators side by side, and the order of their operands.

Chance finds these slowly, and there are few enough to list.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import product, zip_longest
from typing import TypeVar

from grader.oracle.solution.randomness import Randomness
from grader.oracle.solution.recombination.corpus import Corpus
from grader.oracle.solution.syntax.scripts import Assign, Bind, Define, Show, Step
from grader.oracle.solution.syntax.trees import (
    EXPRESSION,
    NAME,
    NUMBER,
    STRING,
    Form,
    Inapplicable,
    Node,
    atom,
    filled,
)

_T = TypeVar("_T")
_IN_ONE_PROGRAM = 4
_NUMBER_PAIRS = ((7, 2), (2, 2), (-7, 2), (0, 3), (7, -2), (2, 7), (3, 0), (1, 1), (-7, -2), (0, 0), (6, 3))


def table_programs(
    corpus: Corpus, answers: Callable[[Sequence[Node]], list[str | None]], random: Randomness, budget: int
) -> Iterator[Node]:
    """Yield programs of a few entries each, found in about `budget` runs."""
    table, idioms = _Table(corpus), corpus.idioms

    def valid(entries: Sequence[Node], most: int) -> list[Node]:
        entries = list(dict.fromkeys(entries))[:most]
        programs = [corpus.idioms.program([Show(entry)]) for entry in entries]
        return [entry for entry, answer in zip(entries, answers(programs), strict=True) if answer is not None]

    with suppress(Inapplicable):
        forms = random.shuffled(table.operators)
        plain = valid(_in_turns([table.of_each_type(form) for form in forms]), budget * 3 // 10)
        plain += valid(_in_turns([list(table.at_boundaries(entry)) for entry in plain]), budget * 3 // 10)
        mixed = valid(random.shuffled(list(table.side_by_side(plain))), budget * 4 // 10)
        together = _IN_ONE_PROGRAM if idioms.prints or idioms.pair or idioms.shows_variables else 1
        singles: list[list[Step]] = [[Show(entry) for entry in some] for some in _in_runs(plain, together)]
        chains: list[list[Step]] = [[Show(entry) for entry in some] for some in _in_runs(mixed, together)]
        traces = _in_turns(
            [list(table.traced([each for each in plain if each.form == form], random)) for form in forms]
        )
        aftereffects = [steps for entry in plain for steps in table.through_variables(entry)]
        for steps in _in_turns([singles, singles[::-1], traces, chains, aftereffects]):
            with suppress(Inapplicable):
                yield corpus.idioms.program(steps)


class _Table:
    def __init__(self, corpus: Corpus) -> None:
        self._corpus, self._idioms = corpus, corpus.idioms
        self.operators = [
            form
            for form in corpus.forms[EXPRESSION]
            if set(form.holes) == {EXPRESSION} and len(form.holes) <= 5 and not corpus.is_call(form)
        ]
        strings = [atom(STRING, text) for text in corpus.strings[:2]]
        empty = [atom(STRING, corpus.syntax.lexicon.quotes[0] * 2)] if strings else []
        # The first of each type stands for it, until an operator is known to take that type.
        types = [
            [_number(7)] * bool(corpus.numbers),
            corpus.constants[:4],
            strings + empty,
            *([each] for each in corpus.data),
        ]
        self._types = [values for values in types if values]

    def of_each_type(self, form: Form) -> list[Node]:
        count, firsts = len(form.holes), [values[0] for values in self._types] + self._corpus.constants[1:4]
        rows = [(each,) * count for each in firsts]
        rows += [(one, *[other] * (count - 1)) for one, other in product(firsts, firsts)]
        return [Node(form, self._varied(row)) for row in rows]

    def at_boundaries(self, entry: Node) -> Iterator[Node]:
        """Yield the entry with other operands of the same types."""
        numeric = [at for at, operand in enumerate(entry.children) if operand.form.holes == [NUMBER]]
        for pair in _NUMBER_PAIRS if len(numeric) > 1 else ((0,), (1,), (-7,)):
            if min(pair) >= 0 or self._corpus.language.negative_numbers:
                changed = dict(zip(numeric, map(_number, pair), strict=False))
                yield Node(entry.form, tuple(changed.get(at, old) for at, old in enumerate(entry.children)))
        for at, operand in enumerate(entry.children):
            for values in self._types:
                yield from (
                    entry.put((at,), other)
                    for other in values[1:]
                    if operand == values[0] and operand.children
                )

    def side_by_side(self, valid: Sequence[Node]) -> Iterator[Node]:
        """Yield `a op b op c` and `op a op b`, with no brackets."""
        forms = list(dict.fromkeys(entry.form for entry in valid))
        infix = [form for form in forms if len(form.parts) == 3 and form.parts[::2] == (EXPRESSION,) * 2]
        prefix = [form for form in forms if len(form.parts) == 2 and form.parts[1] == EXPRESSION]
        truths = [each for each in self._corpus.constants if each.form.parts[0].lower() in ("true", "false")]
        takes_truths = {entry.form for entry in valid if entry.children[0] in truths}
        for one, other in product(infix + prefix, infix):
            rows = [(_number(17), _number(5), _number(3))]
            if {one, other} <= takes_truths:
                rows += [(a, b, b) for a, b in (truths, truths[::-1])] if len(truths) == 2 else []
            for a, b, c in rows:
                yield Node(other, (Node(one, (a, b) if one in infix else (a,)), c))

    def traced(self, entries: Sequence[Node], random: Randomness) -> Iterator[list[Step]]:
        """Yield scripts that show which operands are evaluated, how often, and in what order."""
        idioms = self._idioms
        if not (idioms.call and entries and len(entries[0].children) > 1):
            return
        value, log = atom(NAME, "v"), atom(NAME, "log")
        conditions = [each for each in entries if each.children[0] in self._corpus.constants]
        by_first = {each.children[0]: each for each in random.shuffled(conditions)}
        for entry in [entries[0], *by_first.values()]:
            with suppress(Inapplicable):
                use = Show(Node(entry.form, tuple(idioms.calling("note", each) for each in entry.children)))
                if idioms.prints:
                    yield [Define("note", "v", [Show(value)], value), use]
                else:
                    longer = (
                        filled(idioms.pair, value, log)
                        if idioms.pair
                        else filled(idioms.combine, log, _number(1))
                    )
                    note = Define("note", "v", [Assign("log", longer)], value)
                    yield [Bind("log", _number(0)), note, Bind("used", use.value), Show(log)]

    def through_variables(self, entry: Node) -> Iterator[list[Step]]:
        """Yield scripts that show an operand such as a list afterwards, in case the operator changed it."""
        held = atom(NAME, "a")
        for at, operand in enumerate(entry.children):
            if operand in self._corpus.data and set(entry.children) <= {operand, _number(7), _number(2)}:
                yield [Bind("a", operand), Show(entry.put((at,), held)), Show(held)]

    def _varied(self, row: Sequence[Node]) -> tuple[Node, ...]:
        """Make the numbers differ, so that the answer shows which was taken."""
        return tuple(
            _number((7, 2, 3, 4, 5)[at]) if each == _number(7) else each for at, each in enumerate(row)
        )


def _number(value: int) -> Node:
    return atom(NUMBER, str(value))


def _in_turns(lists: Sequence[Sequence[_T]]) -> list[_T]:
    return [item for items in zip_longest(*lists) for item in items if item is not None]


def _in_runs(items: Sequence[Node], length: int) -> list[Sequence[Node]]:
    return [items[start : start + length] for start in range(0, len(items), length)]
