"""Translators as students get them wrong."""

from reference.core.catalogue import mistake, variant
from reference.core.semantics import Premises
from reference.expressions.nameless_syntax import NamelessLet, NamelessProc
from reference.expressions.syntax import Let, Proc, Var
from reference.expressions.translator import Scope, Translator


class SwappedAddress(Translator):
    def address(self, exp: Var, scope: Scope) -> tuple[int, int]:
        depth, position = super().address(exp, scope)
        return position, depth


class CountsFromOne(Translator):
    part: str

    def address(self, exp: Var, scope: Scope) -> tuple[int, int]:
        depth, position = super().address(exp, scope)
        return depth + (self.part != "position"), position + (self.part != "depth")


class OutermostBinding(Translator):
    def address(self, exp: Var, scope: Scope) -> tuple[int, int]:
        found = [
            (depth, names.index(exp.name)) for depth, names in enumerate(scope.ribs()) if exp.name in names
        ]
        return found[-1] if found else super().address(exp, scope)


class RightSidesInside(Translator):
    def let(self, exp: Let, scope: Scope) -> Premises:
        *values, body = yield from self.each((*exp.values, exp.body), self.extend(scope, exp.names))
        return NamelessLet(tuple(values), body, at=exp.at)


class NoRibForEmptyLet(Translator):
    def let(self, exp: Let, scope: Scope) -> Premises:
        if exp.names:
            return (yield from super().let(exp, scope))
        return NamelessLet((), (yield exp.body, scope), at=exp.at)


class NoRibForEmptyProc(Translator):
    def proc(self, exp: Proc, scope: Scope) -> Premises:
        if exp.parameters:
            return (yield from super().proc(exp, scope))
        return NamelessProc(0, (yield exp.body, scope), at=exp.at)


class BackwardRib(Translator):
    def extend(self, scope: Scope, names: tuple[str, ...]) -> Scope:
        return super().extend(scope, names[::-1])


MISTAKES = (
    mistake(
        "swapped-address",
        "The two numbers of your addresses are the wrong way round. The depth comes first: how many ribs out."
        " The position within that rib comes second.",
        variant(SwappedAddress),
    ),
    mistake(
        "off-by-one-address",
        "Your addresses count from 1. The innermost rib has depth 0, and the first name in a rib position 0.",
        *(variant(CountsFromOne, part=part) for part in ("depth", "position", "both")),
    ),
    mistake(
        "outermost-binding",
        "When a name is bound twice, your address points to the outer binding. The nearest one shadows it.",
        variant(OutermostBinding),
    ),
    mistake(
        "right-side-inside-let",
        "You translate the right sides of a let as if its rib were there already. At run time they are"
        " evaluated before that rib is made, and the static environment must have the same shape.",
        variant(RightSidesInside),
    ),
    mistake(
        "missing-empty-rib",
        "A form that binds no names adds no rib in your translator. Every binding form adds one, even if"
        " empty.",
        variant(NoRibForEmptyLet, "many"),
        variant(NoRibForEmptyProc, "many"),
    ),
    mistake(
        "reversed-rib",
        "Your positions count from the last name of a rib. The name that is written first has position 0.",
        variant(BackwardRib, "many"),
    ),
)
