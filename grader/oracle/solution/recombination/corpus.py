"""The seed programs as trees, indexed for borrowing their parts."""

from collections import defaultdict
from typing import NamedTuple

from grader.oracle.solution.inference.language import Language
from grader.oracle.solution.recombination.conventions import Conventions
from grader.oracle.solution.syntax.parsing import parse
from grader.oracle.solution.syntax.scopes import Scopes, Slot
from grader.oracle.solution.syntax.trees import (
    ATOM,
    BLOCK,
    EXPRESSION,
    NAME,
    NUMBER,
    STATEMENT,
    STRING,
    Form,
    Node,
    operator_of,
    repeated_part,
)

_LARGEST_PART = 45  # tokens
_LARGEST_NUMBER = 100


class Part(NamedTuple):
    """A phrase that can be borrowed, and the seed that it comes from."""

    node: Node
    seed: Node


class Corpus:
    def __init__(self, language: Language) -> None:
        self.language, self.syntax, self.idioms = language, language.syntax, language.idioms
        self.written = self._trees(language.seeds[: language.written])
        self.examples = self._trees(language.seeds[language.written :])
        trees = [*self.written, *self.examples]
        self.scopes = Scopes(self.written)
        self.conventions = Conventions(language, self.scopes, trees)

        self.parts: dict[str, defaultdict[Form, list[Part]]] = {
            EXPRESSION: defaultdict(list),
            STATEMENT: defaultdict(list),
        }
        self.seen_in: defaultdict[Slot | None, list[Part]] = defaultdict(list)
        leaves: defaultdict[str, dict[str, None]] = defaultdict(dict)
        for tree in trees:
            for site in self.scopes.sites(tree):
                leaves[site.node.kind][site.node.text] = None
                if (
                    site.node.kind in self.parts
                    and site.node.size <= _LARGEST_PART
                    and site.node.form not in self.conventions.effects
                ):
                    # A statement is filed under the expression that it is made of, to keep rare ones in view.
                    is_wrapper = site.node.form == self.idioms.discard
                    form = site.node.children[0].form if is_wrapper else site.node.form
                    self.parts[site.node.kind][form].append(Part(site.node, tree))
                    self.seen_in[site.slot].append(Part(site.node, tree))

        self.names = sorted(leaves[NAME], key=len)
        self.numbers = [text for text in leaves[NUMBER] if abs(float(text)) <= _LARGEST_NUMBER]
        self.strings = sorted(leaves[STRING], key=len)[:6]
        used = {node.form for tree in trees for _, node in tree.walk()}
        phrases = [
            form for form in self.syntax.forms if form.kind in self.parts and form not in ATOM.values()
        ]
        self.constants = [
            Node(form)
            for form in phrases
            if form.kind == EXPRESSION and not form.holes and form not in language.confined
        ]
        self.data = language.data
        self.unused = [form for form in phrases if form not in used]
        self.forms = {
            kind: [
                form
                for form in phrases
                if form.kind == kind and (form in self.parts[kind] or form not in used)
            ]
            for kind in self.parts
        }
        self.siblings = {
            form: [other for other in phrases if _differ_in_name(form, other)] for form in phrases
        }
        self.longer = {
            short: long
            for short in phrases
            for long in phrases
            if repeated_part(short, long) and len(long.holes) == len(short.holes) + 1
        }
        self.lets = [form for form in self.forms[EXPRESSION] if self.idioms.let and _is_like_let(form)]

    def needs(self, tree: Node) -> dict[str, Slot]:
        """Return the names that a program uses where no number would do, each with such a hole."""
        found: dict[str, Slot] = {}
        for _, node in tree.walk():
            for index, child in enumerate(node.children):
                slot = node.form, index
                if child.form == ATOM[NAME] and slot in self.language.picky:
                    found.setdefault(child.children[0].text, slot)
                elif child.kind == NAME and self.scopes.is_use(slot) and node.form.after(index) == "(":
                    found.setdefault(child.text, slot)
        return found

    def is_call(self, form: Form) -> bool:
        call = self.idioms.call
        return call is not None and form.kind == EXPRESSION and set(form.fixed) - {","} == set(call.fixed)

    def _trees(self, programs: tuple[str, ...]) -> list[Node]:
        return list(filter(None, (parse(self.syntax, program) for program in programs)))


def _is_like_let(form: Form) -> bool:
    count = len(form.holes) // 2
    return (
        0 < count <= 4
        and form.holes[:-1] == [NAME, EXPRESSION] * count
        and form.holes[-1] in (EXPRESSION, BLOCK)
    )


def _differ_in_name(one: Form, other: Form) -> bool:
    place = operator_of(one)
    if place is None or one.parts == other.parts or (one.kind, place) != (other.kind, operator_of(other)):
        return False
    return one.parts[:place] + one.parts[place + 1 :] == other.parts[:place] + other.parts[place + 1 :]
