"""Mistaken rules about environments: which bindings a program sees, and how long they last."""

from typing import Any

from reference.core.semantics import Premises, Tail
from reference.core.trees import Names, Node
from reference.expressions.named import Environment, NamedRules
from reference.expressions.syntax import Let, Letrec, LetStar
from reference.expressions.values import Closure, Value

# Scope


class DynamicScope(NamedRules):
    def enclosing(self, closure: Closure, caller: Environment) -> Any:
        return caller


class CallerOverClosure(NamedRules):
    def enclosing(self, closure: Closure, caller: Environment) -> Any:
        return _flat(caller, closure.env)


class ClosureOverCaller(NamedRules):
    def enclosing(self, closure: Closure, caller: Environment) -> Any:
        return _flat(closure.env, caller)


class OnlyParameters(NamedRules):
    def enclosing(self, closure: Closure, caller: Environment) -> Any:
        return None


class ProcKeepsNothing(NamedRules):
    def proc(self, exp: Node, env: Environment) -> Value:
        return Closure(exp, _flat())


class SequentialLet(NamedRules):
    def let(self, exp: Let, env: Environment) -> Premises:
        for name, value in zip(exp.names, exp.values, strict=True):
            env = self.extend(env, (name,), [(yield value, env)])
        return Tail(exp.body, env)


class ParallelLetStar(NamedRules):
    def let_star(self, exp: LetStar, env: Environment) -> Premises:
        values = yield from self.each(exp.values, env)
        return Tail(exp.body, self.extend(env, exp.names[::-1], values[::-1]))


class LeakyLet(NamedRules):
    def extend(self, env: Environment, names: Names, values: list[Value]) -> Environment:
        return _written_into(env, names, values)


class LeakyLetBesideCopies(LeakyLet):
    def proc(self, exp: Node, env: Environment) -> Value:
        return Closure(exp, _flat(env))


class LeakyCall(NamedRules):
    def enter(self, closure: Closure, arguments: list[Value], caller: Environment) -> Environment:
        frame = super().enter(closure, arguments, caller)
        return _written_into(frame.outer or frame, frame.names, frame.values)


class LeakyCallBesideCopies(LeakyCall):
    def proc(self, exp: Node, env: Environment) -> Value:
        return Closure(exp, _flat(env))


class LeakyLetrec(NamedRules):
    def letrec(self, exp: Letrec, env: Environment) -> Tail:
        return Tail(exp.body, _written_into(env, exp.names, [Closure(proc, env) for proc in exp.procs]))


def _written_into(env: Environment, names: Names, values: list[Value]) -> Environment:
    bindings = dict(zip(env.names[::-1], env.values[::-1], strict=True))
    bindings.update(zip(names[: len(values)][::-1], values[: len(names)][::-1], strict=True))
    env.names, env.values = tuple(bindings), list(bindings.values())
    return env


def _flat(*envs: Environment | None) -> Environment:
    """A copy of all their bindings. The first has the last word."""
    bindings: dict[str, Value] = {}
    for env in envs:
        while env:
            bindings = dict(zip(env.names, env.values, strict=False)) | bindings
            env = env.outer
    return Environment(tuple(bindings), list(bindings.values()), None)


# Recursion


class NonRecursiveLetrec(NamedRules):
    def letrec(self, exp: Letrec, env: Environment) -> Tail:
        return Tail(exp.body, Environment(exp.names, [Closure(proc, env) for proc in exp.procs], env))


class LetrecAsLetStar(NamedRules):
    def letrec(self, exp: Letrec, env: Environment) -> Tail:
        for name, proc in zip(exp.names, exp.procs, strict=True):
            env = Environment((name,), [Closure(proc, env)], env)
        return Tail(exp.body, env)


class EachSeesOnlyItself(NamedRules):
    def letrec(self, exp: Letrec, env: Environment) -> Tail:
        closures = [
            _alone(name, proc, env).values[0] for name, proc in zip(exp.names, exp.procs, strict=True)
        ]
        return Tail(exp.body, Environment(exp.names, closures, env))


class EachSeesTheEarlier(NamedRules):
    def letrec(self, exp: Letrec, env: Environment) -> Tail:
        for name, proc in zip(exp.names, exp.procs, strict=True):
            env = _alone(name, proc, env)
        return Tail(exp.body, env)


def _alone(name: str, proc: Node, env: Environment) -> Environment:
    circular = Environment((name,), [], env)
    circular.values.append(Closure(proc, circular))
    return circular
