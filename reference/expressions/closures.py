"""Two things about closures that no value shows: what they hold, and when they are built."""

from reference.core.catalogue import mistake, variant
from reference.core.errors import Stuck
from reference.core.limits import MAX_RESULT_ITEMS
from reference.core.trees import descendants, free_names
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


class MentionedIsFree(Captured):
    def held(self, closure: Closure) -> set[str]:
        mentioned = {name for part in descendants(closure.proc) for name in part.mentions()}
        return {name for name in mentioned if closure.env.lookup(name) is not None}


class OnlyParametersBind(MentionedIsFree):
    def held(self, closure: Closure) -> set[str]:
        return super().held(closure) - set(closure.proc.parameters)


MISTAKES = (
    mistake(
        "bound-names-kept",
        "Your closures keep names that the procedure binds for itself. A name is free only where no"
        " parameter, let or letrec inside the procedure has bound it.",
        variant(MentionedIsFree),
        variant(OnlyParametersBind),
    ),
)
