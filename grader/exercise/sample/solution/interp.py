import sys

from lark import Lark

PARSER = Lark(
    r"""
    ?exp: NUMBER                            -> const
        | NAME                              -> var
        | "-" "(" exp "," exp ")"           -> diff
        | "zero?" "(" exp ")"               -> is_zero
        | "if" exp "then" exp "else" exp    -> if
        | "let" NAME "=" exp "in" exp       -> let
    NUMBER: /-?[0-9]+/
    NAME: /[^\W\d_][\w?-]*/
    %ignore /\s+|%.*/
    """,
    start="exp",
    parser="lalr",
    lexer="basic",
)


def checked(kind, value):
    if type(value) is not kind:
        raise TypeError(f"expected {kind.__name__}, got {value}")
    return value


def value_of(exp, env):
    match exp.data, exp.children:
        case "const", [digits]:
            return int(digits)
        case "var", [name]:
            return env[name]
        case "diff", [left, right]:
            return checked(int, value_of(left, env)) - checked(int, value_of(right, env))
        case "is_zero", [operand]:
            return checked(int, value_of(operand, env)) == 0
        case "if", [test, consequent, alternative]:
            return value_of(consequent if checked(bool, value_of(test, env)) else alternative, env)
        case "let", [name, value, body]:
            return value_of(body, env | {name: value_of(value, env)})


def run(source):
    return value_of(PARSER.parse(source), {"i": 1, "v": 5, "x": 10})


if __name__ == "__main__":
    print(run(sys.argv[1]))
