"""Make up small programs that turn on scope: shadowing, and closures that outlive their block.

Such bugs take several steps to show, and a chain of random changes seldom takes them all.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.oracle.solution.randomness import Randomness
from grader.oracle.solution.recombination.corpus import Corpus
from grader.oracle.solution.recombination.editing import inserted, top_block
from grader.oracle.solution.syntax.scripts import Assign, Bind, Define, Show, Step
from grader.oracle.solution.syntax.trees import (
    BLOCK,
    EXPRESSION,
    NAME,
    NUMBER,
    Inapplicable,
    Node,
    Path,
    atom,
    block,
    filled,
)

_DEEPEST = 2
_LARGEST_SCAFFOLD, _MOST_SCAFFOLDS = 60, 30


class Scaffold(NamedTuple):
    """A small seed with a branch or a loop: the path of its block, and the variables in scope there."""

    seed: Node
    path: Path
    variables: tuple[str, ...]
    is_loop: bool


def find_scaffolds(corpus: Corpus, answers: Callable[[Sequence[Node]], list[str | None]]) -> list[Scaffold]:
    """Return the blocks of the seeds that run, and are in no function. A print in each shows how often."""
    if not corpus.idioms.prints:
        return []
    places = [
        (seed, site)
        for seed in corpus.written
        if seed.size <= _LARGEST_SCAFFOLD and top_block(seed)
        if corpus.conventions.functions.isdisjoint(node.form for node in seed.nodes())
        for site in corpus.scopes.sites(seed)
        if site.node.kind == BLOCK and len(site.path) > 1
    ][:_MOST_SCAFFOLDS]
    marker = corpus.idioms.statements([Show(atom(NUMBER, "731"))])
    marked = answers([inserted(seed, site.path, 0, *marker) for seed, site in places])
    return [
        Scaffold(
            seed, site.path, tuple(each for each in site.scope if each not in corpus.needs(seed)), passes > 1
        )
        for (seed, site), answer in zip(places, marked, strict=True)
        if (passes := (answer or "").count("731"))
    ]


@dataclass
class _Scope:
    """The names in scope, by type."""

    numbers: list[str] = field(default_factory=list)
    counters: list[str] = field(default_factory=list)  # numbers of a loop, which must be left alone
    functions: list[str] = field(default_factory=list)  # from a number to a number
    makers: list[str] = field(default_factory=list)  # from a number to a function
    local: set[str] = field(default_factory=set)
    depth: int = 0

    def inner(self, *names: str) -> "_Scope":
        numbers = [*(each for each in self.numbers if each not in names), *names]
        return _Scope(
            numbers, [*self.counters], [*self.functions], [*self.makers], set(names), self.depth + 1
        )


class Puzzle:
    def __init__(self, corpus: Corpus, scaffolds: Sequence[Scaffold], random: Randomness) -> None:
        self._scaffolds = scaffolds
        self._corpus, self._idioms, self._random = corpus, corpus.idioms, random
        self._unused = [name for name in "xyzfghjkmnpqstuvw" if corpus.syntax.lexicon.is_name(name)]
        self._variables, self._spare = [self._fresh(), self._fresh()], self._fresh()
        self._literals = iter(range(1, 1_000))
        self._has_functions = bool(self._idioms.call)

    def program(self) -> Node:
        """Return one puzzle, or raise Inapplicable."""
        scope, steps = _Scope(), list[Step]()
        for name in self._variables[: 1 + self._random.below(2)]:
            steps.append(Bind(name, self._literal()))
            scope.numbers.append(name)
            scope.local.add(name)
        steps += self._steps(scope, 1 + self._random.below(3))
        for maker in scope.makers[-1:]:
            steps += self._made_by(maker, scope) + self._made_by(maker, scope)
        called = scope.functions[-2:]
        steps += [
            Show(self._call(name, scope, _DEEPEST)) for name in called + called[: self._random.below(2)]
        ]
        if self._idioms.let:
            steps.append(Show(self._number(scope, 0)))
        return self._idioms.program([*steps, *(Show(atom(NAME, name)) for name in scope.numbers)])

    def _steps(self, scope: _Scope, count: int) -> list[Step]:
        idioms, is_shallow = self._idioms, scope.depth < _DEEPEST
        kinds: dict[Callable[[_Scope], list[Step]], int] = {
            self._binding: 3,
            self._assignment: 3 * bool(idioms.assign),
            self._showing: 2 * (idioms.prints or not scope.depth),
            self._function: 4 * (self._has_functions and is_shallow),
            self._maker: 2 * (self._has_functions and not scope.depth),
            self._nested: 7 * (bool(self._scaffolds) and is_shallow),
        }
        return [
            step
            for _ in range(count)
            for step in self._random.weighted(list(kinds), list(kinds.values()))(scope)
        ]

    def _binding(self, scope: _Scope) -> list[Step]:
        name = self._random.pick(self._variables)
        if name in scope.local and not self._idioms.let:
            return self._assignment(scope)
        step = Bind(name, self._number(scope, 1))
        scope.numbers += [name] * (name not in scope.numbers)
        scope.local.add(name)
        return [step]

    def _assignment(self, scope: _Scope) -> list[Step]:
        name = self._random.pick(scope.numbers[-1:] + scope.numbers)
        if self._idioms.combine and self._random.chance(0.6):
            return [Assign(name, filled(self._idioms.combine, name, self._number(scope, _DEEPEST)))]
        return [Assign(name, self._number(scope, 1))]

    def _showing(self, scope: _Scope) -> list[Step]:
        return [Show(self._number(scope, 1))]

    def _function(self, scope: _Scope) -> list[Step]:
        name, parameter = self._fresh(), self._random.pick([*self._variables, self._spare])
        inner = scope.inner(parameter)
        steps = self._steps(inner, self._random.pick((0, 0, 1, 1, 2)))
        # What it captures is the point, so it mostly reads a name from outside.
        captured = [
            each for each in (*scope.numbers, *scope.counters[-1:], *sorted(scope.local)) if each != parameter
        ]
        reads = captured and not inner.functions[len(scope.functions) :] and self._random.chance(0.6)
        result = atom(NAME, self._random.pick(captured[-2:])) if reads else self._number(inner, 1)
        scope.functions.append(name)
        return [Define(name, parameter, steps, result)]

    def _maker(self, scope: _Scope) -> list[Step]:
        name, parameter = self._fresh(), self._random.pick(self._variables)
        inner = scope.inner(parameter)
        steps = self._steps(inner, self._random.below(2)) + self._function(inner)
        result = atom(NAME, inner.functions[-1])
        if self._idioms.assign and self._random.chance(0.3):
            steps += self._assignment(inner)
        scope.makers.append(name)
        return [Define(name, parameter, steps, result)]

    def _made_by(self, maker: str, scope: _Scope) -> list[Step]:
        scope.functions.append(name := self._fresh())
        return [Bind(name, self._idioms.calling(maker, self._literal()))]

    def _nested(self, scope: _Scope) -> list[Step]:
        """Put steps in a written case's branch or loop. Closures of the last two passes may be kept."""
        weights = [1 + 2 * each.is_loop for each in self._scaffolds]
        seed, path, counters, is_loop = self._random.weighted(self._scaffolds, weights)
        names = {name: self._fresh() for name in dict.fromkeys(seed.names())}
        seed, inner = seed.renamed(names.__getitem__), scope.inner()
        inner.counters += [names[name] for name in counters if name in names]
        steps, before = list[Step](), list[Step]()
        if inner.counters and self._random.chance(0.5):
            name = self._random.pick(self._variables)
            steps.append(Bind(name, atom(NAME, inner.counters[-1])))
            inner = inner.inner(name)
            inner.depth -= 1
        steps += self._steps(inner, self._random.below(2) + (not steps))
        if self._has_functions and self._idioms.assign and self._random.chance(0.6):
            steps += self._function(inner)
            kept = [self._fresh(), self._fresh()] if is_loop and self._random.chance(0.7) else [self._fresh()]
            before += [Bind(name, atom(NUMBER, "0")) for name in kept]
            steps += [
                Assign(name, atom(NAME, source))
                for name, source in zip(kept, [*kept[1:], inner.functions[-1]], strict=True)
            ]
            scope.functions += kept
        seed = inserted(seed, path, 0, *self._idioms.statements(steps))
        return [*before, *seed.at(top_block(seed)).children]

    def _number(self, scope: _Scope, depth: int) -> Node:
        random, idioms = self._random, self._idioms
        if depth < _DEEPEST:
            if self._corpus.lets and random.chance(0.45 if depth == 0 else 0.2):
                return self._let(scope, depth)
            if scope.functions and random.chance(0.5):
                return self._call(random.pick(scope.functions[-2:]), scope, depth + 1)
            if idioms.combine and random.chance(0.4):
                return filled(
                    idioms.combine,
                    self._number(scope, depth + random.below(2)),
                    self._number(scope, depth + 1),
                )
        return (
            atom(NAME, random.pick(scope.numbers + scope.counters * 2))
            if random.chance(0.7)
            else self._literal()
        )

    def _let(self, scope: _Scope, depth: int) -> Node:
        form = self._random.pick(self._corpus.lets)
        names = [*self._random.shuffled(self._variables), *self._unused[-2:]][: form.holes.count(NAME)]
        bindings = [part for name in names for part in (name, self._number(scope, _DEEPEST))]
        inner = scope.inner(*names)
        body = self._idioms.expression(
            self._steps(inner, self._random.below(2)), self._number(inner, depth + 1)
        )
        return filled(
            form, *bindings, body if form.holes[-1] == EXPRESSION else block([self._idioms.discarded(body)])
        )

    def _call(self, function: str, scope: _Scope, depth: int) -> Node:
        return self._idioms.calling(function, self._number(scope, depth))

    def _literal(self) -> Node:
        """Return a number that the puzzle does not have yet, so that an answer shows where it came from."""
        return atom(NUMBER, str(next(self._literals) * 3 % 29))

    def _fresh(self) -> str:
        if not self._unused:
            raise Inapplicable
        return self._unused.pop(0)
