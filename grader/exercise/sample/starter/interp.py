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


def value_of(exp, env):
    match exp.data, exp.children:
        case "const", [digits]:
            return int(digits)
    raise NotImplementedError(exp.data)


def run(source):
    return value_of(PARSER.parse(source), {"i": 1, "v": 5, "x": 10})


if __name__ == "__main__":
    print(run(sys.argv[1]))
