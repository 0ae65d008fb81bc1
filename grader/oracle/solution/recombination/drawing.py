"""Draw programs: tables of operators, puzzles of scope, and many short chains of changes to a seed."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from grader.oracle.solution.randomness import Randomness
from grader.oracle.solution.recombination.corpus import Corpus
from grader.oracle.solution.recombination.editing import Editor
from grader.oracle.solution.recombination.mutations import MUTATIONS, QUIET
from grader.oracle.solution.recombination.puzzles import Puzzle, Scaffold, find_scaffolds
from grader.oracle.solution.recombination.tables import table_programs
from grader.oracle.solution.syntax.trees import Inapplicable, Node

_TABLES_SHARE, _PUZZLES_SHARE = 0.2, 0.2
_AT_ONCE = 100  # walks
_STEPS = 8  # tried in each
_TRIES_FOR_EACH = 6  # the most programs that are run, for each one asked for
_GROWTH, _LARGEST_PUZZLE = 90, 130  # tokens
_DRAFTS = 30
_IF_ANSWER_UNCHANGED = 0.15  # the chance that such a change is kept: it probably never runs


class Ruling(NamedTuple):
    """Whether a program may be kept; and its answer, if it has a value."""

    is_fair: bool
    answer: str | None = None


Judge = Callable[[Sequence[str]], list[Ruling]]


@dataclass
class _Walk:
    """Each has a random stream of its own, so that what happens to one does not change the others."""

    random: Randomness
    tree: Node
    largest: int
    answer: str | None = None


def draw(corpus: Corpus, judge: Judge, seed: int, count: int, progress: Callable[[int], None]) -> list[str]:
    """Return up to `count` new programs that the judge finds fair."""
    if not corpus.written:
        return []
    kept: dict[str, None] = {}
    unparse, written = corpus.syntax.unparse, set(corpus.language.seeds[: corpus.language.written])

    def keep(programs: Sequence[str]) -> None:
        kept.update(dict.fromkeys(each for each in programs if each not in written))
        progress(min(len(kept), count))

    def keep_fair(trees: Sequence[Node], most: int) -> None:
        programs = list(map(unparse, trees))
        keep([each for each, ruling in zip(programs, judge(programs), strict=True) if ruling.is_fair][:most])

    def answers(trees: Sequence[Node]) -> list[str | None]:
        return [ruling.answer for ruling in judge(list(map(unparse, trees)))]

    random, share = Randomness(seed), int(count * _TABLES_SHARE)
    keep_fair(list(islice(dict.fromkeys(table_programs(corpus, answers, random, count)), share)), share)
    share, scaffolds = int(count * _PUZZLES_SHARE), find_scaffolds(corpus, answers)
    keep_fair(list(filter(None, (_puzzle(corpus, scaffolds, random) for _ in range(share * 5 // 4)))), share)

    batch = min(_AT_ONCE, max(1, count // 8))
    for first in range(1, _TRIES_FOR_EACH * count // _STEPS + batch + 1, batch):
        walks = [_start(corpus, Randomness(seed, stream)) for stream in range(first, first + batch)]
        for walk, answer in zip(walks, answers([walk.tree for walk in walks]), strict=True):
            walk.answer = answer
        for _ in range(_STEPS):
            keep(_step(corpus, judge, walks))
            if len(kept) >= count:
                return list(kept)[:count]
    return list(kept)


def _puzzle(corpus: Corpus, scaffolds: Sequence[Scaffold], random: Randomness) -> Node | None:
    for _ in range(_DRAFTS if corpus.numbers else 0):
        with suppress(Inapplicable):
            tree = Puzzle(corpus, scaffolds, random).program()
            if tree.size <= _LARGEST_PUZZLE and corpus.conventions.allow(tree, set()):
                return tree
    return None


def _start(corpus: Corpus, random: Randomness) -> _Walk:
    # A seed with more in it has more that can go wrong.
    seeds = corpus.examples if corpus.examples and random.chance(0.12) else corpus.written
    tree = random.weighted(seeds, [min(each.size, 40) for each in seeds])
    return _Walk(random, tree, tree.size + _GROWTH)


def _step(corpus: Corpus, judge: Judge, walks: Sequence[_Walk]) -> list[str]:
    """Try one change in each walk, and return the programs to keep."""
    proposals = [(walk, *change) for walk in walks if (change := _changed(corpus, walk))]
    programs = [corpus.syntax.unparse(tree) for _, tree, _ in proposals]
    kept = []
    for (walk, tree, is_quiet), program, ruling in zip(proposals, programs, judge(programs), strict=True):
        shows = is_quiet or ruling.answer != walk.answer
        if ruling.is_fair and (shows or walk.random.chance(_IF_ANSWER_UNCHANGED)):
            kept.append(program)
            if ruling.answer is not None:
                walk.tree, walk.answer = tree, ruling.answer
    return kept


def _changed(corpus: Corpus, walk: _Walk) -> tuple[Node, bool] | None:
    """Return the walk's program after a change, and whether that is meant to leave its answer alone."""
    editor = Editor(corpus, walk.tree, walk.random)
    unbound = corpus.conventions.unbound(walk.tree)
    for _ in range(_DRAFTS):
        mutation = walk.random.weighted(list(MUTATIONS), list(MUTATIONS.values()))
        with suppress(Inapplicable):
            tree = editor.applying(mutation)
            if tree != walk.tree and tree.size <= walk.largest and corpus.conventions.allow(tree, unbound):
                return tree, mutation in QUIET
    return None
