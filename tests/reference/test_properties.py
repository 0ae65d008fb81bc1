from contextlib import suppress
from random import Random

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


EFFECTS = ["print({})", "raise {}", "try {} catch (a) {}", "begin {}; {} end"]
SHARED = ["-({}, {})", "(f {})", "({} {})", "if zero?({}) then {} else {}", "proc (a) {}", "let b = {} in {}"]
ASSIGNMENTS = ["set a = {}", "set b = {}", "set f = {}", "newpair({}, {})", "left({})", "setright {} = {}"]
STATEFUL = {
    "explicit-refs": ["newref({})", "deref({})", "setref({}, {})"],
    **{"mutable-pairs" + passing: ASSIGNMENTS for passing in ("", "+by-reference", "+by-name", "+by-need")},
}


def outcome(language, program, entry="run", **options):
    answer = language.answer(program, entry, steps=5_000, **options)
    return answer.output + answer.error.kind if answer.error else answer.outline


@settings(max_examples=200)
@given(CLOSED_EXPRESSIONS)
def test_the_engines_agree(program):
    with suppress(reference.LimitExceeded):
        assert outcome(ELC, program, engine="named") == outcome(ELC, program, engine="nameless")


@pytest.mark.parametrize("name", STATEFUL)
@settings(max_examples=40)
@given(data=st.data())
def test_the_engines_agree_on_effects(name, data):
    language = reference.language_named(name + "+print+exceptions")
    body = data.draw(programs(["0", "3", "a", "b", "f", "x"], SHARED + EFFECTS + STATEFUL[name]))
    program = f"let a = 2 in let b = a in letrec f(a) = a in try {body} catch (e) e"
    with suppress(reference.LimitExceeded):
        assert outcome(language, program, engine="named") == outcome(language, program, engine="nameless")


def accepted_mixes(count):
    """Bases and features drawn by a fixed seed, of which those that are refused are passed over."""
    random, found = Random(5), []
    bases = ["let", "proc", "letrec", "elc", "explicit-refs", "implicit-refs", "mutable-pairs"]
    features = [name for name, _ in reference.describe_features()]
    while len(found) < count:
        name = "+".join([bases[len(found) % len(bases)], *random.sample(features, random.randint(2, 6))])
        with suppress(reference.UnknownLanguage):
            found.append(reference.language_named(name).name)
    return found


@pytest.mark.parametrize("name", accepted_mixes(7))
def test_any_accepted_mix_generates_and_shrinks(name):
    language = reference.language_named(name)
    drawn = language.generate(1, 10) + list(language.sampler(1).drawn(10))
    assert len(drawn) == 20
    for program in drawn:
        assert len({outcome(language, program, engine=engine) for engine in language.engines}) == 1
    shrunk = language.smaller(sorted(drawn, key=len)[14])
    assert shrunk and all(map(language.parse, shrunk[:: 1 + len(shrunk) // 60]))


def test_shrinking_leaves_a_name_to_assign_to():
    language = reference.language_named("implicit-refs")
    assert all(map(language.parse, language.smaller("let a = 1 in begin set a = a; a end")))


def test_every_entry_of_a_language_with_cond_generates():
    language = reference.language_named("proc+cond+lists")
    assert [len(language.generate(1, 10, entry)) for entry in language.entries] == [10] * 4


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
