"""Mistakes in six interpreters of the expression family. None of them uses the reference or its catalogue."""

from benchmarks.planting import Original, model, plant

_LET = "extend_env(names, [value_of(exp1, env) for exp1 in exps], env))"
_IF = "return value_of(consequent if expval_to_bool(value_of(test, env)) else alternative, env)"
_EAGER_IF = (
    "return [value_of(alternative, env), value_of(consequent, env)][expval_to_bool(value_of(test, env))]"
)
_DIFFERENCE = "expval_to_num(value_of(exp1, env)) - expval_to_num(value_of(exp2, env))"
_REVERSED = "expval_to_num(value_of(exp2, env)) - expval_to_num(value_of(exp1, env))"
_CALL = "apply_procedure(proc, [value_of(rand, env) for rand in rands])"
_KNOT = "Closure(declaration.params, declaration.body, rec_env)"
_ARITY = "if len(args) != len(proc.params):"
_CLAUSES = "for test, result in clauses:"
_NUMBER_CHECK = "isinstance(val, bool) or not isinstance(val, int)"

_IN_EVERY_MODEL = (
    plant("swapped-operands", _DIFFERENCE, _REVERSED),
    plant("eager-if", _IF, _EAGER_IF),
    plant("truthy-numbers", "if not isinstance(val, bool):", "if not isinstance(val, int):"),
    plant("boolean-as-number", _NUMBER_CHECK, "not isinstance(val, int)"),
    plant("", _DIFFERENCE, _DIFFERENCE.replace(" - ", " + ")),
    plant("", "env)) == 0", "env)) <= 0"),
    plant("", _IF, _IF.replace("if expval", "if not expval")),
)

LET = model(
    "let",
    *_IN_EVERY_MODEL,
    plant("leaky-let", "return env | {var: val}", "env[var] = val\n    return env"),
    plant("", "return env | {var: val}", "return {var: val} | env"),
    plant("", '"x": 10', '"x": 0'),
)

EXTENSIONS = model(
    "extensions",
    *_IN_EVERY_MODEL,
    plant("dynamic-scope", _CALL, _CALL.replace("(proc,", "(Closure(proc.params, proc.body, env),")),
    plant(
        "dynamic-scope", _CALL, _CALL.replace("(proc,", "(Closure(proc.params, proc.body, proc.env | env),")
    ),
    plant(
        "sequential-let",
        f"return value_of(body, {_LET}",
        "return value_of(LetStarExp(tuple(zip(names, exps)), body), env)",
    ),
    plant(
        "parallel-let*",
        "for name, exp1 in bindings:",
        "outer = env\n            for name, exp1 in bindings:",
        "[name], [value_of(exp1, env)]",
        "[name], [value_of(exp1, outer)]",
    ),
    plant("leaky-let", _LET, "env.update(zip(names, [value_of(exp1, env) for exp1 in exps])) or env)"),
    plant(
        "leaky-call",
        "extend_env(proc.params, args, proc.env)",
        "proc.env.update(zip(proc.params, args)) or proc.env",
    ),
    plant("swapped-operands", '"less?": operator.lt', '"less?": operator.gt'),
    plant("swapped-operands", '"/": quotient', '"/": lambda a, b: quotient(b, a)'),
    plant("truthy-numbers", "if expval_to_bool(value_of(test, env)):", "if value_of(test, env):"),
    plant(
        "boolean-as-number",
        "(expval_to_num(value_of(exp1, env)), expval_to_num(value_of(exp2, env)))",
        "(value_of(exp1, env), value_of(exp2, env))",
    ),
    plant(
        "lazy-operands",
        "[value_of(rand, env) for rand in rands]",
        "[lambda rand=rand: value_of(rand, env) for rand in rands]",
        "return env[var]",
        "return env[var]() if callable(env[var]) else env[var]",
    ),
    plant("non-recursive-letrec", _KNOT, _KNOT.replace("rec_env", "env")),
    plant(
        "no-mutual-recursion",
        "    for declaration in declarations:\n",
        "    for declaration in declarations:\n        rec_env = dict(rec_env)\n",
    ),
    plant("unchecked-arity", _ARITY, "if False:", ", strict=True", ""),
    plant("floor-division", "return size if", "return dividend // divisor\n    return size if"),
    plant("reversed-list", "reversed(vals)", "vals"),
    plant("eager-cond", _CLAUSES, f"[value_of(test, env) for test, _ in clauses]\n            {_CLAUSES}"),
    plant(
        "eager-cond", _CLAUSES, f"[value_of(result, env) for _, result in clauses]\n            {_CLAUSES}"
    ),
    plant("empty-closure", "extend_env(proc.params, args, proc.env)", "extend_env(proc.params, args, {})"),
    plant("leaky-letrec", "rec_env = dict(env)", "rec_env = env"),
    plant("", _CLAUSES, "for test, result in reversed(clauses):"),
    plant("", '"less?": operator.lt', '"less?": operator.le'),
    plant("", "return -expval_to_num", "return expval_to_num"),
    plant("", "value_of(rand, env)", "value_of(rand, proc.env)"),
    plant("empty-closure", "return Closure(params, body, env)", "return Closure(params, body, {})"),
    plant("", "return size if", "return dividend / divisor\n    return size if"),
)

_ADAS_LET = "return value_of(body, Env([(name, value_of(exp, env)) for name, exp in bindings], env))"

ADA = Original(
    "elc",
    ("submissions/ada",),
    (
        plant("dynamic-scope", "), proc.env))", "), env))"),
        plant(
            "sequential-let",
            _ADAS_LET,
            "inner = Env([], env)\n"
            "            for name, exp in bindings:\n"
            "                inner.bindings[name] = value_of(exp, inner)\n"
            "            return value_of(body, inner)",
        ),
        plant(
            "leaky-let",
            _ADAS_LET,
            "env.bindings.update([(name, value_of(exp, env)) for name, exp in bindings])\n"
            "            return value_of(body, env)",
            "read(source), None",
            "read(source), Env([], None)",
        ),
        plant("swapped-operands", 'case "-", left, right', 'case "-", right, left'),
        plant(
            "eager-if",
            "return value_of(yes if checked(value_of(test, env), BoolVal).flag else no, env)",
            "test, yes, no = value_of(test, env), value_of(yes, env), value_of(no, env)\n"
            "            return yes if checked(test, BoolVal).flag else no",
        ),
        plant(
            "truthy-numbers",
            "checked(value_of(test, env), BoolVal).flag",
            "value_of(test, env) != BoolVal(False)",
        ),
        plant("non-recursive-letrec", "proc_body, inner)", "proc_body, env)"),
        plant(
            "no-mutual-recursion",
            "inner.bindings[name] = ProcVal(params, proc_body, inner)",
            "own = Env([], env)\n"
            "                inner.bindings[name] = own.bindings[name] = ProcVal(params, proc_body, own)",
        ),
        plant(
            "unchecked-arity",
            "len(args) != len(proc.params)",
            "len(args) < len(proc.params)",
            ", strict=True",
            "",
        ),
        plant("", "zip(proc.params, args,", "zip(proc.params, args[::-1],"),
        plant("", "return value_of(body, inner)", "return value_of(body, env)"),
    ),
)

BAO = Original(
    "elc",
    ("submissions/bao",),
    (
        plant(
            "dynamic-scope",
            "lambda env: lambda *args",
            "lambda _: lambda env, *args",
            "f(env)(*[",
            "f(env)(env, *[",
        ),
        plant(
            "leaky-let",
            "body(env | {x: e(env) for x, e in zip(flat[::2], flat[1::2], strict=True)})",
            "env.update({x: e(env) for x, e in zip(flat[::2], flat[1::2])}) or body(env)",
        ),
        plant("swapped-operands", "def sub(self, a, b)", "def sub(self, b, a)"),
        plant("truthy-numbers", "need(bool, test(env))", "test(env)"),
        plant("boolean-as-number", "type(value) is kind", "isinstance(value, kind)"),
        plant("non-recursive-letrec", "= proc(env)", "= proc(env.copy())"),
        plant("unchecked-arity", "zip(params, args, strict=True)", "zip(params, args)"),
        plant("", "env[name]\n\n", "env.get(name, 0)\n\n"),
    ),
)

_ADDRESS = "NamelessVarExp(depth, rib.index(var))"
_SHOWN = "unparse(translation_of(parse(source), ()))"
_FETCH = "env[depth][position]"

NAMELESS = model(
    "nameless",
    *_IN_EVERY_MODEL[:4],
    plant(
        "swapped-address", _ADDRESS, "NamelessVarExp(rib.index(var), depth)", _FETCH, "env[position][depth]"
    ),
    plant("off-by-one-address", "enumerate(senv)", "enumerate(senv, 1)", _FETCH, "env[depth - 1][position]"),
    plant("off-by-one-address", "rib.index(var)", "rib.index(var) + 1"),
    plant("outermost-binding", "enumerate(senv)", "reversed(list(enumerate(senv)))"),
    plant(
        "right-side-inside-let", "translations_of(exps, senv), t", "translations_of(exps, (names, *senv)), t"
    ),
    plant(
        "missing-empty-rib",
        "translation_of(body, (names, *senv))",
        "translation_of(body, (names, *senv) if names else senv)",
    ),
    plant("reversed-rib", "rib.index(var)", "rib[::-1].index(var)", _FETCH, "env[depth][-1 - position]"),
    plant(
        "",
        "translation_of_proc(each.params, each.body, rec_senv)",
        "translation_of_proc(rec_senv[0], each.body, (each.params, *senv))",
    ),
    plant("", "translation_of(body, (params, *senv))", "translation_of(body, (*senv, params))"),
    plant("", _SHOWN, f"{_SHOWN}.replace('%lexvar', '%var')"),
)

CLOSURES = model(
    "closures",
    plant("bound-names-kept", "(free_in(body) - set(names))", "free_in(body)"),
    plant("bound-names-kept", "return free_in(body) - set(params)", "return free_in(body)"),
    plant("", "free_variables(rator, *rands)", "free_variables(*rands)"),
)

ORIGINALS = (LET, EXTENSIONS, ADA, BAO, NAMELESS, CLOSURES)
