"""The abstract syntax that every language of the family has, and helpers for the forms that features add."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from lark import Token

from reference.core.errors import Stuck, quoted
from reference.core.printing import each_after
from reference.core.trees import Break, Layout, Names, Node, Scopes, children
from reference.core.values import numeral

Ribs = Sequence[tuple[Node, Sequence[Names]]]


@dataclass(frozen=True)
class Expression(Node):
    @property
    def rule_name(self) -> str:
        return self.rule

    def shrinks(self) -> Iterable[Node]:
        """Yield simpler forms to stand in its place, other than its own parts and the atoms."""
        return ()

    def requires(self, child: Node) -> bool:
        """Whether the grammar allows no other expression in this child's place."""
        return False


@dataclass(frozen=True)
class Binder(Expression):
    """A form that binds names. In its translation they are blank."""

    names: Names
    nameless: bool = field(default=False, kw_only=True)

    def ribs(self) -> Ribs:
        """Return each child, with the ribs that this form adds there. Most add one, for their last child."""
        *outside, body = children(self)
        return [*((child, []) for child in outside), (body, [self.names])]

    def scopes(self) -> Scopes:
        return [(child, tuple(name for rib in ribs for name in rib)) for child, ribs in self.ribs()]

    def without_names(self) -> Node:
        return replace(self, names=("",) * len(self.names), nameless=True)


@dataclass(frozen=True)
class Program(Node):
    body: Node
    initial: tuple[tuple[str, int], ...]
    """The initial environment, innermost binding first."""

    def layout(self) -> Layout:
        return [self.body]

    def scopes(self) -> Scopes:
        return [(self.body, tuple(name for name, _ in self.initial))]


@dataclass(frozen=True)
class Const(Expression):
    rule = "const"
    value: int | bool

    def layout(self) -> Layout:
        return [f"`{self.value}`".lower() if isinstance(self.value, bool) else numeral(self.value)]


@dataclass(frozen=True)
class Var(Expression):
    rule = "var"
    name: str

    def layout(self) -> Layout:
        return [self.name]

    def mentions(self) -> Names:
        return (self.name,)


def binding_form(keyword: str, bindings: Iterable[Layout], body: Node) -> Layout:
    aligned = each_after(Break(1, past=keyword), bindings)
    return [keyword + " " * bool(aligned), *aligned[1:], Break(), "`in` ", body]


def distinct(names: Sequence[Token]) -> Names:
    """Return the names that one form binds, or raise a syntax error if one is there twice."""
    seen = set()
    for name in names:
        if name in seen:
            message = f"{quoted(name)} is bound twice here"
            raise Stuck("syntax", message, name.start_pos or 0, contested=["repeated-name"])
        seen.add(name)
    return tuple(map(str, names))
