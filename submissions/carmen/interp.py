# Carmen is a made-up student: her procedures run in the caller's environment (dynamic scope).
from typing import NamedTuple

import lark

parser = lark.Lark(
    r"""
    ?start: expr
    expr: NUMBER                                -> number
        | (TRUE | FALSE)                        -> boolean
        | NAME                                  -> name
        | "-" "(" expr "," expr ")"             -> minus
        | "zero?" "(" expr ")"                  -> is_zero
        | "if" expr "then" expr "else" expr     -> conditional
        | "let" binding* "in" expr              -> let
        | "letrec" function* "in" expr          -> letrec
        | "proc" names expr                     -> proc
        | "(" expr expr* ")"                    -> call
    binding: NAME "=" expr
    function: NAME names "=" expr
    names: "(" NAME* ")"
    TRUE: "true"
    FALSE: "false"
    NAME: /[A-Za-z][A-Za-z0-9_?-]*/
    NUMBER: /-?[0-9]+/
    %ignore /%[^\n]*/
    %ignore /\s/
    """,
    parser="lalr",
    lexer="basic",
)


class Procedure(NamedTuple):
    names: lark.Tree
    body: lark.Tree


def evaluate_as(wanted, node, scope):
    value = evaluate(node, scope)
    if type(value) is not wanted:
        raise TypeError(f"wanted {wanted.__name__}")
    return value


def evaluate(node, scope):
    kind, kids = node.data, node.children
    if kind == "number":
        return int(kids[0])
    if kind == "boolean":
        return kids[0] == "true"
    if kind == "name":
        if kids[0] not in scope:
            raise NameError(f"{kids[0]} is not defined")
        return scope[kids[0]]
    if kind == "minus":
        return evaluate_as(int, kids[0], scope) - evaluate_as(int, kids[1], scope)
    if kind == "is_zero":
        return evaluate_as(int, kids[0], scope) == 0
    if kind == "conditional":
        return evaluate(kids[1] if evaluate_as(bool, kids[0], scope) else kids[2], scope)
    if kind == "let":
        new = {kid.children[0]: evaluate(kid.children[1], scope) for kid in kids[:-1]}
        return evaluate(kids[-1], {**scope, **new})
    if kind == "letrec":
        new = {kid.children[0]: Procedure(*kid.children[1:]) for kid in kids[:-1]}
        return evaluate(kids[-1], {**scope, **new})
    if kind == "proc":
        return Procedure(*kids)
    procedure = evaluate_as(Procedure, kids[0], scope)
    values = [evaluate(kid, scope) for kid in kids[1:]]
    new = dict(zip(procedure.names.children, values, strict=True))
    return evaluate(procedure.body, {**scope, **new})


def run(source):
    return evaluate(parser.parse(source), {})
