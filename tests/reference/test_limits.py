import tracemalloc

import pytest

import reference

LOOP = "letrec loop(n) = if zero?(n) then 7 else (loop -(n, 1)) in (loop {})"
ENGINES = ["named", "nameless"]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_hundred_thousand_nested_calls(engine):
    program = "letrec up(n) = if zero?(n) then 0 else -((up -(n, 1)), -1) in (up 100000)"
    assert reference.evaluate(program, "elc", engine) == 100_000


def test_a_million_tail_calls():
    assert reference.evaluate(LOOP.format(1_000_000), "letrec") == 7


@pytest.mark.parametrize(
    ("name", "engine", "program"),
    [
        *(("elc", engine, LOOP.format(20_000)) for engine in ENGINES),
        ("while", "named", "n = 20000 while (n) { n = n - 1 }"),
        ("setters", "named", "begin var x set to n by if n = 0 then skip else x := n - 1; x := 20000 end"),
    ],
)
def test_a_loop_takes_constant_memory(name, engine, program):
    reference.language_named(name).parse(program)
    tracemalloc.start()
    try:
        reference.evaluate(program, name, engine)
        assert tracemalloc.get_traced_memory()[1] < 100_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("name", "program", "words"),
    [
        ("elc", "letrec f() = (f) in (f)", "did not finish in"),
        ("while", "while (1) { }", "did not finish in"),
        ("setters", "begin var x set to n by x := n; x := 1 end", "did not finish in"),
        ("elc+arithmetic", "letrec f(n) = (f *(n, n)) in (f 3)", "100,000 digits"),
        ("mini-racket", "(define a 3)" + "(define a (* a a))" * 30 + "a", "100,000 digits"),
        ("elc", "1" + " " * 500_000, "500,000 characters"),
        ("elc", "zero?(" * 20_001 + "1" + ")" * 20_001, "20,000 deep"),
    ],
    ids=range(7),
)
def test_past_a_limit_there_is_a_clear_message(name, program, words):
    with pytest.raises(reference.LimitExceeded, match=words):
        reference.evaluate(program, name, steps=1_000_000)


@pytest.mark.parametrize(
    ("name", "program", "value"),
    [
        ("elc", "-(" * 5000 + "0" + ", 1)" * 5000, -5000),
        ("mini-racket", "(+ 1 " * 5000 + "0" + ")" * 5000, 5000),
        ("while", "a = 0" + " + 1" * 5000, {"a": 5000}),
        ("setters", "begin var a = 0; " + "begin " * 5000 + "a := 1" + " end" * 5001, {"a": 1}),
    ],
    ids=range(4),
)
def test_deep_programs_need_no_python_stack(name, program, value):
    assert reference.evaluate(program, name) == value
    assert reference.language_named(name).derivation(program, judgments=10).premises
