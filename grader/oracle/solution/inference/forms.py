"""Learn a language's forms from its programs, by asking what can stand in place of what.

A run of tokens is an expression if a number can stand in its place, and it can stand in the place of a
number. A statement is found likewise. Each run that passes is reduced to one item, from the right, so
that what remains round it is the next form.
"""

from collections.abc import Iterator, Sequence

from grader.oracle.solution.inference.contexts import (
    NEVER_FIRST,
    Context,
    Item,
    Statement,
    find_statement,
    operand_contexts,
)
from grader.oracle.solution.inference.probing import UNUSED_NAME, Prober
from grader.oracle.solution.syntax.parsing import parse
from grader.oracle.solution.syntax.tokens import (
    CLOSER_OF,
    CLOSERS,
    DELIMITERS,
    INDENT,
    NEWLINE,
    Lexicon,
    Token,
    is_number,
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
_PROBES_FOR_A_PROGRAM = 350
_LAST_MARKS = {
    EXPRESSION: CLOSERS | {"!", "++", "--", "|", ">"},
    STATEMENT: CLOSERS | {";", ".", "!", "++", "--"},
}


class FormLearner:
    """Collects the forms of one program after another."""

    def __init__(self, lexicon: Lexicon, programs: Sequence[str], prober: Prober) -> None:
        self._lexicon, self._prober = lexicon, prober
        self._forms = {(form.kind, form.parts): form for form in ATOM.values()}
        self._fits: dict[tuple[str, tuple[str, ...]], bool] = {}
        samples = [lexicon.split(program) for program in programs]
        has_numbers = any(is_number(token.text) for tokens in samples for token in tokens)
        self._operand = "1" if has_numbers else UNUSED_NAME
        self._operand_contexts = operand_contexts(lexicon, samples, prober)
        self._last_probe = 0  # that the present program may spend on new shapes

        self._statement: Statement | None = None
        self._separators: tuple[str, ...] = ()
        self._is_postfix = False
        self._statement = find_statement(lexicon, samples, self._reduce, prober)
        self._separators = self._statement.separators if self._statement else ()
        # As in Forth, where every word and operator is a statement.
        has_infix = any(form.parts[0] == EXPRESSION or "(" in form.parts for form in self._forms.values())
        self._is_postfix = self._separators == ("",) and not has_infix and len(self._filled([STATEMENT])) == 1
        # What was reduced with no knowledge of statements may be wrong.
        self._forms = {(form.kind, form.parts): form for form in ATOM.values()}

    @property
    def syntax(self) -> Syntax:
        return Syntax(self._lexicon, tuple(self._forms.values()), self._separators)

    def learn(self, program: str) -> None:
        if parse(self.syntax, program) is None:
            tokens = self._lexicon.split(program)
            self._add(PROGRAM, tokens, self._with_blocks(PROGRAM, self._reduce(tokens)))

    def _reduce(self, tokens: list[Token]) -> list[Item]:
        items = [Item(part_for(text, self._lexicon), at, at + 1) for at, (text, _) in enumerate(tokens)]
        self._last_probe = self._prober.spent + _PROBES_FOR_A_PROGRAM
        for start in reversed(range(len(items))):
            while found := next(self._reductions(tokens, items, start), None):
                kind, length = found
                window = items[start : start + length]
                self._add(kind, tokens, self._with_blocks(kind, window))
                items[start : start + length] = [Item(kind, window[0].start, window[-1].end)]
        return items

    def _reductions(self, tokens: list[Token], items: list[Item], start: int) -> Iterator[tuple[str, int]]:
        """Yield the kinds and lengths of the phrases that begin at an item, shortest first."""
        if self._is_postfix and items[start].part not in DELIMITERS | {STATEMENT, NUMBER, ";", ":"}:
            yield STATEMENT, 1
        for kind in (EXPRESSION, STATEMENT) if self._statement else (EXPRESSION,):
            for length in self._lengths(kind, tokens, items, start):
                window = items[start : start + length]
                shape = tuple(item.part for item in self._collapsed(window))
                if not self._is_phrase(kind, shape, tokens, window):
                    continue
                if self._continues_an_operand(items, start, shape):
                    continue
                if self._parses(_context_of(window, tokens), self._filled([kind])):
                    yield kind, length

    def _lengths(self, kind: str, tokens: list[Token], items: list[Item], start: int) -> Iterator[int]:
        """Yield the lengths that are worth a probe."""
        first, depth = items[start].part, 0
        if first in NEVER_FIRST or self._is_inner_keyword(first):
            return
        previous = items[start - 1].part if start else ""
        if kind == STATEMENT and (
            previous in ("=", ",") or (previous == "(" and ";" not in self._separators)
        ):
            return
        if first == STATEMENT:  # all that can follow a statement within one is an optional terminator
            terminated = [item.part for item in items[start + 1 : start + 2]] == [";"]
            yield from [2] if kind == STATEMENT and terminated and ";" not in self._separators else []
            return
        for length, item in enumerate(items[start : start + _LONGEST_FORM], 1):
            depth += (item.part in CLOSER_OF) - (item.part in CLOSERS)
            if depth < 0 or (depth == 0 and kind == first == EXPRESSION and item.part in (";", NEWLINE)):
                return
            following = items[start + length] if start + length < len(items) else None
            if length == 1 and (first == kind or self._takes_an_operand(item, following, tokens)):
                continue
            if kind != first == EXPRESSION and not self._may_start_a_statement(items, start):
                continue
            can_end = item.part in HOLES or item.part in _LAST_MARKS[kind] or self._lexicon.is_word(item.part)
            if depth == 0 and can_end and not (kind == EXPRESSION and item.part == STATEMENT):
                yield length

    def _may_start_a_statement(self, items: list[Item], start: int) -> bool:
        """Rule out the places where an expression is an operand, though a statement might pass for one."""
        previous = items[start - 1].part if start else NEWLINE
        if previous in (NEWLINE, INDENT, "{", "}", ";", ")"):
            return True
        is_operand = self._lexicon.is_word(previous) or previous in HOLES or previous in CLOSERS
        return is_operand and NEWLINE not in self._separators and previous not in ("return", "in")

    def _is_inner_keyword(self, part: str) -> bool:
        """Return whether the keyword is known only to follow a hole, as `then` and `end` do."""
        before = {
            form.parts[at - 1] if at else ""
            for form in self._forms.values()
            for at, own in enumerate(form.parts)
            if own == part and form.kind != PROGRAM
        }
        return part in self._lexicon.keywords and bool(before) and before <= HOLES | {NEWLINE}

    def _takes_an_operand(self, item: Item, following: Item | None, tokens: list[Token]) -> bool:
        """Return whether a keyword has an operand, as `return` may, though it would pass alone."""
        if item.part in HOLES or not following or "\n" in tokens[following.start].gap:
            return False
        return following.part in (EXPRESSION, "(")

    def _continues_an_operand(self, items: list[Item], start: int, shape: tuple[str, ...]) -> bool:
        """Return whether the shape is like `- b` in `a - b`: a phrase only by coincidence."""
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
        context, own = _context_of(window, tokens), tokens[window[0].start : window[-1].end]
        if kind == EXPRESSION or not (known := self._statement):
            return len(shape) == 1 and [token.text for token in context.after[:1]] == ["."]
        ending = (";",) if known.tokens[-1].text == ";" else ()
        is_simple = shape[1:] in (ending, (EXPRESSION, *ending))
        return is_simple and self._parses(context, known.sequence(own, known.tokens, own))

    def _stands_alone(self, kind: str, shape: tuple[str, ...]) -> bool:
        """Return whether the shape, its holes filled, is accepted where a known phrase of the kind is."""
        if (kind, shape) not in self._fits:
            if self._prober.spent > self._last_probe:
                return False
            filled, contexts = self._filled(shape), self._operand_contexts
            if kind == STATEMENT and (known := self._statement):
                filled, contexts = known.sequence(filled, known.tokens, filled), [known.context]
            self._fits[kind, shape] = bool(contexts) and all(self._parses(each, filled) for each in contexts)
        return self._fits[kind, shape]

    def _filled(self, shape: Sequence[str]) -> list[Token]:
        tokens: list[Token] = []
        for index, part in enumerate(shape):
            if part in (STATEMENT, BLOCK) and (known := self._statement):
                tokens += known.sequence(*[known.tokens] * (2 if part == BLOCK else 1))
            else:
                string = self._lexicon.quotes[0] * 2
                fillers = {
                    EXPRESSION: self._operand,
                    NAME: UNUSED_NAME + "abcdefgh"[index % 8],
                    NUMBER: "0",
                    STRING: string,
                }
                tight = part in "([." and index > 0 and shape[index - 1] == NAME
                tokens.append(Token(fillers.get(part, part), "" if tight else " "))
        return tokens

    def _collapsed(self, window: list[Item]) -> list[Item]:
        """Return the items, with each run of statements as one."""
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
        """Return the items, with a block wherever two statements can stand for one."""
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

    def _parses(self, context: Context, middle: Sequence[Token]) -> bool:
        return self._prober.parses(self._lexicon.join(context.round(middle)))


def _context_of(window: list[Item], tokens: list[Token]) -> Context:
    return Context(tokens[: window[0].start], tokens[window[-1].end :])
