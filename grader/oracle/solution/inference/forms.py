"""Learning a language's forms from its programs, by asking what can stand in place of what.

A run of tokens is an expression if a number can stand in its place, and it can stand in the place of a
number. A statement is found likewise. Each run that passes is reduced to one item, from the right, so
that what remains round it is the next form.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, product
from typing import NamedTuple

from grader.oracle.solution.inference.probing import UNUSED_NAME, Prober
from grader.oracle.solution.syntax.parsing import parse
from grader.oracle.solution.syntax.tokens import (
    CLOSER_OF,
    CLOSERS,
    NEWLINE,
    Lexicon,
    Token,
    is_balanced,
    is_number,
    spaced,
)
from grader.oracle.solution.syntax.trees import (
    ATOM,
    BLOCK,
    EXPRESSION,
    HOLES,
    NAME,
    NUMBER,
    PROGRAM,
    STATEMENT,
    STRING,
    Form,
    Syntax,
    part_for,
)

_LONGEST_FORM = 40
_CONTEXTS = 2
_NEVER_FIRST = frozenset({*CLOSERS, NEWLINE, ",", ";", ".", "=", ":", ":=", BLOCK})
_LAST_MARKS = {
    EXPRESSION: CLOSERS | {"!", "++", "--", "|", ">"},
    STATEMENT: CLOSERS | {";", ".", "!", "++", "--"},
}


class Item(NamedTuple):
    """A token, or a run of tokens that was reduced to a hole."""

    part: str
    start: int
    end: int


class FormLearner:
    """Collects the forms of one program after another."""

    def __init__(self, lexicon: Lexicon, programs: Sequence[str], prober: Prober) -> None:
        self._lexicon, self._prober = lexicon, prober
        self._forms: dict[tuple[str, tuple[str, ...]], Form] = {}
        self._fits: dict[tuple[str, tuple[str, ...]], bool] = {}
        samples = [lexicon.split(program) for program in programs]
        numbered = any(is_number(token.text) for tokens in samples for token in tokens)
        self._operand = "1" if numbered else UNUSED_NAME
        self._contexts = {EXPRESSION: self._operand_contexts(samples), STATEMENT: []}
        self._statement: list[Token] = []
        self._separators: tuple[str, ...] = ()
        for form in ATOM.values():
            self._forms[form.kind, form.parts] = form
        self._find_statements(samples)

    @property
    def syntax(self) -> Syntax:
        return Syntax(self._lexicon, tuple(self._forms.values()), self._separators)

    def learn(self, program: str) -> None:
        if parse(self.syntax, program) is None:
            tokens = self._lexicon.split(program)
            self._add(PROGRAM, tokens, self._with_blocks(PROGRAM, self._reduce(tokens)))

    def _reduce(self, tokens: list[Token]) -> list[Item]:
        items = [Item(part_for(text, self._lexicon), at, at + 1) for at, (text, _) in enumerate(tokens)]
        for start in reversed(range(len(items))):
            while found := next(self._reductions(tokens, items, start), None):
                kind, length = found
                window = items[start : start + length]
                self._add(kind, tokens, self._with_blocks(kind, window))
                items[start : start + length] = [Item(kind, window[0].start, window[-1].end)]
        return items

    def _reductions(self, tokens: list[Token], items: list[Item], start: int) -> Iterator[tuple[str, int]]:
        """The kinds and lengths of the phrases that begin at an item, shortest first."""
        for kind in (EXPRESSION, STATEMENT) if self._statement else (EXPRESSION,):
            for length in self._lengths(kind, tokens, items, start):
                window = items[start : start + length]
                shape = tuple(item.part for item in self._collapsed(window))
                if not self._is_phrase(kind, shape, tokens, window):
                    continue
                if kind == EXPRESSION and self._continues_an_operand(items, start, shape):
                    continue
                stand_in = spaced([self._operand]) if kind == EXPRESSION else self._statement
                if self._parses(tokens[: window[0].start], stand_in, tokens[window[-1].end :]):
                    yield kind, length

    def _lengths(self, kind: str, tokens: list[Token], items: list[Item], start: int) -> Iterator[int]:
        """The lengths that are worth a probe."""
        first, depth = items[start].part, 0
        if first in _NEVER_FIRST or self._is_inner_keyword(first):
            return
        if first == STATEMENT:  # all that can follow a statement within one is an optional terminator
            terminated = [item.part for item in items[start + 1 : start + 2]] == [";"]
            yield from [2] if kind == STATEMENT and terminated and ";" not in self._separators else []
            return
        for length, item in enumerate(items[start : start + _LONGEST_FORM], 1):
            depth += (item.part in CLOSER_OF) - (item.part in CLOSERS)
            if depth < 0:
                return
            following = items[start + length] if start + length < len(items) else None
            if length == 1 and (first == kind or self._takes_an_operand(item, following, tokens)):
                continue
            can_end = item.part in HOLES or item.part in _LAST_MARKS[kind] or self._lexicon.is_word(item.part)
            if depth == 0 and can_end and not (kind == EXPRESSION and item.part == STATEMENT):
                yield length

    def _is_inner_keyword(self, part: str) -> bool:
        """Such as `then`: known, and never the first part of a form."""
        places = {
            form.parts.index(part)
            for form in self._forms.values()
            if form.kind != PROGRAM and part in form.parts
        }
        return part in self._lexicon.keywords and bool(places) and 0 not in places

    def _takes_an_operand(self, item: Item, following: Item | None, tokens: list[Token]) -> bool:
        """As `return` and `abs` do, though each might pass for a phrase alone."""
        if item.part in HOLES or not following or "\n" in tokens[following.start].gap:
            return False
        return following.part in (EXPRESSION, "(")

    def _continues_an_operand(self, items: list[Item], start: int, shape: tuple[str, ...]) -> bool:
        """As in `a - b` and `f(x)`, where `- b` and `(x)` are expressions only by coincidence."""
        if not start or shape[0] in HOLES or self._lexicon.is_word(shape[0]):
            return False
        after_operand = items[start - 1].part in (NAME, NUMBER, STRING, ")", "]")
        return after_operand and self._stands_alone(EXPRESSION, (EXPRESSION, *shape))

    def _is_phrase(self, kind: str, shape: tuple[str, ...], tokens: list[Token], window: list[Item]) -> bool:
        if (kind, shape) in self._forms or self._stands_alone(kind, shape):
            return True
        # Some phrases are allowed only in certain places, as `this` and `return` are.
        if shape[0] not in self._lexicon.keywords or len(shape) > 3 or STATEMENT in shape:
            return False
        before, own = tokens[: window[0].start], tokens[window[0].start : window[-1].end]
        after = tokens[window[-1].end :]
        if kind == EXPRESSION:
            return len(shape) == 1 and [token.text for token in after[:1]] == ["."]
        ends_alike = (shape[-1] == ";") == (self._statement[-1].text == ";")
        is_simple = shape[1:] in ((), (";",), (EXPRESSION,), (EXPRESSION, ";"))
        return (
            ends_alike
            and is_simple
            and self._parses(before, self._sequence(own, self._statement, own), after)
        )

    def _stands_alone(self, kind: str, shape: tuple[str, ...]) -> bool:
        """Whether the shape, with its holes filled, is accepted where a known phrase of the kind is."""
        if (kind, shape) not in self._fits:
            filled = self._filled(shape)
            if kind == STATEMENT:
                filled = self._sequence(filled, self._statement, filled)
            contexts = self._contexts[kind]
            self._fits[kind, shape] = bool(contexts) and all(
                self._parses(before, filled, after) for before, after in contexts
            )
        return self._fits[kind, shape]

    def _filled(self, shape: Sequence[str]) -> list[Token]:
        tokens: list[Token] = []
        for index, part in enumerate(shape):
            if part in (STATEMENT, BLOCK):
                tokens += self._sequence(*[self._statement] * (2 if part == BLOCK else 1))
            else:
                string = self._lexicon.quotes[0] * 2
                fillers = {
                    EXPRESSION: self._operand,
                    NAME: UNUSED_NAME + "abcdefgh"[index % 8],
                    NUMBER: "1",
                    STRING: string,
                }
                tight = part in "([." and index > 0 and shape[index - 1] == NAME
                tokens.append(Token(fillers.get(part, part), "" if tight else " "))
        return tokens

    def _collapsed(self, window: list[Item]) -> list[Item]:
        """The items, with each run of statements as one."""
        items: list[Item] = []
        for item in window:
            back = 2 if len(items) > 1 and items[-1].part in self._separators else 1
            joined = (back == 2 or "" in self._separators) and len(items) >= back
            if item.part == STATEMENT and joined and items[-back].part in (STATEMENT, BLOCK):
                items[-back:] = [Item(BLOCK, items[-back].start, item.end)]
            else:
                items.append(item)
        return items

    def _with_blocks(self, kind: str, window: list[Item]) -> list[Item]:
        """The items, with a block wherever two statements can stand for one."""
        items = self._collapsed(window)
        for index, item in enumerate(items):
            if item.part == STATEMENT and (kind == PROGRAM or 0 < index < len(items) - 1):
                wider = [*items[:index], item._replace(part=BLOCK), *items[index + 1 :]]
                shape = tuple(each.part for each in wider)
                if kind == PROGRAM or (kind, shape) in self._forms or self._stands_alone(kind, shape):
                    items = wider
        return items

    def _add(self, kind: str, tokens: list[Token], items: list[Item]) -> None:
        parts = tuple(item.part for item in items)
        tight = frozenset(index for index, item in enumerate(items) if index and not tokens[item.start].gap)
        self._forms.setdefault((kind, parts), Form(kind, parts, tight))

    def _operand_contexts(self, samples: list[list[Token]]) -> list[tuple[list[Token], list[Token]]]:
        """Places that take any expression, each between other neighbours, so that no fragment fits all."""
        found: dict[tuple[str, str], tuple[list[Token], list[Token]]] = {}
        for tokens in samples:
            texts = ["", *(token.text for token in tokens), ""]
            for at, token in enumerate(tokens):
                if (
                    is_number(token.text)
                    if self._operand == "1"
                    else self._lexicon.is_name(token.text) and at + 1 == len(tokens)
                ):
                    found.setdefault((texts[at], texts[at + 2]), (tokens[:at], tokens[at + 1 :]))
        openers = {
            "",
            "(",
            "=",
            ":=",
            ",",
            "in",
            "then",
            "else",
            *(each[0].text for each in samples if self._lexicon.is_word(each[0].text)),
        }

        def looseness(neighbours: tuple[str, str]) -> int:
            left, right = neighbours
            return (left in openers) + (right in ("", ")", ";", ",", NEWLINE, "in", "else", "end"))

        chosen: dict[str, tuple[list[Token], list[Token]]] = {}
        for neighbours in sorted(found, key=looseness, reverse=True):
            before, after = found[neighbours]
            closing = "bracket" if neighbours[1] in (")", ",") else "other"
            if (not chosen or looseness(neighbours) == 2) and self._parses(
                before, spaced([UNUSED_NAME]), after
            ):
                chosen.setdefault(closing, (before, after))
            if len(chosen) == _CONTEXTS:
                break
        return list(chosen.values())

    def _find_statements(self, samples: list[list[Token]]) -> None:
        """Find a statement that can be said twice, for choice one that prints, and what separates the two."""
        found: list[tuple[list[Token], list[Token], list[Token], str]] = []
        for tokens in samples[:6]:
            if repeatable := next(self._repeatable(tokens), None):
                found.append(repeatable)
                before, own, after, separator = repeatable
                twice = [*before, *own, *spaced([separator] if separator else []), *own, *after]
                if self._answer(twice) != self._answer(tokens):
                    found = [repeatable]
                    break
        # What was reduced with no knowledge of statements may be wrong.
        self._forms = {(form.kind, form.parts): form for form in ATOM.values()}
        if found:
            before, own, after, first = found[0]
            self._statement, self._contexts[STATEMENT] = own, [(before, after)]
            others = [
                each
                for each in (NEWLINE, ";")
                if each != first
                and any(token.text == each for tokens in samples for token in tokens)
                and own[-1].text != each
                and self._answer([*before, *own, Token(each), *own, *after]) is not None
            ]
            self._separators = (first, *others)

    def _repeatable(self, tokens: list[Token]) -> Iterator[tuple[list[Token], list[Token], list[Token], str]]:
        items = self._reduce(tokens)
        windows = [
            items[start:end]
            for start in range(min(len(items), 12))
            for end in range(start + 1, min(start + 6, len(items)) + 1)
            if items[start].part not in _NEVER_FIRST
            and (start == 0 or end - start > 1)
            and any(item.part == EXPRESSION for item in items[start:end])
            and is_balanced(item.part for item in items[start:end])
            and items[end - 1].part != NEWLINE
        ]
        lines = self._lexicon.layout in ("lines", "indented")
        for _, starting_together in groupby(windows, key=lambda window: window[0]):
            for separator, window in product([NEWLINE] if lines else ["", ";"], starting_together):
                start, end = window[0].start, window[-1].end
                before, own, after = tokens[:start], tokens[start:end], tokens[end:]
                again = [
                    *before,
                    *own,
                    *spaced([separator] if separator else []),
                    Token(own[0].text),
                    *own[1:],
                ]
                # A parser may simply ignore what follows the first phrase.
                if self._answer([*again, *after]) is not None and not self._parses(
                    again, spaced("(("), after
                ):
                    yield before, own, after, separator

    def _sequence(self, *statements: list[Token]) -> list[Token]:
        between = spaced(self._separators[:1] if self._separators[0] else [])
        tokens = [token for own in statements for token in (*between, Token(own[0].text), *own[1:])]
        return tokens[len(between) :]

    def _answer(self, tokens: list[Token]) -> str | None:
        return self._prober.answer(self._lexicon.join(tokens))

    def _parses(self, before: list[Token], middle: list[Token], after: list[Token]) -> bool:
        return self._prober.parses(self._lexicon.join([*before, Token(middle[0].text), *middle[1:], *after]))
