from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
from reference.mini_racket.syntax import written

ELC = reference.language_named("elc+minus+arithmetic+comparisons+lists+cond+let*+unpack")
RACKET = reference.language_named("mini-racket")


def programs(leaves, templates):
    """Any shape at all, so most are ill typed."""

    def filled(inner):
        parts = st.tuples(st.sampled_from(templates), inner, inner, inner)
        return parts.map(lambda each: each[0].format(*each[1:]))

    return st.recursive(st.sampled_from(leaves), filled, max_leaves=20)


CLOSED_EXPRESSIONS = programs(
    ["0", "1", "-3", "a", "b", "f", "true", "emptylist"],
    [
        *(
            "-({}, {})",
            "/({}, {})",
            "zero?({})",
            "cons({}, {})",
            "car({})",
            "list({}, {})",
            "(f {})",
            "({} {})",
        ),
        *("if {} then {} else {}", "cond {} ==> {} true ==> {} end", "proc (a) {}", "(proc (b a) {} {} {})"),
        *("let b = {} a = {} in {}", "let in {}", "let* a = {} a = {} in {}", "unpack b a = {} in {}"),
        "letrec f(a) = {} b() = {} in {}",
    ],
).map("let a = 2 b = 5 f = proc (a) a in {}".format)


def outcome(language, program, entry="run", **options):
    answer = language.answer(program, entry, steps=5_000, **options)
    return answer.error.kind if answer.error else answer.outline


@settings(max_examples=400)
@given(CLOSED_EXPRESSIONS)
def test_the_engines_agree(program):
    with suppress(reference.LimitExceeded):
        assert outcome(ELC, program, engine="named") == outcome(ELC, program, engine="nameless")


@given(CLOSED_EXPRESSIONS, st.integers(10, 80))
def test_printing_a_tree_keeps_it(program, width):
    assert ELC.parse(ELC.unparse(ELC.parse(program), width=width)) == ELC.parse(program)


@given(
    CLOSED_EXPRESSIONS, st.lists(st.sampled_from([v for m in ELC.mistakes() for v in m.variants]), max_size=2)
)
def test_mistakes_together_give_a_value_or_an_error_of_ours(program, variants):
    assert outcome(ELC, "7", variants=variants) == "7"
    with suppress(reference.LimitExceeded):
        answer = ELC.answer(program, steps=5_000, variants=variants)
        assert answer.error.kind in reference.ERROR_KINDS if answer.error else answer.value is not None


@settings(max_examples=300)
@given(
    programs(
        ["0", "7", "-2", "1/2", "#t", "#f"],
        ["(if {} {} {})", *(f"({op} {{}} {{}})" for op in ["-", "*", "/", "quotient", "<="])],
    )
)
def test_small_steps_end_as_big_steps_do(program):
    big, small = RACKET.answer(program), RACKET.answer(program, "steps")
    if big.error:
        assert small.error.kind == big.error.kind
    else:
        assert (small.value[0], small.value[-1]) == (program, written(big.value))


@pytest.mark.parametrize("name", [ELC.name, "let", "elc+commas", "while", "mini-racket", "setters"])
@given(data=st.data())
def test_any_text_gives_a_value_or_an_error_of_ours(name, data):
    language = reference.language_named(name)
    words = st.sampled_from([*sorted(language.keywords), *"(){},;=+-*/%#a10 \n", ":=", "==>", "#t", "1/0"])
    text = data.draw(st.text() | st.lists(words | st.text(max_size=1)).map(" ".join))
    with suppress(reference.LimitExceeded):
        error = language.answer(text, steps=5_000).error
        assert error is None or (error.kind in reference.ERROR_KINDS and min(error.line, error.column) >= 1)
