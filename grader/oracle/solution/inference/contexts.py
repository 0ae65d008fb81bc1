"""Find places in the written cases where any expression, or any statement, may stand."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, islice, product
from typing import NamedTuple

from grader.oracle.solution.inference.probing import UNUSED_NAME, Prober
from grader.oracle.solution.syntax.tokens import (
    CLOSERS,
    INDENT,
    NEWLINE,
    Lexicon,
    Token,
    is_balanced,
    is_number,
    spaced,
)
from grader.oracle.solution.syntax.trees import BLOCK, EXPRESSION, NAME

NEVER_FIRST = frozenset({*CLOSERS, NEWLINE, ",", ";", ".", "=", ":", ":=", BLOCK})

_BEFORE_A_WHOLE_EXPRESSION = ("", "(", "=", ":=", ",", "in", "then", "else")
_AFTER_A_WHOLE_EXPRESSION = ("", ")", ";", ",", NEWLINE, "in", "else", "end")
_INSIDE_A_COMPOUND = ("{", ";", NEWLINE, INDENT, "do", "then")
_PROGRAMS_SEARCHED, _ITEMS_SEARCHED, _LONGEST_STATEMENT = 10, 20, 6


class Item(NamedTuple):
    """A token, or a run of tokens that was reduced to a hole."""

    part: str
    start: int
    end: int


class Context(NamedTuple):
    """A program with a gap in it."""

    before: Sequence[Token]
    after: Sequence[Token]

    def round(self, middle: Sequence[Token]) -> list[Token]:
        return [*self.before, Token(middle[0].text), *middle[1:], *self.after]


class Statement(NamedTuple):
    """A statement that can be said twice, where it stands, and what may come between the two."""

    tokens: Sequence[Token]
    context: Context
    separators: tuple[str, ...]

    def sequence(self, *statements: Sequence[Token]) -> list[Token]:
        between = spaced(self.separators[:1] if self.separators[0] else [])
        tokens = [token for own in statements for token in (*between, Token(own[0].text), *own[1:])]
        return tokens[len(between) :]

    @property
    def twice(self) -> list[Token]:
        return self.context.round(self.sequence(self.tokens, self.tokens))


def operand_contexts(lexicon: Lexicon, programs: Sequence[list[Token]], prober: Prober) -> list[Context]:
    """Return a context inside brackets and one outside, so that no mere fragment fits both."""
    has_numbers = any(is_number(token.text) for tokens in programs for token in tokens)
    has_names = any(lexicon.is_name(token.text) for tokens in programs for token in tokens)
    found: dict[tuple[str, str], Context] = {}
    for tokens in programs:
        texts = ["", *(token.text for token in tokens), ""]
        for at, (text, _) in enumerate(tokens):
            if is_number(text) if has_numbers else lexicon.is_name(text) and texts[at + 2] in ("", ")"):
                found.setdefault((texts[at], texts[at + 2]), Context(tokens[:at], tokens[at + 1 :]))
    openers = {*_BEFORE_A_WHOLE_EXPRESSION, *({tokens[0].text for tokens in programs} & lexicon.keywords)}

    def looseness(neighbours: tuple[str, str]) -> int:
        return (neighbours[0] in openers) + (neighbours[1] in _AFTER_A_WHOLE_EXPRESSION)

    chosen: dict[bool, Context] = {}
    for neighbours in sorted(found, key=looseness, reverse=True):
        context, in_brackets = found[neighbours], neighbours[1] in (")", ",")
        is_wanted = in_brackets not in chosen and (not chosen or looseness(neighbours) == 2)
        if is_wanted and (not has_names or prober.parses(lexicon.join(context.round(spaced([UNUSED_NAME]))))):
            chosen[in_brackets] = context
    return list(chosen.values())


def find_statement(
    lexicon: Lexicon,
    programs: Sequence[list[Token]],
    reduce: Callable[[list[Token]], list[Item]],
    prober: Prober,
) -> Statement | None:
    """Return a statement, for choice a simple one whose effect shows.

    `reduce` finds a program's expressions.
    """

    operands = operand_contexts(lexicon, programs, prober)

    def answer(tokens: list[Token]) -> str | None:
        return prober.answer(lexicon.join(tokens))

    def is_repeatable(statement: Statement) -> bool:
        # A parser may simply ignore what follows the first phrase.
        junk = statement.context.round(
            statement.sequence(statement.tokens, [*statement.tokens, *spaced("((")])
        )
        return answer(statement.twice) is not None and answer(junk) is None

    def rank(statement: Statement) -> tuple[int, ...]:
        once = statement.context.round(statement.tokens)
        is_compound = any(token.text in _INSIDE_A_COMPOUND for token in statement.tokens[:-1])
        is_expression = all(prober.parses(lexicon.join(each.round(statement.tokens))) for each in operands)
        is_idle = answer(statement.twice) == answer(once)
        return is_compound, is_expression, is_idle, bool(statement.context.before), len(once)

    found: list[Statement] = []
    for tokens in programs[:_PROGRAMS_SEARCHED]:
        for starting_together in _candidates(lexicon, tokens, reduce(tokens)):
            found += islice(filter(is_repeatable, starting_together), 1)
        if any(not any(rank(each)[:-1]) for each in found):
            break
    if not (statement := min(found, key=rank, default=None)):
        return None
    used = {token.text for tokens in programs for token in tokens} - {
        *statement.separators,
        statement.tokens[-1].text,
    }
    others = [
        each
        for each in (NEWLINE, ";")
        if each in used and answer(statement._replace(separators=(each,)).twice) is not None
    ]
    return statement._replace(separators=(*statement.separators, *others))


def _candidates(lexicon: Lexicon, tokens: list[Token], items: list[Item]) -> Iterator[list[Statement]]:
    """Yield the runs of items that might be statements, grouped by where they start."""
    windows = []
    for start in range(min(len(items), _ITEMS_SEARCHED)):
        for end in range(start + 1, min(start + _LONGEST_STATEMENT, len(items)) + 1):
            parts = [item.part for item in items[start:end]]
            is_whole = parts[0] not in NEVER_FIRST and parts[-1] not in (NEWLINE, ",") and is_balanced(parts)
            # Only a program's first statement is known not to be the tail of another.
            if (
                is_whole
                and EXPRESSION in parts
                and (not start or parts[0] == NAME or parts[0] in lexicon.keywords)
            ):
                windows.append(items[start:end])
    separators = [NEWLINE] if lexicon.layout in ("lines", "indented") else ["", ";"]
    for start, together in groupby(windows, key=lambda window: window[0].start):
        yield [
            Statement(
                tokens[start : window[-1].end],
                Context(tokens[:start], tokens[window[-1].end :]),
                (separator,),
            )
            for separator, window in product(separators, together)
        ]
