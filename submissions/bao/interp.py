# Bao is a made-up student: a correct interpreter that compiles to Python functions, with plain values.
from lark import Lark, Transformer, v_args

GRAMMAR = r"""
e: INT -> num | "true" -> true | "false" -> false | ID -> var
 | "-" "(" e "," e ")" -> sub | "zero?" "(" e ")" -> zero | "if" e "then" e "else" e -> branch
 | "let" (ID "=" e)* "in" e -> let | "letrec" (ID rec)* "in" e -> letrec
 | "proc" "(" ID* ")" e -> proc | "(" e+ ")" -> call
rec: "(" ID* ")" "=" e -> proc
ID: /[a-zA-Z][\w?-]*/
INT: /-?\d+/
%ignore /\s+|%.*/
"""


def need(kind, value):
    assert type(value) is kind, f"{value} is not of type {kind.__name__}"
    return value


@v_args(inline=True)
class Compile(Transformer):
    """Each expression becomes a function of the environment."""

    ID = str

    def num(self, digits):
        return lambda env: int(digits)

    def true(self):
        return lambda env: True

    def false(self):
        return lambda env: False

    def var(self, name):
        return lambda env: env[name]

    def sub(self, a, b):
        return lambda env: need(int, a(env)) - need(int, b(env))

    def zero(self, a):
        return lambda env: need(int, a(env)) == 0

    def branch(self, test, a, b):
        return lambda env: a(env) if need(bool, test(env)) else b(env)

    def let(self, *parts):
        *flat, body = parts
        return lambda env: body(env | {x: e(env) for x, e in zip(flat[::2], flat[1::2], strict=True)})

    def letrec(self, *parts):
        *flat, body = parts

        def tie(env):
            env = env.copy()
            for name, proc in zip(flat[::2], flat[1::2], strict=True):
                env[name] = proc(env)
            return body(env)

        return tie

    def proc(self, *parts):
        *params, body = parts
        return lambda env: lambda *args: body(env | dict(zip(params, args, strict=True)))

    def call(self, f, *args):
        return lambda env: f(env)(*[arg(env) for arg in args])


parser = Lark(GRAMMAR, start="e", parser="lalr", lexer="basic", transformer=Compile())


def run(source):
    return parser.parse(source)({})
