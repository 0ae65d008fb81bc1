"""Mistakes in the model solutions of the other three languages."""

from benchmarks.planting import model, plant

_SWAPPED = plant("swapped-operands", '"-": operator.sub', '"-": lambda a, b: b - a')
_LOOP = "while expval_to_num(value_of(test, env)) != 0:"
_TURN = "env = execute_all(body, env)"

WHILE = model(
    "while",
    _SWAPPED,
    plant("positive-only-loop", "!= 0:", "> 0:"),
    plant(
        "body-before-test",
        "case While(test, body):",
        "case While(test, body):\n            env = execute_all(body, dict(env))",
    ),
    plant("one-turn-loop", "while expval", "if expval"),
    plant(
        "loop-local-variables", _TURN, "env = {k: v for k, v in execute_all(body, env).items() if k in env}"
    ),
    plant("unbound-is-zero", 'raise ProgramError("unbound", f"{var} is not bound")', "return 0"),
    plant("", '"*": operator.mul', '"*": operator.add'),
    plant("", _LOOP, _LOOP.replace("!=", "==").replace("while", "if")),
)

_ITSELF = "Variable(new_variable(0, store).location, setter)"

SETTERS = model(
    "setters",
    _SWAPPED,
    plant("positive-only-loop", "!= 0:", "> 0:"),
    plant("swapped-branches", "store) == 0 else", "store) != 0 else"),
    plant(
        "dynamic-scope",
        *("def write(assigned: int)", "def write(assigned: int, env: Env)"),
        *("def setter(assigned: int)", "def setter(assigned: int, env: Env)"),
        *(".setter(value_of(exp, env, store))", ".setter(value_of(exp, env, store), env)"),
    ),
    plant(
        "leaky-block",
        "env = declare(declaration, env, store)",
        "env.update(declare(declaration, dict(env), store))",
    ),
    plant("setter-reads-variable", _ITSELF, "Variable(plain.location, setter)"),
    plant("non-recursive-setter", _ITSELF, "plain"),
    plant(
        "assignment-bypasses-setter",
        "        inner_env = env",
        "        store[plain.location] = assigned\n        inner_env = env",
    ),
    plant("", "plain = new_variable(0, store)", "plain = new_variable(1, store)"),
    plant("", "for statement in block.statements:", "for statement in block.statements[:1]:"),
)

_IN_PRIMITIVES = (
    _SWAPPED,
    plant("swapped-operands", '"<": operator.lt', '"<": operator.gt'),
    plant(
        "boolean-as-number",
        "if isinstance(val1, bool) or isinstance(val2, bool):",
        "val1, val2 = map(Fraction, (val1, val2))\n    if False:",
    ),
    plant(
        "floor-division",
        "Fraction(int(divide(dividend, divisor)))",
        "Fraction(divide(dividend, divisor) // 1)",
    ),
    plant("integer-division", '"/": divide', '"/": lambda a, b: Fraction(divide(a, b) // 1)'),
    plant("", '"<=": operator.le', '"<=": operator.lt'),
    plant("", '"=": operator.eq', '"=": operator.ne'),
)
_BRANCH = "alternative if value_of(test, env) is False else consequent"

MINI_RACKET = model(
    "mini-racket",
    *_IN_PRIMITIVES,
    plant("zero-is-false", "value_of(test, env) is False", "not value_of(test, env)"),
    plant("boolean-only-test", "value_of(test, env) is False", "value_of(test, env) is not True"),
    plant(
        "eager-if",
        "case IfExp(test, consequent, alternative):",
        "case IfExp(test, consequent, alternative):\n"
        "            value_of(consequent, env), value_of(alternative, env)",
    ),
    plant(
        "first-define-wins",
        "env | {form.var: value_of(form.exp, env)}",
        "{form.var: value_of(form.exp, env)} | env",
    ),
    plant("", "vals[-1]", "vals[0]"),
    plant("", _BRANCH, "consequent if value_of(test, env) is False else alternative"),
)

_LEFT = "return OpExp(op, step(exp1), exp2)"

SMALL_STEP = model(
    "small-step",
    *_IN_PRIMITIVES,
    plant("zero-is-false", "if val is False", "if not val"),
    plant(
        "right-to-left",
        "case OpExp(op, ConstExp() as exp1, exp2):",
        "case OpExp(op, exp1, exp2) if not isinstance(exp2, ConstExp):",
    ),
    plant(
        "steps-too-big",
        _LEFT,
        "return OpExp(op, step(exp1), exp2 if isinstance(exp2, ConstExp) else step(exp2))",
    ),
    plant("", "for exp in exps]", "for exp in exps[1:]]"),
)

ORIGINALS = (WHILE, SETTERS, MINI_RACKET, SMALL_STEP)
