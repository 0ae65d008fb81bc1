# Dmitri is a made-up student: he got as far as let, and never began on procedures.
from lark import Lark

grammar = r"""
exp: NUM -> const | "true" -> yes | "false" -> no | VAR -> var
   | "-" "(" exp "," exp ")" -> diff
   | "zero?" "(" exp ")" -> zero
   | "if" exp "then" exp "else" exp -> ifelse
   | "let" (VAR "=" exp)* "in" exp -> let
   | "proc" "(" VAR* ")" exp -> proc
   | "(" exp+ ")" -> call
   | "letrec" (VAR "(" VAR* ")" "=" exp)* "in" exp -> letrec
VAR: /[a-zA-Z][\w\-?]*/
NUM: /-?\d+/
%ignore /\s+/
%ignore /%.*/
"""
parser = Lark(grammar, start="exp", parser="lalr", lexer="basic")


def number(t, env):
    v = interp(t, env)
    if isinstance(v, bool):
        raise Exception("not a number")
    return v


def interp(t, env):
    c = t.children
    match t.data:
        case "const":
            return int(c[0])
        case "yes" | "no":
            return t.data == "yes"
        case "var":
            return env[c[0]]
        case "diff":
            return number(c[0], env) - number(c[1], env)
        case "zero":
            return number(c[0], env) == 0
        case "ifelse":
            test = interp(c[0], env)
            if not isinstance(test, bool):
                raise Exception("not a boolean")
            return interp(c[1] if test else c[2], env)
        case "let":
            env2 = dict(env)
            for i in range(0, len(c) - 1, 2):
                env2[c[i]] = interp(c[i + 1], env)
            return interp(c[-1], env2)
    # TODO proc, call, letrec
    raise NotImplementedError(t.data)


def run(source):
    return interp(parser.parse(source), {})
