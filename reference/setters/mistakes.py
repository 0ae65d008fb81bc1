"""The known mistakes of `setters`, and the probes that tell them apart."""

from copy import copy
from dataclasses import replace
from typing import Any

from reference.core.catalogue import mistake, variant
from reference.core.semantics import Premises
from reference.infix.rules import SHARED_MISTAKES
from reference.setters.rules import Binding, Environment, Location, Rules, Setter, find
from reference.setters.syntax import Block, If, Plain


class DynamicScope(Rules):
    def scope_of(self, setter: Setter, caller: Environment) -> Environment:
        return caller


class OneLocationPerName(Rules):
    def declare(self, declaration: Plain, env: Environment) -> Premises:
        binding = yield from super().declare(declaration, env)
        if earlier := find(declaration.name, env):
            earlier.location.contents, binding.location = binding.location.contents, earlier.location
        return binding


class DeclaresInPlace(Rules):
    def declarations(self, block: Block, env: Environment) -> Premises:
        if env is None:
            return (yield from super().declarations(block, env))
        extended = yield from super().declarations(block, copy(env))
        env.name, env.location = extended.name, extended.location
        env.setter, env.outer = extended.setter, extended.outer
        return env


class ReadsItsLocation(Rules):
    def itself(self, setter: Setter, env: Environment) -> Binding:
        return replace(super().itself(setter, env), location=setter.location)


class PlainInside(Rules):
    location: str

    def itself(self, setter: Setter, env: Environment) -> Binding:
        location = setter.location if self.location == "own" else Location(0)
        return Binding(setter.declaration.name, location, None, env)


class StoresAnyway(Rules):
    def call(self, setter: Setter, value: int, caller: Environment) -> Any:
        setter.location.contents = value
        return super().call(setter, value, caller)


class SwappedBranches(Rules):
    def if_(self, statement: If, env: Environment) -> Premises:
        return super().if_(If(statement.test, statement.alternative, statement.consequent), env)


MISTAKES = (
    *SHARED_MISTAKES,
    mistake(
        "dynamic-scope",
        "A setter's body seems to see the variables of the place where the assignment stands. It should see"
        " those of the place where it was declared.",
        variant(DynamicScope),
    ),
    mistake(
        "leaky-block",
        "A declaration in an inner block changes what is outside it. Each declaration takes a fresh location,"
        " and its name is bound only until the end of its block.",
        variant(OneLocationPerName),
        variant(DeclaresInPlace),
    ),
    mistake(
        "setter-reads-variable",
        "Inside its own setter, your variable reads its present value. There it has a fresh location, and so"
        " always reads 0.",
        variant(ReadsItsLocation),
    ),
    mistake(
        "non-recursive-setter",
        "Inside its own setter, assigning to your variable just writes a location. It should call that same"
        " setter again; only `var :=` writes directly.",
        variant(PlainInside, location="own"),
        variant(PlainInside, location="fresh"),
    ),
    mistake(
        "assignment-bypasses-setter",
        "Your assignment stores the value and runs the setter too. Running the setter is all that it should"
        " do: the setter decides what is stored, if anything.",
        variant(StoresAnyway),
    ),
    mistake(
        "swapped-branches",
        "Your if takes its first branch when the expression is not 0. Read the test as written: `e = 0`.",
        variant(SwappedBranches),
    ),
)

PROBES = (
    "begin var x set to n by var := n; x := 1 end",
    "begin var a = 5 - 3; skip end",
    "begin var a = 1; a := a - 8 end",
    "begin var n = -1; while n <> 0 do n := 0 end",
    "begin var a = 1; var n = -4; while n <> 0 do begin a := 2; n := 0 end end",
    "begin var a = 0; if 0 = 0 then a := 3 else a := 4 end",
    "begin var a = 0; if 7 = 0 then a := 5 else a := 6 end",
    "begin var a = 0; if a = 0 then a := 1 else skip end",
    "begin var a = 2; if a = 0 then skip else a := 8 end",
    "begin var a = 1; begin var a = 2; skip end end",
    "begin var a = 3; var b = 0; begin var a = 4; skip end; b := a end",
    "begin var a = 5; begin var b = 6; skip end; a := b end",
    "begin var a = 1; var x set to n by var := a; begin var a = 2; x := 0 end end",
    "begin var a = 3; var x set to n by begin a := n; var := n end; begin var a = 4; x := 5 end end",
    "begin var x set to n by var := a; var a = 6; x := 0 end",
    "begin var x set to n by var := a; begin var a = 7; x := 0 end end",
    "begin var x set to n by var := x + n; x := 1; x := 2 end",
    "begin var a = 0; var x set to n by begin var := n; a := x end; x := 3 end",
    "begin var a = 0; var x set to n by if n = 0 then a := 4 else x := 0; x := 1 end",
    "begin var x set to n by if n = 0 then var := 5 else x := 0; x := 1 end",
    "begin var x set to n by skip; x := 6 end",
    "begin var a = 0; var x set to n by a := n; x := 7 end",
)
