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
