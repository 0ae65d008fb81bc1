"""Two things about closures that no value shows: what they hold, and when they are built."""

from reference.core.catalogue import mistake, variant
from reference.core.errors import Stuck
from reference.core.limits import MAX_RESULT_ITEMS
from reference.core.trees import Node, free_names
from reference.expressions.named import NamedRules
from reference.expressions.primitives import PROCEDURE
from reference.expressions.syntax import Program
from reference.expressions.values import EMPTY, Closure, Value, spine


class Captured(NamedRules):
    """The names that the resulting procedure must keep: its free variables."""

    def observe(self, value: Value, program: Program) -> list[str]:
        return sorted(self.held(self.expect("captured", PROCEDURE, value, program)))

    def held(self, closure: Closure) -> set[str]:
        return {name for name in free_names(closure.proc) if closure.env.lookup(name) is not None}


class Sharing(NamedRules):
    """For each procedure of the resulting list, the index of the first that is the very same closure."""

    def observe(self, value: Value, program: Program) -> list[int]:
        closures, rest = spine(value, MAX_RESULT_ITEMS)
        if rest is not EMPTY or not all(isinstance(item, Closure) for item in closures):
            raise Stuck("type", f"sharing needs a list of procedures, but got {self.show(value)}", program.at)
        first: dict[int, int] = {}
        return [first.setdefault(id(closure), index) for index, closure in enumerate(closures)]


class OverlooksBinders(Captured):
    overlooked: str

    def held(self, closure: Closure) -> set[str]:
        return {name for name in self._free(closure.proc) if closure.env.lookup(name) is not None}

    def _free(self, node: Node) -> set[str]:
        binds = node.rule not in self.overlooked.split()
        inner = (self._free(child) - set(names if binds else ()) for child, names in node.scopes())
        return set(node.mentions()).union(*inner)


MISTAKES = (
    mistake(
        "bound-names-kept",
        "Your closures keep names that the procedure binds for itself. A name is free only where no"
        " parameter, let or letrec inside the procedure has bound it.",
        *(variant(OverlooksBinders, overlooked=forms) for forms in ("let", "proc", "let proc letrec")),
    ),
)
