"""A language: its syntax, the questions that can be asked about a program, and the tools built on them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from reference.core.catalogue import Mistake, Variant, combined
from reference.core.cutting import smaller_texts
from reference.core.derivation import Judgment, derive
from reference.core.errors import LimitExceeded, ProgramError, Stuck, UnknownLanguage
from reference.core.generating import Dice, Generator, Sampler
from reference.core.limits import DEFAULT_STEPS
from reference.core.parsing import Parser
from reference.core.printing import indented, one_line
from reference.core.semantics import Semantics
from reference.core.trees import Node
from reference.core.values import outline

# A changed interpreter often loops. It gets this many steps, and this multiple of the right one's.
_SHORT_RUN = 10_000
_PATIENCE = 20


@dataclass(frozen=True)
class Answer:
    value: Any
    """None if there is an error."""
    error: ProgramError | None
    height: int
    """Of the derivation, in which tail calls and loop turns count."""
    rules: frozenset[str]
    contested: frozenset[str]

    @property
    def outline(self) -> str:
        """What a grader can see of it: all errors look alike, and so do all procedures."""
        return "error" if self.error else outline(self.value)

    def looks_like(self, other: Answer) -> bool:
        return self.outline == other.outline


@dataclass(frozen=True)
class Entry:
    """A question about a program, such as its value or its translation."""

    semantics: type[Semantics]
    rules: frozenset[str]
    mistakes: tuple[Mistake, ...] = ()
    probes: tuple[str, ...] = ()
    other_orders: tuple[type[Semantics], ...] = ()
    """Interpreters that evaluate or check in another order that is just as sensible."""
    nameless: type[Semantics] | None = None
    """The second engine, where it answers the question in another way."""


class Language(ABC):
    family: ClassVar[str]
    comment: ClassVar[str]
    """What starts a comment."""
    bases: ClassVar[Mapping[str, str]]
    features: ClassVar[Mapping[str, str]] = {}
    engines: ClassVar[tuple[str, ...]] = ("named",)

    def __init__(self, name: str) -> None:
        self.name = name

    @classmethod
    def named(cls, base: str, features: Sequence[str]) -> Language:
        if features:
            raise UnknownLanguage.among(f"feature of {base}", features[0], ())
        return cls(base)

    def __repr__(self) -> str:
        return f"<language {self.name}>"

    @property
    def entries(self) -> tuple[str, ...]:
        return tuple(self._entries)

    @property
    def keywords(self) -> frozenset[str]:
        return self._parser.keywords

    def joined(self, other: Language) -> Language | None:
        """The language with the features of both; None if they are of different families."""
        return self if other.family == self.family else None

    def parse(self, source: str) -> Node:
        try:
            return self._parser.parse(source)
        except Stuck as stuck:
            raise stuck.located_in(source) from None

    def unparse(self, tree: Node, *, width: int | None = None) -> str:
        return one_line(tree) if width is None else indented(tree, width)

    def answer(
        self,
        source: str,
        entry: str = "run",
        *,
        engine: str = "named",
        steps: int = DEFAULT_STEPS,
        variants: Sequence[Variant] = (),
    ) -> Answer:
        """What the reference answers, or with `variants`, what an interpreter with those mistakes does."""
        question, semantics = self._entry(entry), self._semantics(entry, engine)
        try:
            tree = self._parser.parse(source)
        except Stuck as stuck:
            return Answer(None, stuck.located_in(source), 0, frozenset(), stuck.contested)
        if variants:
            run = _changed_run(question.semantics, tuple(v.override for v in variants), tree, steps)
            contested: frozenset[str] = frozenset()
        else:
            run = _Run(semantics(steps), tree)
            contested = _contested(question, tree, run) | self._contested_in_text(entry, tree, run.stuck)
        error = run.stuck.located_in(source) if run.stuck else None
        return Answer(run.value, error, run.semantics.height, run.rules & question.rules, contested)

    def derivation(
        self, source: str, *, engine: str = "named", judgments: int = 200, width: int = 80
    ) -> Judgment | None:
        """Folded to about so many judgments, to be drawn as a tree of this width. None for a syntax error."""
        semantics = self._semantics("run", engine)
        try:
            tree = self._parser.parse(source)
        except Stuck:
            return None
        return derive(lambda: semantics(DEFAULT_STEPS), tree, judgments, width)

    def rules(self, entry: str = "run") -> frozenset[str]:
        return self._entry(entry).rules

    def mistakes(self, entry: str = "run") -> tuple[Mistake, ...]:
        return self._entry(entry).mistakes

    def probes(self, entry: str = "run") -> tuple[str, ...]:
        """Tiny programs on which the mistakes differ from the reference, and from each other."""
        return tuple(probe for probe in self._entry(entry).probes if self._parses(probe))

    def generate(
        self,
        seed: int,
        count: int,
        entry: str = "run",
        *,
        nameless: bool = False,
        alongside: Language | None = None,
    ) -> list[str]:
        """Programs that end, and depend on no contested point. A seed gives the same ones everywhere.

        With `nameless`, they are fair to an interpreter that keeps no count of parameters.
        With `alongside`, they mean the same in that larger language.
        """
        return self.sampler(seed, entry, nameless=nameless, alongside=alongside).sample(count)

    def sampler(
        self, seed: int, entry: str = "run", *, nameless: bool = False, alongside: Language | None = None
    ) -> Sampler:
        settled = set() if nameless else {"nameless-arity"}

        def is_fair(program: str, answer: Answer) -> bool:
            return answer.contested <= settled and (alongside or self).means_the_same(program, entry, self)

        return Sampler(self, self._make_generator(Dice(seed), entry), is_fair)

    def means_the_same(self, source: str, entry: str, other: Language) -> bool:
        """Whether the program has the same outcome here as in the other language."""
        if other is self or (other._parses(source) and self._reads_alike(source, other)):
            return True
        try:
            ours, theirs = self.answer(source, entry), other.answer(source, entry)
        except LimitExceeded:
            return False
        kinds = {answer.error and answer.error.kind for answer in (ours, theirs)}
        return ours.looks_like(theirs) and len(kinds) == 1

    def smaller(self, source: str) -> list[str]:
        """Programs that are one cut away from this one, smallest first. They need not have a value."""
        return smaller_texts(self.parse(source), self._cuts)

    @abstractmethod
    def _make_generator(self, dice: Dice, entry: str) -> Generator: ...

    @abstractmethod
    def _cuts(self, node: Node, parent: Node | None) -> Iterable[Node]:
        """Simpler forms that could stand in the node's place."""

    @abstractmethod
    def _make_parser(self) -> Parser: ...

    @abstractmethod
    def _make_entries(self) -> Mapping[str, Entry]: ...

    @cached_property
    def _parser(self) -> Parser:
        return self._make_parser()

    @cached_property
    def _entries(self) -> Mapping[str, Entry]:
        return self._make_entries()

    def _reads_alike(self, source: str, other: Language) -> bool:
        """A quick way to know that a program of the other language has the same tree in this one."""
        return False

    def _parses(self, source: str) -> bool:
        with suppress(Stuck):
            return bool(self._parser.parse(source))
        return False

    def _entry(self, name: str) -> Entry:
        if name not in self._entries:
            raise UnknownLanguage.among(f"entry of {self.name}", name, self._entries)
        return self._entries[name]

    def _semantics(self, entry: str, engine: str) -> type[Semantics]:
        if engine not in self.engines:
            raise UnknownLanguage.among(f"engine of {self.name}", engine, self.engines)
        question = self._entry(entry)
        return question.nameless if engine == "nameless" and question.nameless else question.semantics

    def _contested_in_text(self, entry: str, tree: Node, stuck: Stuck | None) -> frozenset[str]:
        """Contested points that lie in code which the run did not reach."""
        return frozenset()


class _Run:
    def __init__(self, semantics: Semantics, tree: Node) -> None:
        self.semantics = semantics
        self.value: Any = None
        self.stuck: Stuck | None = None
        try:
            self.value = semantics.program(tree)
        except Stuck as stuck:
            self.stuck = stuck.with_traceback(None)

    @property
    def rules(self) -> frozenset[str]:
        return frozenset(rule.rstrip("_") for rule in self.semantics.rules_used)

    @property
    def steps_for_another(self) -> int:
        spent = self.semantics.budget - self.semantics.steps_left
        return min(self.semantics.budget, _SHORT_RUN + _PATIENCE * spent)


def _changed_run(right: type[Semantics], overrides: tuple[type, ...], tree: Node, steps: int) -> _Run:
    overrides += (right,)
    changed = combined(overrides)
    try:
        return _Run(changed(min(steps, _SHORT_RUN)), tree)
    except LimitExceeded:
        if steps <= _SHORT_RUN:
            raise
        return _Run(changed(_Run(right(steps), tree).steps_for_another), tree)


def _fails_otherwise(kind: str, interpreter: Semantics, tree: Node) -> bool:
    try:
        other = _Run(interpreter, tree)
    except LimitExceeded:
        return True
    return other.stuck is not None and other.stuck.kind != kind


def _contested(question: Entry, tree: Node, run: _Run) -> frozenset[str]:
    points = set(run.semantics.contested)
    if run.stuck:
        points |= run.stuck.contested
        others = (order(run.steps_for_another) for order in question.other_orders)
        if run.stuck.kind != "syntax" and any(
            _fails_otherwise(run.stuck.kind, other, tree) for other in others
        ):
            points.add("two-faults")
    return frozenset(points)
