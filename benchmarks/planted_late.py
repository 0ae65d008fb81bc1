"""Bugs that were planted after the feedback was tuned, in interpreters of several styles.

Each says which rules and which known mistakes would be a true description of it. Do not tune on these.
"""

# ruff: noqa: E501
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Bug:
    old: str
    new: str
    rules: str = ""  # the forms that it breaks
    names: str = ""
    file: str = ""  # where it is not the module


@dataclass(frozen=True)
class Subject:
    style: str
    exercise: str
    files: dict[str, str]  # where each file is in the project; the module first
    bugs: tuple[Bug, ...]
    repairs: dict[str, str] = field(default_factory=dict)  # edits that make the module correct


def _design(name: str) -> dict[str, str]:
    return {
        "interp.py": f"tests/course/students/{name}.py",
        "primitives.py": "tests/course/students/primitives.py",
    }


# In the three designs, `let` is rewritten as a call and `cond` as `if`, so one bug breaks both.
_BINDING = "call let let*"

_STATIC_SCOPE = {
    "    body: lark.Tree\n": "    body: lark.Tree\n    scope: dict\n",
    "new = {kid.children[0]: Procedure(*kid.children[1:]) for kid in kids[:-1]}\n        return evaluate(kids[-1], {**scope, **new})": "inner = dict(scope)\n        for kid in kids[:-1]:\n            inner[kid.children[0]] = Procedure(*kid.children[1:], inner)\n        return evaluate(kids[-1], inner)",
    "Procedure(*kids)": "Procedure(*kids, scope)",
    "procedure.body, {**scope,": "procedure.body, {**procedure.scope,",
}
_SCANNER = {
    "from scanner import scan\n": 'import re\n\n\ndef scan(source):\n    words = re.findall(r"-?\\d+|[A-Za-z][\\w?-]*|\\S", re.sub("%.*", "", source))\n    return [int(word) if word.lstrip("-").isdigit() else word for word in words]\n\n'
}

# fmt: off
SUBJECTS = (
    Subject("lark and dictionaries", "elc", {"interp.py": "submissions/carmen/interp.py"}, (
        Bug('return kids[0] == "true"', "return bool(kids[0])", "const"),
        Bug("if kids[0] not in scope:", "if not scope.get(kids[0]):", "var"),
        Bug("- evaluate_as(int, kids[1], scope)", "- evaluate(kids[1], scope)", "diff", "boolean-as-number"),
        Bug("evaluate(kids[-1], {**scope, **new})", "evaluate(kids[-1], {**new, **scope})", "let"),
        Bug("evaluate(kid.children[1], scope) for kid in kids[:-1]}", "evaluate(kid.children[1], scope) for kid in kids[:-1][:2]}", "let"),
        Bug("Procedure(*kid.children[1:], inner)", "Procedure(*kid.children[1:], dict(inner))", "letrec", "non-recursive-letrec no-mutual-recursion"),
        Bug("[evaluate(kid, scope) for kid in kids[1:]]", "[evaluate(kid, procedure.scope) for kid in kids[1:]]", "call"),
        Bug("{**procedure.scope, **new}", "{**procedure.scope, **scope, **new}", "call proc", "dynamic-scope"),
    ), _STATIC_SCOPE),
    Subject("a table-driven parser and ChainMap", "elc", {"interp.py": "submissions/esi/interp.py"}, (
        Bug("return typed(int, a, env) - typed(int, b, env)", "return max(typed(int, a, env) - typed(int, b, env), 0)", "diff"),
        Bug("return typed(int, a, env) == 0", "return int(typed(int, a, env) == 0)", "zero?", "boolean-as-number"),
        Bug("return evaluate(b if typed(bool, a, env) else c, env)", "return [evaluate(c, env), evaluate(b, env)][typed(bool, a, env)]", "if", "eager-if"),
        Bug("env.new_child({name: evaluate(a, env) for", "env.parents.new_child({name: evaluate(a, env) for", "let"),
        Bug("env = env.new_child()", "env = env.copy().parents", "letrec", "leaky-letrec"),
        Bug("            return Closure(params, body, env)", "            return Closure(params, body, ChainMap(env.maps[0]))", "proc call"),
        Bug("[name for [name] in params]", "[name for [name] in reversed(params)]", "call proc letrec"),
        Bug("f = typed(Closure, rator, env)", "f = typed(Closure, rator, evn)", "call"),
    ), _SCANNER),
    Subject("continuations", "extensions", _design("continuations"), (
        Bug("cont(Closure(params, body, env))", "cont(Closure(params, body, INITIAL))", f"proc {_BINDING}", "empty-closure"),
        Bug("for name, proc in procs.items()})", "for name, proc in list(procs.items())[:1]})", "letrec", "no-mutual-recursion"),
        Bug('"*": operator.mul', '"*": lambda a, b: a * abs(b)', "product", file="primitives.py"),
        Bug("return Cons, [a, b]", "return Cons, [b, a]", "cons", "swapped-operands", file="primitives.py"),
    )),
    Subject("substitution", "extensions", _design("substituting"), (
        Bug("substitute(proc, terms, procs) for", "substitute(proc, terms) for", "call proc let let* letrec"),
        Bug('"less?": operator.lt', '"less?": operator.le', "less?", file="primitives.py"),
        Bug("result, syntax.CondExp(others))", "result, syntax.CondExp(others[-1:]))", "cond", file="primitives.py"),
    )),
    Subject("compiled to closures", "extensions", _design("translating"), (
        Bug("in enumerate(scopes):", "in reversed(list(enumerate(scopes))):", f"var letrec {_BINDING}"),
        Bug("if len(arguments) != self.arity:", "if len(arguments) != self.arity or not arguments:", f"proc {_BINDING}"),
        Bug("on_numbers(operator.neg), [a]", "on_numbers(operator.invert), [a]", "minus", file="primitives.py"),
        Bug("expect(Cons, cell).head", 'getattr(cell, "head", cell)', "car", file="primitives.py"),
    )),
    Subject("Racket, as in the book", "extensions", {"interp.rkt": "exercises/extensions/solution/interp.rkt"}, (
        Bug("(quotient dividend divisor)", "(quotient (abs dividend) divisor)", "quotient"),
        Bug("(on-numbers = exp1 exp2 env)", "(on-numbers >= exp1 exp2 env)", "equal?"),
        Bug("(list->expval (values-of exps env))", "(list->expval (reverse (values-of exps env)))", "list", "reversed-list"),
        Bug("(eopl:error 'no-match \"no test of this cond is true\")", "(bool-val #f)", "cond"),
        Bug("(list (value-of (car exps) env)) env))))", "(list (value-of (car exps) env)) (empty-env)))))", "let*"),
        Bug("(list-ref bodies n) env))", "(car bodies) env))", "letrec"),
    )),
    Subject("own language: statements and blocks", "benchmarks/own_languages/endwise", {"interp.py": "benchmarks/own_languages/endwise/third/interp.py"}, (
        Bug("RANK[waiting[-1][0]] >= rank", "RANK[waiting[-1][0]] > rank or waiting and not rank"),
        Bug('">=": "ge"', '">=": "gt"'),
        Bug("number <= last", "number < last"),
        Bug("if index < 0 or index >= len(items):", "if index >= len(items):"),
        Bug("perform(function.body, function.env,", "perform(function.body, env,"),
        Bug('== "break" and kind != "if":', '== "break":'),
        Bug("str(value).lower()", "str(value)"),
        Bug("holder[key] = value_of(parts[1], env)", "(env[0] if type(key) is str else holder)[key] = value_of(parts[1], env)"),
    )),
)
