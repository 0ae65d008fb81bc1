"""The entries `captured` and `sharing`: what a closure holds, and when it is built."""

from reference.core.catalogue import mistake, variant
from reference.core.errors import MAX_RESULT_ITEMS
from reference.core.trees import Node, free_names
from reference.expressions.evaluator import Evaluator
from reference.expressions.syntax import Program
from reference.expressions.values import EMPTY, PROCEDURE, Closure, Value, spine


class Captured(Evaluator):
    """Answers with the names that the resulting procedure must keep: its free variables."""

    def observe(self, value: Value, program: Program) -> list[str]:
        closure = self.expect("captured", PROCEDURE, value, program)
        return sorted(name for name in self.free(closure.proc) if closure.env.lookup(name) is not None)

    def free(self, node: Node) -> set[str]:
        return set(free_names(node))


class Sharing(Evaluator):
    """Answers, for each procedure of the resulting list, with the index of the first identical one."""

    def observe(self, value: Value, program: Program) -> list[int]:
        closures, rest = spine(value, MAX_RESULT_ITEMS)
        if rest is not EMPTY or not all(isinstance(item, Closure) for item in closures):
            raise self.stuck(
                "type", f"sharing needs a list of procedures, but got {self.show(value)}", program
            )
        first: dict[int, int] = {}
        return [first.setdefault(id(closure), index) for index, closure in enumerate(closures)]


class OverlooksBinders(Captured):
    overlooked: str

    def free(self, node: Node) -> set[str]:
        binds = node.rule not in self.overlooked.split()
        inner = (self.free(child) - set(names if binds else ()) for child, names in node.scopes())
        return set(node.mentions()).union(*inner)


MISTAKES = (
    mistake(
        "bound-names-kept",
        "Your closures keep names that the procedure binds for itself. A name is free only where no"
        " parameter, `let` or `letrec` inside the procedure has bound it.",
        *(variant(OverlooksBinders, overlooked=forms) for forms in ("let", "proc", "let proc letrec")),
    ),
)

# Each has a name that is not mentioned, so that keeping everything is not taken for a mistake.
PROBES = (
    "let c = 0 in let a = 1 in proc (b) a",
    "let c = 0 in let a = 1 in proc (a) a",
    "let c = 0 in let a = 1 in proc (b) let a = 2 in a",
    "let c = 0 in let b = 1 in proc (a) proc (b) b",
    "let c = 0 in let b = 1 in proc (a) letrec f(b) = b in a",
    "let c = 0 in let a = 1 in let b = 2 in proc (n) -(b, let a = 3 in a)",
)
