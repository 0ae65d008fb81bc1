import pytest

import reference


def flattened(judgment):
    return [judgment, *(below for premise in judgment.premises for below in flattened(premise))]


def test_each_judgment_shows_the_bindings_that_it_uses():
    lines = flattened(reference.language_named("let").derivation("-(x, 3)"))
    assert [(line.text, line.rule) for line in lines] == [
        ("[x=10] ⊢ -(x, 3) ⇓ 7", "diff"),
        ("[x=10] ⊢ x ⇓ 10", "var"),
        ("[] ⊢ 3 ⇓ 3", "const"),
    ]


def test_a_failure_at_the_end_of_a_long_run_is_still_shown():
    program = "letrec f(n) = if zero?(n) then -(n, true) else (f -(n, 1)) in (f 5000)"
    lines = flattened(reference.language_named("elc").derivation(program, judgments=20))
    assert len(lines) <= 25
    assert [line.stuck for line in lines if line.stuck] == ["- needs a number, but got true"]


def test_what_is_folded_is_counted():
    language, program = reference.language_named("while"), "n = 3 while (n) { n = n - 1 }"
    whole, folded = (flattened(language.derivation(program, judgments=room)) for room in (500, 8))
    assert len(folded) <= 8
    assert len(folded) + sum(line.folded for line in folded) == len(whole)


def test_a_closure_is_shown_with_its_parameters_and_what_it_captured():
    program = "let a = 1 c = 2 in letrec f(b) = -(a, (f b)) in f"
    last = flattened(reference.language_named("elc").derivation(program))[-1]
    assert last.text == "[f=proc(b)[a=1, f=…]] ⊢ f ⇓ proc(b)[a=1, f=…]"


def test_a_closed_judgment_keeps_what_a_closure_captured_out_of_the_callers_scope():
    language = reference.language_named("letrec")
    program = "let a = zero?(0) in let f = proc (b) if a then x else b in let x = 3 in (f -(x, v))"
    [call] = [line for line in flattened(language.derivation(program, closed=True)) if line.rule == "call"]
    assert call.program == (
        "let f = let a = zero?(0) in let x = 10 in proc (b) if a then x else b in let x = 3 in (f -(x, v))"
    )
    assert call.answer.value == 10
    assert not any(line.program for line in flattened(language.derivation(program)))


@pytest.mark.parametrize("name", ["letrec+lists", "elc+let*+unpack+cond", "mini-racket"])
def test_a_closed_judgment_concludes_as_the_judgment_does(name):
    language = reference.language_named(name)

    def conclusion(judgment):
        return judgment.text.rpartition("⇓")[2]

    lines = [
        line
        for program in language.sampler(4).drawn(30)
        for line in flattened(language.derivation(program, judgments=20, closed=True))
    ]
    closed = [line for line in lines if line.program]
    assert len(closed) > 0.8 * len(lines)
    for line in closed:
        assert conclusion(language.derivation(line.program, judgments=1)) == conclusion(line), line.program
