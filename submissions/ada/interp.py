# Ada is a made-up student: a correct interpreter in three files, with the book's value classes.
from expval import BoolVal, EvalError, NumVal, ProcVal, checked
from reader import read


class Env:
    def __init__(self, bindings, outer):
        self.bindings = dict(bindings)
        self.outer = outer


def apply_env(env, name):
    if env is None:
        raise EvalError(f"no binding for {name}")
    return env.bindings[name] if name in env.bindings else apply_env(env.outer, name)


def value_of(tree, env):
    match tree:
        case "num", num:
            return NumVal(num)
        case "bool", flag:
            return BoolVal(flag)
        case "var", name:
            return apply_env(env, name)
        case "-", left, right:
            return NumVal(
                checked(value_of(left, env), NumVal).num - checked(value_of(right, env), NumVal).num
            )
        case "zero?", operand:
            return BoolVal(checked(value_of(operand, env), NumVal).num == 0)
        case "if", test, yes, no:
            return value_of(yes if checked(value_of(test, env), BoolVal).flag else no, env)
        case "let", bindings, body:
            return value_of(body, Env([(name, value_of(exp, env)) for name, exp in bindings], env))
        case "proc", params, body:
            return ProcVal(params, body, env)
        case "letrec", procs, body:
            inner = Env([], env)
            for name, params, proc_body in procs:
                inner.bindings[name] = ProcVal(params, proc_body, inner)
            return value_of(body, inner)
        case "call", rator, rands:
            proc = checked(value_of(rator, env), ProcVal)
            args = [value_of(rand, env) for rand in rands]
            if len(args) != len(proc.params):
                raise EvalError("wrong number of arguments")
            return value_of(proc.body, Env(zip(proc.params, args, strict=True), proc.env))


def run(source):
    return value_of(read(source), None)
