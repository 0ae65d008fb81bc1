"""Find the operators and keywords that a solution knows, and no written case uses."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from msgspec.structs import replace

from grader.oracle.solution.inference.errors import Run
from grader.oracle.solution.inference.probing import UNUSED_NAME, Agreement, Prober
from grader.oracle.solution.syntax.scripts import Idioms, Show
from grader.oracle.solution.syntax.tokens import is_number, sort_of
from grader.oracle.solution.syntax.trees import (
    BLOCK,
    EXPRESSION,
    NAME,
    NUMBER,
    PROGRAM,
    STATEMENT,
    Form,
    Inapplicable,
    Node,
    Path,
    Syntax,
    atom,
    block,
    operator_of,
    repeated_part,
)

# A scanner that reads a character at a time has no literal for these.
_USUAL = "+ - * / % < <= > >= == != ! && || ** and or not true false nil null #t #f break continue"
_IMPURE = re.compile(
    r"clock|time|rand|read|input|exit|quit|^eval$|load|import|open|gensym|^id$|hash|sleep", re.I
)
_LITERAL = re.compile(r""""((?:\\.|[^"\\\n])*)"|'((?:\\.|[^'\\\n])*)'""")
_SYMBOL = re.compile(r"""'([^\s()\[\]'"]+)|[(\[]\(([^\s()]+(?: [^\s()]+)*)\)""")
# Not a single letter, which is likely a variable that the solution alone predefines.
_TOKEN = re.compile(r"[#A-Za-z][\w\-?!*>]{1,19}|[-+*/%<>=!&|^~@.:]{1,3}")
_BLANK = "‹blank›"
_EXAMPLES, _OPERANDS, _WORDS_IN_A_LIST = 4, 5, 40


class Example(NamedTuple):
    """A program in which one node's form has a blank for a word."""

    tree: Node
    path: Path

    def form(self, word: str) -> Form:
        form = self.tree.at(self.path).form
        parts = tuple(word if part == _BLANK else part for part in form.parts)
        return replace(form, parts=parts)

    def saying(self, word: str) -> Node:
        return self.tree.put(self.path, self.tree.at(self.path)._replace(form=self.form(word)))


def is_impure(word: str) -> bool:
    """Return whether a built-in name suggests that its result depends on more than the program."""
    return bool(_IMPURE.search(word))


def words_in(sources: Iterable[tuple[str, str]]) -> list[str]:
    """Return what may be tokens, from the literals of files that are given by name and text."""
    words = _USUAL.split()
    for name, text in sources:
        pattern = _SYMBOL if name.endswith((".rkt", ".scm", ".ss")) else _LITERAL
        literals = [*pattern.findall(text), *(_LITERAL.findall(text) if pattern is _SYMBOL else ())]
        for literal in sorted(map("".join, literals), key=lambda literal: " " in literal):
            pieces = re.split(r"\s+|(?<=\w)\|(?=\w)", literal)
            words += pieces if len(pieces) <= _WORDS_IN_A_LIST else []
    return [word for word in dict.fromkeys(words) if _TOKEN.fullmatch(word) and not is_impure(word)]


class Harvester:
    """Tries each word where the written cases have an operator or a keyword."""

    def __init__(
        self, syntax: Syntax, idioms: Idioms, trees: Sequence[Node], prober: Prober, agreed: Agreement
    ) -> None:
        self.syntax, self._idioms, self._trees = syntax, idioms, trees
        self._prober, self._agreed = prober, agreed
        self._used = {token.text for tree in trees for token in syntax.tokens(tree)}
        self.operands = self._closed_operands()
        self._constant = self._applied(Form(EXPRESSION, (_BLANK,)))
        self._prefix = self._applied(Form(EXPRESSION, (_BLANK, EXPRESSION), frozenset({1})))
        self._calls = [self._applied(form) for form in self._call_forms()]
        self._families = self._written_families()

    def negative_numbers(self) -> bool:
        """Return whether `-7` may be written. If so, the syntax learns it."""
        joined, apart = (self._shown(atom(NUMBER, text)) for text in ("-7", "- 7"))
        if "-7" in (joined or "") and apart != joined:
            lexicon = self.syntax.lexicon
            self.syntax = replace(self.syntax, lexicon=replace(lexicon, glue=lexicon.glue | {("-", "0")}))
        elif "-7" in (joined or ""):
            self._adopt(self._prefix[0].form("-"), "-")
        return "-7" in (joined or "")

    def lengthen_lists(self) -> None:
        """Learn one more length for each list of arguments or bindings that the seeds have in two."""
        forms = self.syntax.forms
        for short, long in product(forms, forms):
            if not (item := repeated_part(short, long)) or long.kind == PROGRAM:
                continue
            # An operator that takes one operand or two, as `-` does, need not take three.
            if len(item) > 1 or operator_of(long) is None or long.parts[item.start] == NAME:
                parts = long.parts[: item.stop] + long.parts[item.start :]
                tight = {at for at in long.tight if at < item.stop} | {
                    at + len(item) for at in long.tight if at >= item.start
                }
                self._adopt(Form(long.kind, parts, frozenset(tight)), "")

    def examples_of(self, word: str) -> Iterator[Node]:
        """Yield a program with a value for each new form that the word makes. The syntax learns the form."""
        comments = tuple(opener for opener, _ in self.syntax.lexicon.comments)
        if word in self._used or word == "quote" or is_number(word) or word.startswith(comments):
            return
        is_word = self.syntax.lexicon.is_word(word)
        screens = [self._constant, *self._calls[:1]] if is_word or self.syntax.parenthesised else []
        if any(screens) and not any(self._is_known(word, family[0]) for family in screens if family):
            return
        prefix = [] if self.syntax.parenthesised else [self._prefix]
        families = (
            [*self._calls, *self._families, *prefix, self._constant]
            if screens
            else [*self._families, *prefix]
        )
        for family in families:
            for example in family if family and self._is_known(word, family[0]) else ():
                if self._works(example, word):
                    yield example.saying(word)
                    # An operator takes one number of operands, but a binding form may come in several sizes.
                    if _is_operation(example):
                        return
                    break
        yield from self._as_a_jump(word) if is_word and not self.syntax.parenthesised else ()

    def _as_a_jump(self, word: str) -> Iterator[Node]:
        """Try the word as `break`: a statement alone, which only some blocks allow."""
        ending = self._idioms.discard.fixed if self._idioms.discard else []
        jump = Node(Form(STATEMENT, (_BLANK, *ending), frozenset({1})))
        loops: set[Form] = set()
        for tree in self._trees:
            for path, node in tree.walk():
                owners = [
                    each for depth in range(1, len(path)) if (each := tree.at(path[:depth])).kind == STATEMENT
                ]
                if node.kind != BLOCK or not 0 < len(owners) < 3 or owners[0].form in loops:
                    continue
                example = Example(tree.put(path, block([jump, *node.children])), (*path, 0))
                if not self._is_known(word, example):
                    return
                has_effect = self._run(example, word) != self._prober.run(self.syntax.unparse(tree))
                if has_effect and self._works(example, word):
                    loops.add(owners[0].form)
                    yield tree.put(path, block([*node.children, Node(example.form(word))]))

    def _works(self, example: Example, word: str) -> bool:
        """Return whether every solution gives the example one value. If so, the syntax learns its form."""
        program = self.syntax.unparse(example.saying(word))
        answer, form = self._prober.answer(program), example.form(word)
        # The name of a built-in function has a value too, but is no constant.
        is_function = form.kind == EXPRESSION and not form.holes and "<" in (answer or "")
        if answer is None or is_function or not self._agreed([program])[0]:
            return False
        self._adopt(form, word)
        return True

    def _is_known(self, word: str, example: Example) -> bool:
        """Return whether the solution treats the word otherwise than one that it cannot know."""
        unknown = UNUSED_NAME if self.syntax.lexicon.is_word(word) or self.syntax.parenthesised else "@@"
        run, control = self._run(example, word), self._run(example, unknown)
        if control.ending == "value":
            return False
        errors = self._prober.errors
        is_syntax_error, control_is_too = errors.is_syntax_error("", run), errors.is_syntax_error("", control)
        if is_syntax_error or control_is_too:
            return is_syntax_error != control_is_too
        is_reworded = run.is_worded and run.message != control.message.replace(unknown, word)
        return (run.ending, run.origin) != (control.ending, control.origin) or is_reworded

    def _adopt(self, form: Form, word: str) -> None:
        is_new = all((known.kind, known.parts) != (form.kind, form.parts) for known in self.syntax.forms)
        self.syntax = replace(
            self.syntax,
            lexicon=self.syntax.lexicon.knowing(word),
            forms=(*self.syntax.forms, form) if is_new else self.syntax.forms,
        )

    def _run(self, example: Example, word: str) -> Run:
        return self._prober.run(self.syntax.unparse(example.saying(word)))

    def _showing(self, value: Node) -> Node | None:
        try:
            return self._idioms.program([Show(value)])
        except Inapplicable:
            return None

    def _shown(self, value: Node) -> str | None:
        program = self._showing(value)
        return self._prober.answer(self.syntax.unparse(program)) if program else None

    def _closed_operands(self) -> list[Node]:
        """Return a small expression of each type, as far as the look of its answer shows its type."""
        smallest: dict[Form, Node] = {}
        nodes = (node for tree in self._trees for _, node in tree.walk() if node.kind == EXPRESSION)
        for node in sorted(nodes, key=lambda node: node.size):
            if node.size < 12 and node.form not in smallest and not node.names():
                smallest[node.form] = node
        by_look = {"0": atom(NUMBER, "7")}
        for node in list(smallest.values())[: 4 * _OPERANDS]:
            if answer := self._shown(node):
                by_look.setdefault(
                    sort_of(answer.lstrip("-")) + "." * (node.form.holes == ["‹string›"]), node
                )
        return list(by_look.values())[:_OPERANDS]

    def _applied(self, form: Form) -> list[Example]:
        """Return programs that show the form's value, for operands of each type."""
        two = atom(NUMBER, "2")
        rows: Iterable[tuple[Node, ...]] = product(self.operands, repeat=len(form.holes))
        if len(form.holes) > 1:
            rest = len(form.holes) - 1
            rows = [
                row
                for each in self.operands
                for row in ((each, *[two] * rest), (each,) * (rest + 1), (*[two] * rest, each))
            ]
        programs = (self._showing(Node(form, row)) for row in rows)
        return [
            Example(tree, next(path for path, node in tree.walk() if node.form == form))
            for tree in programs
            if tree
        ]

    def _call_forms(self) -> list[Form]:
        if self.syntax.parenthesised:
            opener, closer = next(
                ((form.parts[0], form.parts[-1]) for form in self.syntax.forms if len(form.parts) > 2),
                ("(", ")"),
            )
            return [
                Form(EXPRESSION, (opener, _BLANK, *[EXPRESSION] * count, closer), frozenset({1}))
                for count in (2, 1)
            ]
        return [
            Form(EXPRESSION, (_BLANK, "(", EXPRESSION, ",", EXPRESSION, ")"), frozenset({1, 2, 3, 5})),
            Form(EXPRESSION, (_BLANK, "(", EXPRESSION, ")"), frozenset({1, 2, 3})),
        ]

    def _written_families(self) -> list[list[Example]]:
        """Return the uses of forms that differ only in their first operator or keyword."""
        families: defaultdict[tuple[str, ...], list[Example]] = defaultdict(list)
        for tree in self._trees:
            for path, node in tree.walk():
                if (place := operator_of(node.form)) is not None and node.form.holes:
                    parts = (*node.form.parts[:place], _BLANK, *node.form.parts[place + 1 :])
                    blanked = replace(node.form, parts=parts)
                    family = families[(node.kind, *parts)]
                    if not family and node.kind == EXPRESSION and set(blanked.holes) == {EXPRESSION}:
                        family += self._applied(blanked)
                    elif len(family) < _EXAMPLES:
                        family.append(Example(tree.put(path, node._replace(form=blanked)), path))
        return sorted(
            filter(None, families.values()), key=lambda family: (not _is_operation(family[0]), -len(family))
        )


def _is_operation(example: Example) -> bool:
    return set(example.form("").holes) <= {EXPRESSION}
