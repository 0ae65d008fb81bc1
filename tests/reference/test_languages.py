"""Programs and their outcomes, a table for each language. A text that starts with ! is a kind of error."""

from fractions import Fraction

import pytest

import reference

EVERYTHING = "elc+minus+arithmetic+comparisons+lists+cond+let*+unpack"
TABLES = {
    "let": {
        "-(x, -(v, i))": 6,
        "let x = -(x, 4) in x % the outer x": 6,
        "let letx = 2 in let x-1 = 3 in -(letx, x-1)": -1,
        "let größe = 8 in größe": 8,
        "let true = 4 in true": 4,
        "let then = 1 in then": "!syntax",
        "let a = 1 b = 2 in a": "!syntax",
        "-(1, 2) $": "!syntax",
        "if 1 then 2 else 3": "!type",
        "-(zero?(1), nowhere)": "!type",
    },
    "letrec": {
        "letrec half(n) = if zero?(n) then 0 else -((half -(n, 2)), -1) in (half 18)": 9,
        "proc () 1": "!syntax",
    },
    "elc+commas": {"(proc (a, b) -(a, b) 9 4)": 5, "proc (a b) a": "!syntax"},
    EVERYTHING: {
        "let a = 1 in let a = 2 b = a in b": 1,
        "let a = 1 in let* a = 2 b = a a = 7 in list(a, b)": [7, 2],
        "let k = 2 in let f = proc () k in let k = 3 in (f)": 2,
        "(proc (a x) a 1x)": "!unbound",
        "letrec e(n) = if zero?(n) then true else (o -(n, 1)) o(n) = if zero?(n) then false else (e -(n, 1))"
        " in (e 501)": False,
        "list(/(-9, 2), /(9, -2), minus(*(2, +(1, 1))))": [-4, -4, -4],
        "list(less?(1, 2), greater?(1, 2), equal?(3, 3), null?(4))": [True, False, True, False],
        "cons(1, 2)": reference.Pair(1, 2),
        "unpack a b = cdr(list(1, 2, 3)) in -(a, b)": -1,
        "cond false ==> (1 1) true ==> 5 (1 1) ==> 6 end": 5,
        "cond end": "!no-match",
        "unpack a = list() in a": "!arity",
        "(proc (a) a)": "!arity",
        "(3 /(1, 0))": "!type",
        "(proc () 1 /(1, 0))": "!division-by-zero",
        "equal?(true, true)": "!type",
        "cdr(emptylist)": "!empty-list",
        "let a = 1 a = 2 in a": "!syntax",
    },
    "while": {
        "": {},
        "x = 9 y = x -1 - 2 * -3 # a sign, twice": {"x": 9, "y": 14},
        "by = * n = -3 p = 1 while (n) { p = by(p, n) n = +(n, 1) } by = 0": {"by": 0, "n": 0, "p": -6},
        "f = 1 g = f(2, 3)": "!type",
        "a = + + 1": "!type",
        "a = b": "!unbound",
    },
    "mini-racket": {
        "(/ 6 -4)": Fraction(-3, 2),
        "(quotient -9 2)": -4,
        "(if 0 #f nowhere)": False,
        "(define 9lives 9) 1 (define 9lives (+ 9lives 1)) 9lives (define a 2)": 10,
        "(quotient 1/2 1)": "!type",
        "(+ #t (/ 1 0))": "!division-by-zero",
        "2.5": "!syntax",
        "(define a 1)": "!syntax",
    },
    "setters": {
        "begin var a = 1; var x set to n by var := a + x + n; begin var a = 50; x := 2; x := 3 end end": {
            "a": 1,
            "x": 4,
        },
        "begin var c = 0; var x set to n by if n = 0 then skip else begin c := c + n; x := n - 1 end;"
        " x := 4 end": {"c": 10, "x": 0},
        "begin var k = -2; while k ≠ 0 do k := k + 1 end": {"k": 0},
        "begin var := 1 end": "!unbound",
        "begin var by = 1; skip end": "!syntax",
    },
}
ROWS = [
    (name, engine, program, outcome)
    for name, table in TABLES.items()
    for engine in reference.language_named(name).engines
    for program, outcome in table.items()
]


@pytest.mark.parametrize(("name", "engine", "program", "outcome"), ROWS)
def test_outcome(name, engine, program, outcome):
    try:
        value = reference.evaluate(program, name, engine=engine)
    except reference.ProgramError as error:
        value = f"!{error.kind}"
    if engine == "nameless" and "nowhere" in program:
        outcome = "!unbound"
    assert (value, type(value)) == (outcome, type(outcome))


@pytest.mark.parametrize(
    ("program", "nameless"),
    [
        ("let a = 1 b = 2 in proc () b", "%let 1 2 in %nameless-proc (%lexvar 1 1)"),
        ("let* a = 1 b = a in a", "%let 1 in %let %lexvar 0 0 in %lexvar 1 0"),
        ("letrec f(n) = (g n) g() = f in g", "%letrec (%lexvar 1 1 %lexvar 0 0) %lexvar 1 0 in %lexvar 0 1"),
        ("unpack a b = emptylist in b", "%unpack emptylist in %lexvar 0 1"),
    ],
)
def test_translation(program, nameless):
    assert reference.translate(program, EVERYTHING) == nameless


def test_the_initial_environment_is_three_ribs():
    assert reference.translate("-(i, x)", "let") == "-(%lexvar 0 0, %lexvar 2 0)"


def test_an_error_points_at_its_place():
    with pytest.raises(reference.ProgramError) as caught:
        reference.evaluate("let a = 1\nin -(a, true)", "elc")
    error = caught.value
    assert (error.kind, error.line, error.column) == ("type", 2, 9)
    assert error.excerpt == "in -(a, true)\n        ^"


@pytest.mark.parametrize(
    ("program", "point"),
    [
        ("proc (a a) a", "repeated-name"),
        ("cons(1, 2)", "improper-pair"),
        ("null?(1)", "null-of-non-list"),
        ("-(true, /(1, 0))", "two-faults"),
        ("(proc () 1 2)", "nameless-arity"),
        ("if true then 1 else a", "dead-unbound"),
    ],
)
def test_the_reference_knows_when_it_took_a_side(program, point):
    assert reference.language_named(EVERYTHING).answer(program).contested == {point}


@pytest.mark.parametrize(
    ("name", "unbound", "bound"),
    [
        ("while", "while (0) { a = b }", "while (0) { a = +(b, 1) } b = 1"),
        ("mini-racket", "(if #f a 0) (define a 1)", "(define a 1) (if #f a 0)"),
        ("setters", "begin while 0 <> 0 do var := 1 end", "begin var x set to n by var := n + x; skip end"),
    ],
)
def test_a_name_that_is_unbound_in_dead_code_is_contested_in_every_language(name, unbound, bound):
    language = reference.language_named(name)
    assert language.answer(unbound).contested == {"dead-unbound"}
    assert not language.answer(bound).contested
