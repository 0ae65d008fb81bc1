"""Random programs of `setters`, with so few names that blocks keep hiding what a setter can see."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from reference.core.generating import NUMERAL
from reference.infix.generator import InfixGenerator
from reference.setters.syntax import VAR


@dataclass(frozen=True)
class _Scope:
    readable: tuple[str, ...] = ()
    assignable: tuple[str, ...] = ()
    """Not a loop's counter, nor a variable inside its own setter: the program must end."""

    def declaring(self, name: str, weight: int = 1) -> "_Scope":
        return _Scope((*self.readable, name), (*self.assignable, *[name] * weight))


class SettersGenerator(InfixGenerator):
    def program(self) -> str:
        return self._block(_Scope(), self.dice.between(2, 7), declarations=self.dice.between(1, 3))

    def faults(self) -> Sequence[tuple[str, str]]:
        return [(NUMERAL, "z"), (NUMERAL, "c"), ("end$", "; z := 1 end"), ("end$", "; var := 1 end")]

    def _block(self, scope: _Scope, size: int, declarations: int) -> str:
        parts = []
        for _ in range(declarations):
            if size > 1 and self.dice.chance(0.4):
                name = self.dice.pick("xy")
                parts.append(f"var {name} set to n by {self._setter(name, scope, size // 2)}")
                scope = scope.declaring(name, weight=4)
            else:
                name = self.dice.pick("aabc")
                parts.append(f"var {name} = {self._expression(scope)}")
                scope = scope.declaring(name)
        parts += [self._statement(scope, share) for share in self.dice.shares(size, self.dice.between(1, 3))]
        return f"begin {'; '.join(parts)} end"

    def _setter(self, name: str, scope: _Scope, size: int) -> str:
        others = tuple(other for other in scope.assignable if other != name)
        inside = _Scope((*scope.readable, name, "n", "n"), (*others, VAR, VAR))
        body = self._statement(inside, size - 1)
        return f"if n = 0 then {body} else {name} := 0" if self.dice.chance(0.25) else body

    def _statement(self, scope: _Scope, size: int) -> str:
        form = (
            self.dice.weighted([(2, "assign"), (4, "block"), (2, "if"), (1, "while")])
            if size > 0
            else "assign"
        )
        if form == "block":
            return self._block(scope, size, declarations=self.dice.between(0, 2))
        if form == "if":
            test = self._expression(scope) if self.dice.chance(0.7) else "0"
            branches = (self._statement(scope, share) for share in self.dice.shares(size, 2))
            return "if {} = 0 then {} else {}".format(test, *branches)
        if form == "while":
            first, test, following = self.counting("k")
            body = self._statement(replace(scope, readable=(*scope.readable, "k")), size - 2)
            return f"begin var k = {first}; while {test} <> 0 do begin {body}; k := {following} end end"
        if not scope.assignable or self.dice.chance(0.05):
            return "skip"
        return f"{self.dice.pick(scope.assignable)} := {self._expression(scope)}"

    def _expression(self, scope: _Scope) -> str:
        return self.arithmetic(scope.readable, self.dice.pick((0, 0, 1, 1, 2)))
