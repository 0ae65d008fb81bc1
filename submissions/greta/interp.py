# Greta is a made-up student: her let binds one name after another, and her debugging prints are still in.
from lark import Lark
from lark.visitors import Interpreter

PARSER = Lark(
    r"""
    term: /-?\d+/ -> integer
        | "true" -> true
        | "false" -> false
        | IDENT -> lookup
        | "-" "(" term "," term ")" -> subtract
        | "zero?" "(" term ")" -> test_zero
        | "if" term "then" term "else" term -> choose
        | "let" assignment* "in" term -> let
        | "letrec" definition* "in" term -> letrec
        | "proc" "(" IDENT* ")" term -> function
        | "(" term+ ")" -> apply
    assignment: IDENT "=" term
    definition: IDENT "(" IDENT* ")" "=" term
    IDENT: /[a-zA-Z][-\w?]*/
    %ignore /(\s|%.*)+/
    """,
    start="term",
    parser="lalr",
    lexer="basic",
)


class Evaluator(Interpreter):
    def __init__(self, variables):
        self.variables = dict(variables)

    def expect(self, cls, tree):
        value = self.visit(tree)
        if type(value) is not cls:
            raise ValueError(f"{value!r} has the wrong type")
        return value

    def integer(self, tree):
        return int(tree.children[0])

    def true(self, tree):
        return True

    def false(self, tree):
        return False

    def lookup(self, tree):
        return self.variables[tree.children[0]]

    def subtract(self, tree):
        return self.expect(int, tree.children[0]) - self.expect(int, tree.children[1])

    def test_zero(self, tree):
        return self.expect(int, tree.children[0]) == 0

    def choose(self, tree):
        return self.visit(tree.children[1 if self.expect(bool, tree.children[0]) else 2])

    def let(self, tree):
        inner = self
        for assignment in tree.children[:-1]:
            name, term = assignment.children
            value = inner.visit(term)
            print("DEBUG let", name, "=", "<function>" if callable(value) else value)
            inner = Evaluator({**inner.variables, name: value})
        return inner.visit(tree.children[-1])

    def letrec(self, tree):
        inner = Evaluator(self.variables)
        for definition in tree.children[:-1]:
            name, *rest = definition.children
            inner.variables[name] = inner.close(*rest)
        return inner.visit(tree.children[-1])

    def function(self, tree):
        return self.close(*tree.children)

    def close(self, *parts):
        *names, body = parts
        return lambda args: Evaluator({**self.variables, **dict(zip(names, args, strict=True))}).visit(body)

    def apply(self, tree):
        function, *args = self.visit_children(tree)
        return function(args)


def run(source):
    return Evaluator({}).visit(PARSER.parse(source))
