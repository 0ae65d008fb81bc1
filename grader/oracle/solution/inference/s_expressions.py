"""Learn the forms of a language whose every phrase is in brackets.

Its interpreters often check a form only when they run it, so syntax errors teach little. Instead a part
is an expression if an unbound name in its place is looked up.
"""

from collections.abc import Sequence
from typing import NamedTuple

from grader.oracle.solution.inference.probing import UNUSED_NAME, Prober
from grader.oracle.solution.syntax.parsing import parse
from grader.oracle.solution.syntax.tokens import CLOSER_OF, CLOSERS, Lexicon, Token, is_number, spaced
from grader.oracle.solution.syntax.trees import (
    ATOM,
    BARE,
    BLOCK,
    EXPRESSION,
    HOLES,
    NAME,
    PROGRAM,
    Form,
    Syntax,
    part_for,
)

_QUOTES = ("'", "`", ",", "#")


class Datum(NamedTuple):
    start: int
    end: int
    elements: tuple["Datum", ...] = ()


def is_parenthesised(lexicon: Lexicon, programs: Sequence[str]) -> bool:
    """Return whether every program is one atom or a row of lists, with no commas or semicolons."""
    lists = 0
    for tokens in map(lexicon.split, programs):
        data = _read(tokens, 0)
        bracketed = [tokens[datum.end - 1].text in CLOSERS for datum in data]
        if not all(bracketed[:-1]) or any(token.text in (",", ";") for token in tokens):
            return False
        lists += any(bracketed)
    return 2 * lists > len(programs)


def _read(tokens: Sequence[Token], position: int) -> list[Datum]:
    """Return the data from a position up to the bracket that closes them."""
    data: list[Datum] = []
    while position < len(tokens) and tokens[position].text not in CLOSERS:
        start = position
        while tokens[position].text in _QUOTES and position + 1 < len(tokens):
            position += 1
        elements: list[Datum] = []
        if tokens[position].text in CLOSER_OF:
            elements = _read(tokens, position + 1)
            position = min(elements[-1].end if elements else position + 1, len(tokens) - 1)
        position += 1
        data.append(Datum(start, position, tuple(elements)))
    return data


class ListLearner:
    """Collects the forms of one program after another."""

    def __init__(self, lexicon: Lexicon, programs: Sequence[str], prober: Prober) -> None:
        self._lexicon, self._prober = lexicon, prober
        self._forms = {(form.kind, form.parts): form for form in (*ATOM.values(), BARE)}
        self._tokens: list[Token] = []
        first = programs[0]
        self._unbound = prober.run(UNUSED_NAME + lexicon.ending)
        sequences = (
            prober.answer(f"{first} {first}") is not None and prober.answer(f"{first} {UNUSED_NAME}") is None
        )
        top = Form(PROGRAM, (BLOCK if sequences else EXPRESSION,))
        self._forms[top.kind, top.parts] = top

    @property
    def syntax(self) -> Syntax:
        return Syntax(self._lexicon, tuple(self._forms.values()), ("",), parenthesised=True)

    def learn(self, program: str) -> None:
        # A list that parses as a call may yet be a new form, but only if it has a keyword in it.
        if parse(self.syntax, program) is None:
            self._tokens = self._lexicon.split(program)
            for datum in _read(self._tokens, 0):
                self._add(datum)

    def _add(self, datum: Datum) -> None:
        items = self._items(datum)
        parts = tuple(part for part, _ in items)
        tight = frozenset(index for index, (_, at) in enumerate(items) if index and not self._tokens[at].gap)
        self._forms.setdefault((EXPRESSION, parts), Form(EXPRESSION, parts, tight))

    def _items(self, datum: Datum) -> list[tuple[str, int]]:
        """Return the parts of a datum, each with the position of its first token."""
        quoted = any(token.text in (*_QUOTES, "quote") for token in self._tokens[datum.start : datum.end][:2])
        elements = () if quoted and self._tokens[datum.start + 1].text not in _QUOTES else datum.elements
        inside = (elements[0].start, elements[-1].end) if elements else (datum.end, datum.end)
        items = [self._item(at) for at in range(datum.start, inside[0])]
        evaluated = [self._is_expression(element, first=not index) for index, element in enumerate(elements)]
        for index, element in enumerate(elements):
            if (
                index
                and index + 1 < len(elements)
                and all(evaluated[index:])
                and self._is_for_effect(element)
            ):
                for statement in elements[index:]:
                    self._add(statement)
                items.append((BLOCK, element.start))
                break
            if evaluated[index]:
                self._add(element)
            items += [(EXPRESSION, element.start)] if evaluated[index] else self._items(element)
        return items + [self._item(at) for at in range(inside[1], datum.end)]

    def _item(self, at: int) -> tuple[str, int]:
        return part_for(self._tokens[at].text, self._lexicon), at

    def _is_expression(self, datum: Datum, *, first: bool) -> bool:
        part, _ = self._item(datum.start)
        is_atom = datum.end - datum.start == 1
        if is_atom and first and part not in HOLES:
            return False  # an operator belongs to its form
        changed = self._with(datum.start, datum.end, UNUSED_NAME)
        if self._prober.parser and not self._prober.parses(self._with(datum.start, datum.end, "1")):
            return False
        if self._is_looked_up(changed):
            return True
        if self._prober.run(changed) != self._prober.run(self._lexicon.join(self._tokens)):
            return False
        # This part never runs, so its looks must decide.
        if is_atom:
            earlier = [token.text for token in self._tokens[: datum.start]]
            return part != NAME or self._tokens[datum.start].text in earlier
        if not datum.elements:
            return part in _QUOTES
        head = self._tokens[datum.elements[0].start].text
        if self._lexicon.is_name(head):
            return self._is_expression(datum.elements[0], first=True)
        is_operator = head not in CLOSER_OF and not is_number(head) and head != "else"
        return is_operator and (EXPRESSION, (head,)) not in self._forms

    def _is_for_effect(self, datum: Datum) -> bool:
        """Return whether a value just before the datum is computed and thrown away, whatever it is."""
        if not datum.elements or not self._is_looked_up(self._with(datum.start, datum.start, UNUSED_NAME)):
            return False
        constants = [
            form.parts[0]
            for form in self._forms.values()
            if form.kind == EXPRESSION and len(form.parts) == len(form.fixed) == 1
        ]
        right = self._prober.answer(self._lexicon.join(self._tokens))
        return right is not None and all(
            self._prober.answer(self._with(datum.start, datum.start, value)) == right
            for value in ("0", "731", "-731", *constants[:3])
            if value != "-731" or self._prober.answer(value) is not None
        )

    def _is_looked_up(self, program: str) -> bool:
        run = self._prober.run(program)
        if UNUSED_NAME in self._unbound.message:
            return (
                run.ending != "value"
                and UNUSED_NAME in run.message
                and run.origin[:1] == self._unbound.origin[:1]
            )
        return run.ending != "value" and run.origin[:2] == self._unbound.origin[:2]

    def _with(self, start: int, end: int, text: str) -> str:
        return self._lexicon.join([*self._tokens[:start], *spaced([text]), *self._tokens[end:]])
