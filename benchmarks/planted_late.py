"""Bugs that were planted after the feedback was tuned, in interpreters that it was not tuned on.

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


# In three of these, `let` is rewritten as a call and `cond` as `if`, so one bug breaks both.
_BINDING = "call let let*"
_SCOPE = "call proc let let* letrec"

# fmt: off
SUBJECTS = (
    Subject("a lark visitor", "elc", {"interp.py": "submissions/greta/interp.py"}, (
        Bug("self.expect(int, tree.children[0]) - self.expect(int, tree.children[1])", "abs(self.expect(int, tree.children[0]) - self.expect(int, tree.children[1]))", "diff"),
        Bug("return self.expect(int, tree.children[0]) == 0", "return not self.visit(tree.children[0])", "zero?", "boolean-as-number"),
        Bug("return int(tree.children[0])", "return int(float(tree.children[0]))", "const"),
        Bug("[1 if self.expect(bool, tree.children[0]) else 2]", "[2 - self.expect(bool, tree.children[0]) * 2]", "if"),
        Bug("{**inner.variables, name: value}", "{name: value, **inner.variables}", "let"),
        Bug("{**inner.variables, name: value}", "{**self.variables, name: value}", "let"),
        Bug("inner.close(*rest)", "self.close(*rest)", "letrec", "non-recursive-letrec"),
        Bug("inner = Evaluator(self.variables)", "inner = Evaluator({})", "letrec"),
        Bug("{**self.variables, **dict(zip(names, args, strict=True))}", "{**dict(zip(names, args, strict=True)), **self.variables}", "call proc"),
        Bug("zip(names, args, strict=True)", "zip(sorted(names), args, strict=True)", "call proc"),
        Bug("return self.variables[tree.children[0]]", "return self.variables.get(tree.children[0], False)", "var"),
        Bug("if type(value) is not cls:", "if not isinstance(value, cls):", "diff zero?", "boolean-as-number"),
    ), {"inner.visit(term)": "self.visit(term)", '            print("DEBUG let", name, "=", "<function>" if callable(value) else value)\n': ""}),
    Subject("continuations", "extensions", _design("continuations"), (
        Bug("cont([first, *rest])", "cont([*rest, first])", "diff quotient greater? less? cons list call let", "swapped-operands reversed-list"),
        Bug("closure.env | dict(bindings)", "dict(bindings) | closure.env", _BINDING),
        Bug("arguments, strict=True)", "arguments)", "call", "unchecked-arity"),
        Bug("first if expect(bool, it) else second", "first if it else second", "if cond", "truthy-numbers"),
        Bug("return value_of(body, inner, cont)", "return cont(value_of(body, inner, cont))", "letrec"),
        Bug("inner = dict(env)", "inner = env", "letrec", "leaky-letrec"),
        Bug("int(Fraction(a, b))", "round(Fraction(a, b))", "quotient", file="primitives.py"),
        Bug('"greater?": operator.gt', '"greater?": operator.ge', "greater?", file="primitives.py"),
    )),
    Subject("substitution", "extensions", _design("substituting"), (
        Bug("substitute(body, terms, params)", "substitute(body, terms)", _SCOPE),
        Bug('return "letrec", inner, substitute(body, terms, procs)', 'return "letrec", inner, substitute(body, terms)', _SCOPE),
        Bug('return "call", substitute(rator, terms), [', 'return "call", rator, [', _SCOPE),
        Bug('("letrec", procs, proc)', "proc", "letrec", "non-recursive-letrec"),
        Bug("on_numbers(operator.neg)", "on_numbers(lambda a: -abs(a))", "minus", file="primitives.py"),
        Bug("isinstance(value, Nil), [a]", "not value, [a]", "null?", file="primitives.py"),
        Bug("expect(Cons, cell).tail", "expect(Cons, cell).head", "cdr", file="primitives.py"),
    )),
    Subject("compiled to closures", "extensions", _design("translating"), (
        Bug("return depth, scope.index(name)", "return depth, 0", "var call let letrec"),
        Bug("if len(arguments) != self.arity:", "if len(arguments) > self.arity:", "call", "unchecked-arity"),
        Bug("make(inner) for make in makers", "make(inner) for make in reversed(makers)", "letrec"),
        Bug("first(ribs) if expect(bool, test(ribs)) else second(ribs)", "expect(bool, test(ribs)) and first(ribs) or second(ribs)", "if cond"),
        Bug("chain(*values[1:])) if values", "chain(*values[2:])) if values", "list", file="primitives.py"),
        Bug('return "primitive", no_match, []', 'return "primitive", bool, []', "cond", file="primitives.py"),
        Bug("syntax.LetStarExp(others, body)))", "syntax.LetStarExp(others[::-1], body)))", "let*", file="primitives.py"),
    )),
    Subject("Racket, as in the book", "elc", {"interp.rkt": "exercises/elc/solution/interp.rkt"}, (
        Bug("[num2 (expval->num (value-of exp2 env))]", "[num2 (expval->num (value-of exp1 env))]", "diff"),
        Bug("(bool-val (zero? (expval", "(bool-val (>= 0 (expval", "zero?"),
        Bug("(value-of alternative env)", "(value-of alternative (empty-env))", "if"),
        Bug("(list-ref bodies n) env))", "(list-ref bodies n) saved-env))", "letrec", "non-recursive-letrec"),
        Bug("(value-of body (extend-env vars args saved-env))", "(value-of body (extend-env vars (reverse args) saved-env))", "call"),
        Bug("(proc-val (procedure vars body env))", "(proc-val (procedure vars body (empty-env)))", "proc call", "empty-closure"),
    )),
    Subject("own language: a stack machine", "benchmarks/own_languages/curly", {"interp.py": "benchmarks/own_languages/curly/third/interp.py"}, (
        Bug('"%": 6,', '"%": 5,'),
        Bug("expression(7)", "expression(5)"),
        Bug("        return a + b\n", "        return b + a\n"),
        Bug('">=": a >= b', '">=": not a <= b'),
        Bug("stack[-1] = not holds if", "stack[-1] = not stack[-1] if"),
        Bug("stack.append((*argument, scopes))", "stack.append((*argument, scopes[-1:]))"),
    )),
    Subject("own language: macros and a trampoline", "benchmarks/own_languages/paren", {"interp.py": "benchmarks/own_languages/paren/third/interp.py"}, (
        Bug('["and", *more], False])', '["and", *more], True])'),
        Bug("(-1 if a < 0 else 1)", "(-1 if b < 0 else 1)"),
        Bug("        case \"append\", list(a), list(b):\n            return a + b", "        case \"append\", list(a), list(b):\n            return b + a"),
        Bug("return a == 0", "return a <= 0"),
        Bug('(env[0] if kind == "define" else', '(env[-1] if kind == "define" else'),
        Bug("return values[-1]", "return values[:3][-1]"),
    )),
)
