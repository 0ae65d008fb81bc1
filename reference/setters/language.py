"""The language `setters`, and the generator of its programs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

from reference.core.answers import Entry
from reference.core.generating import NUMERAL
from reference.core.language import Language
from reference.core.parsing import Parser, grammar_of
from reference.infix.rules import ARITHMETIC_RULES, InfixGenerator
from reference.setters import mistakes
from reference.setters.rules import Rules
from reference.setters.syntax import BUILDERS, VAR, shrinks


@dataclass(frozen=True)
class _Scope:
    readable: tuple[str, ...] = ()
    assignable: tuple[str, ...] = ()
    """Not a loop's counter, nor a variable inside its own setter: the program must end."""

    def declaring(self, name: str, weight: int = 1) -> "_Scope":
        return _Scope((*self.readable, name), (*self.assignable, *[name] * weight))


class SettersGenerator(InfixGenerator):
    corners = (
        "begin var a = $big; var x set to n by var := n * a + 1; x := a - $a end",
        "begin var x set to n by begin var y set to m by var := m + $a; y := n; var := y * 2 end; x := $b"
        " end",
        "begin var a = $a; if $big - ($big + 1) = 0 then a := $b else a := 0 end",
    )

    def program(self) -> str:
        return self._block(_Scope(), self.random.between(2, 7), declarations=self.random.between(1, 3))

    def faults(self) -> Sequence[tuple[str, str]]:
        return [(NUMERAL, "z"), (NUMERAL, "c"), ("end$", "; z := 1 end"), ("end$", "; var := 1 end")]

    def _block(self, scope: _Scope, size: int, declarations: int) -> str:
        parts = []
        for _ in range(declarations):
            if size > 1 and self.random.chance(0.4):
                name = self.random.pick("xy")
                parts.append(f"var {name} set to n by {self._setter(name, scope, size // 2)}")
                scope = scope.declaring(name, weight=4)
            else:
                name = self.random.pick("aabc")
                parts.append(f"var {name} = {self._expression(scope)}")
                scope = scope.declaring(name)
        parts += [
            self._statement(scope, share) for share in self.random.shares(size, self.random.between(1, 3))
        ]
        return f"begin {'; '.join(parts)} end"

    def _setter(self, name: str, scope: _Scope, size: int) -> str:
        others = tuple(other for other in scope.assignable if other != name)
        inside = _Scope((*scope.readable, name, "n", "n"), (*others, VAR, VAR))
        body = self._statement(inside, size - 1)
        return f"if n = 0 then {body} else {name} := 0" if self.random.chance(0.25) else body

    def _statement(self, scope: _Scope, size: int) -> str:
        forms = [(2, "assign"), (4, "block"), (2, "if"), (1, "while")]
        form = self.random.weighted(forms) if size > 0 else "assign"
        if form == "block":
            return self._block(scope, size, declarations=self.random.between(0, 2))
        if form == "if":
            test = self._expression(scope) if self.random.chance(0.7) else "0"
            branches = (self._statement(scope, share) for share in self.random.shares(size, 2))
            return "if {} = 0 then {} else {}".format(test, *branches)
        if form == "while":
            first, test, following = self.counting("k")
            body = self._statement(replace(scope, readable=(*scope.readable, "k")), size - 2)
            return f"begin var k = {first}; while {test} <> 0 do begin {body}; k := {following} end end"
        if not scope.assignable or self.random.chance(0.05):
            return "skip"
        return f"{self.random.pick(scope.assignable)} := {self._expression(scope)}"

    def _expression(self, scope: _Scope) -> str:
        return self.arithmetic(scope.readable, self.random.pick((0, 0, 1, 1, 2)))


_RULES = ARITHMETIC_RULES.union(
    ["declare", "declare-setter", "store", "write", "call-setter", "skip", "block"],
    ["if-zero", "if-nonzero", "while-turn", "while-done"],
)


class SettersLanguage(Language):
    family = "setters"
    comment = "#"
    bases: ClassVar = {"setters": "blocks, a store, and variables with setters"}
    # Every error here is `unbound`, so no order of evaluation can change the kind.
    _entries: Mapping[str, Entry] = {"run": Entry(Rules, _RULES, mistakes.MISTAKES, mistakes.PROBES)}
    _generator = SettersGenerator
    _shrinks = staticmethod(shrinks)

    def _make_parser(self) -> Parser:
        grammar = grammar_of("reference.setters", "reference.infix")
        return Parser(grammar, BUILDERS, before_expression="begin x :=")
