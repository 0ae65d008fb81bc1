"""The languages with effects: a store, ways of passing operands, print, exceptions; and dynamic scope."""

import pytest

import reference

COUNT = "let n = 0 in let tick = proc (d) begin set n = -(n, -1); n end in "
PASSING = {  # by value, by reference, by name, by need
    "let a = 1 in begin (proc (b) set b = 2 a); a end": (1, 2, 2, 2),
    "let a = 1 in begin (proc (b) set b = 2 -(a, 0)); a end": (1, 1, 1, 1),
    "let a = 1 in let b = a in begin set b = 2; a end": (1, 1, 1, 1),
    COUNT + "begin (proc (b) -(b, b) (tick 0)); n end": (1, 1, 2, 1),
    COUNT + "begin (proc (b) begin set b = 5; b end (tick 0)); n end": (1, 1, 0, 0),
    COUNT + "begin (proc (b) (proc (c) 0 b) (tick 0)); n end": (1, 1, 0, 0),
    "let a = 1 in (proc (b) let a = 7 in b -(a, 0))": (1, 1, 1, 1),
    "let a = 1 in (proc (b) begin set a = 2; b end -(a, 0))": (1, 1, 2, 2),
    "(proc (b) 0 nowhere)": ("!unbound",) * 4,
    "(proc (b) 0 (1 2))": ("!type", "!type", 0, 0),
}
TABLES = {
    "explicit-refs": {
        "let r = newref(x) in let s = r in begin setref(s, 3); -(deref(r), x) end": -7,
        "let r = newref(1) in -(begin setref(r, 5); 0 end, deref(r))": -5,
        "setref(newref(0), 1)": 23,
        "letrec in 4": 4,
        "deref(3)": "!type",
        "begin end": "!syntax",
        "let set = 2 in set": 2,
    },
    "implicit-refs+lists+let*+unpack+many": {
        "begin set x = 1; x end": 1,
        "x": 10,
        "let* a = 1 b = a in begin set a = 2; list(a, b) end": [2, 1],
        "unpack a b = list(1, 2) in begin set b = a; b end": 1,
        "letrec f() = 1 in begin set f = proc () 2; (f) end": 2,
        "set x = 0": 27,
        "set nowhere = (1 2)": "!unbound",
    },
    "mutable-pairs": {
        "let p = newpair(1, 2) in let q = p in begin setleft q = 9; -(left(p), right(p)) end": 7,
        "let p = newpair(1, 2) in -(setleft p = 0, setright p = 0)": -1,
        "setright 1 = 2": "!type",
    },
    **{
        "implicit-refs" + feature: {program: outcomes[index] for program, outcomes in PASSING.items()}
        for index, feature in enumerate(["", "+by-reference", "+by-name", "+by-need"])
    },
    "implicit-refs+exceptions": {
        "let a = 1 in try let a = 2 in -(raise 5, 100) catch (e) -(e, a)": 4,
        "try try raise 1 catch (e) raise -(e, 3) catch (e) e": -2,
        "try begin set x = 0; raise 1 end catch (e) x": 0,
        "try raise 1 catch (e) begin set e = 2; e end": 2,
        "(try proc (a) raise a catch (e) 0 1)": "!uncaught",
        "try (1 2) catch (e) 0": "!type",
    },
    "let+many": {"let x = 1 y = x in -(y, x)": 9, "let true = 1 in true": 1},
    "letrec+many+commas": {"letrec f(a, b) = (g) g() = v in (f 1 2)": 5},
    "letrec+dynamic-scope": {
        "let a = 1 in let f = proc (b) a in let a = 2 in (f 0)": 2,
        "letrec f(b) = a in (proc (a) (f 0) 3)": 3,
        "((proc (a) proc (b) a 1) 2)": "!unbound",
        "let f = proc (n) if zero?(n) then 7 else (f -(n, 1)) in (f 5000)": 7,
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
    answer = reference.language_named(name).answer(program, engine=engine)
    value = f"!{answer.error.kind}" if answer.error else answer.value
    assert (value, type(value)) == (outcome, type(outcome))


@pytest.mark.parametrize(
    ("name", "program", "points"),
    [
        ("explicit-refs", "-(setref(newref(0), 1), 1)", {"assignment-value"}),
        ("implicit-refs+lists", "list(set x = 1)", {"assignment-value"}),
        ("implicit-refs", "if set x = 1 then 2 else 3", {"assignment-value"}),
        ("implicit-refs", "let d = (proc (a) set x = a 1) in x", set()),
        ("explicit-refs+lists", "list(newref(0))", {"mutable-result"}),
        ("mutable-pairs", "newpair(1, 2)", {"mutable-result"}),
        (
            "implicit-refs+by-reference",
            "letrec f(a) = 0 in let d = (proc (g) set g = 1 f) in 2",
            {"assigned-letrec-name"},
        ),
        ("implicit-refs", "if zero?(1) then set a = 1 else 2", {"dead-unbound"}),
        ("implicit-refs+by-name", "(proc (a) 0 -(b, 1))", {"dead-unbound"}),
        ("let+exceptions", "try -(zero?(0), raise 1) catch (e) 2", {"early-check"}),
        ("elc+exceptions", "try (proc () 1 raise 2) catch (e) 3", {"early-check"}),
        ("let+print", "-(zero?(0), print(1))", {"early-check"}),
        ("let+print", "-(print(1), a)", {"dead-unbound"}),
        ("proc+print", "print(proc (a) a)", {"printed-value"}),
        ("proc+dynamic-scope", "let f = proc (b) a in 1", set()),
        ("elc+s-expressions", "(if 0 1 2)", {"non-boolean-test"}),
        ("elc+s-expressions+cond", "(cond (#f 1))", {"no-true-test"}),
    ],
)
def test_the_reference_knows_when_it_took_a_side(name, program, points):
    assert reference.language_named(name).answer(program).contested == points
    assert points <= reference.CONTESTED_POINTS.keys()


def test_a_mutable_result_is_shown_as_such():
    cell, pair = (
        reference.evaluate("newref(1)", "explicit-refs"),
        reference.evaluate("newpair(1, 2)", "mutable-pairs"),
    )
    assert (type(cell), str(cell)) == (reference.Reference, "<reference>")
    assert (type(pair), str(pair)) == (reference.MutablePair, "<mutable pair>")


@pytest.mark.parametrize("engine", ["named", "nameless"])
def test_what_is_printed_is_kept_up_to_an_error(engine):
    language = reference.language_named("elc+lists+print")
    answer = language.answer("list(print(print(-7)), print(false), print(list(1)), car(1))", engine=engine)
    assert (answer.output, answer.error.kind) == ("-7\n1\nfalse\n(1)\n", "type")
    assert language.prints and not reference.language_named("elc").prints


def test_a_mistaken_interpreter_prints_too():
    language = reference.language_named("let+print")
    [backwards] = [mistake for mistake in language.mistakes() if mistake.id == "right-to-left"]
    assert language.answer("-(print(1), print(2))", variants=backwards.variants).output == "2\n1\n"


def test_endless_printing_is_cut_off():
    with pytest.raises(reference.LimitExceeded, match="printed more than"):
        reference.evaluate(f"letrec f(n) = (f print({'9' * 1000})) in (f 0)", "letrec+print")


def test_a_raise_unwinds_a_deep_recursion():
    program = "letrec f(n) = if zero?(n) then raise 3 else -((f -(n, 1)), 1) in try (f 20000) catch (e) e"
    assert reference.evaluate(program, "letrec+exceptions") == 3


@pytest.mark.parametrize(
    ("name", "program", "nameless"),
    [
        ("implicit-refs", "let a = 1 in set v = a", "%let 1 in set %lexvar 2 0 = %lexvar 0 0"),
        ("elc+exceptions", "try raise 1 catch (e) e", "%try raise 1 catch %lexvar 0 0"),
        ("elc+s-expressions", "(let ((a 1)) (lambda (b) a))", "(%let (1) (%nameless-proc (%lexvar 1 0)))"),
    ],
)
def test_translation(name, program, nameless):
    assert reference.translate(program, name) == nameless


@pytest.mark.parametrize(
    ("name", "cure"),
    [
        ("explicit-refs+by-name", "Add it to implicit-refs"),
        ("implicit-refs+by-name+by-need", "Keep one"),
        ("let+dynamic-scope", "Add it to proc"),
        ("letrec+s-expressions", "Make elc the base"),
        ("elc+s-expressions+unpack", "goes only with"),
        ("elc+store", "Unknown feature"),
    ],
)
def test_a_mix_that_makes_no_sense_is_refused_with_the_cure(name, cure):
    with pytest.raises(reference.UnknownLanguage, match=cure):
        reference.language_named(name)


@pytest.mark.parametrize(
    ("one", "other", "both"),
    [
        ("implicit-refs+by-need", "mutable-pairs", "mutable-pairs+by-need"),
        ("letrec+many", "elc+lists", "elc+lists"),
        ("explicit-refs", "let+print", "explicit-refs+print"),
        ("implicit-refs+by-need", "implicit-refs+by-name", None),
        ("explicit-refs", "implicit-refs", None),
        ("elc", "implicit-refs", None),
    ],
)
def test_languages_join_if_one_interpreter_can_be_both(one, other, both):
    joined = reference.language_named(one).joined(reference.language_named(other))
    assert (joined and joined.name) == both


def test_a_feature_that_changes_meanings_is_not_taken_for_one_that_adds_forms():
    by_value, by_reference = map(reference.language_named, ["implicit-refs", "implicit-refs+by-reference"])
    assert not by_reference.means_the_same(next(iter(PASSING)), "run", by_value)


def test_under_dynamic_scope_the_known_mistake_is_static_scope():
    language = reference.language_named("proc+dynamic-scope")
    mistakes = {mistake.id for mistake in language.mistakes()}
    assert "static-scope" in mistakes and not mistakes & {"dynamic-scope", "empty-closure"}
    assert (language.engines, language.entries) == (("named",), ("run",))
