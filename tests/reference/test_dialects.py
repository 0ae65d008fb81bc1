import re
import shutil
import subprocess

import pytest

import reference
from reference import Dialect, language_named

RICH = "elc+minus+arithmetic+comparisons+lists+cond+let*"
COURSE = Dialect(
    environment=(("x", 1), ("y", 2), ("yes", True)),
    rename=(
        ("/", "quotient"),
        ("emptylist", "nil"),
        ("proc", "f"),
        ("equal?", "="),
        ("car", "cdr"),
        ("cdr", "car!"),
    ),
    without=("list", "true", "false", "negative-numbers"),
)
DIALECTS = [
    (RICH + "+commas", COURSE),
    (
        RICH + "+s-expressions",
        Dialect((("k", 3),), (("lambda", "λ"), ("-", "sub"), ("'()", "null")), ("#t",)),
    ),
    (
        "letrec+lists",
        Dialect((), (("in", "within"), ("=", ":="), ("proc", "\\"), ("-", "diff")), ("emptylist",)),
    ),
    (
        "mutable-pairs+by-need+exceptions",
        Dialect(rename=(("set", "set!"), ("raise", "throw")), without=("letrec",)),
    ),
    *(
        ("elc+arithmetic+comparisons", Dialect(without=(word,)))
        for word in ("-", "let", "if", "proc", "zero?")
    ),
]


def outcome(language, program):
    answer = language.answer(program)
    return f"!{answer.error.kind}" if answer.error else answer.value


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("quotient(-(0, 7), y)", -3),
        ("if yes then x else y", 1),
        ("(f (a, b) =(a, b) 2 y)", True),
        ("let a = =(1, 2) in cons(a, nil)", [False]),
        ("cons(cdr(cons(1, nil)), car!(cons(2, nil)))", [1]),
        ("let list = 1 true = 2 emptylist = 3 proc = 4 in -(true, emptylist)", -1),
        ("let nil = 1 in 2", "!syntax"),
        ("/(4, 2)", "!syntax"),
        ("-1", "!syntax"),
        ("true", "!unbound"),
    ],
)
def test_a_dialect_changes_how_a_language_is_written(program, expected):
    assert outcome(language_named(*DIALECTS[0]), program) == expected


def test_each_name_of_the_initial_environment_is_a_rib():
    assert (
        language_named(*DIALECTS[0]).answer("quotient(y, x)", "translate").value
        == "quotient(%lexvar 1 0, %lexvar 0 0)"
    )


def test_true_and_1_are_different_initial_values():
    values = [outcome(language_named("let", Dialect((("a", value),))), "a") for value in (1, True)]
    assert list(map(type, values)) == [int, bool]


def test_messages_derivations_and_explanations_use_the_dialect():
    language = language_named(*DIALECTS[0])
    assert language.answer("car!(nil)").error.message == "the empty list has no car!"
    assert "this dialect writes / as quotient" in language.answer("/(4, 2)").error.message
    judgment = language.derivation("cons(f (a) x, nil)")
    assert [(line.text, line.rule) for line in judgment.premises] == [
        ("[x=1] ⊢ f (a) x ⇓ f(a)[x=1]", "f"),
        ("[] ⊢ nil ⇓ ()", "nil"),
    ]
    assert {"nil", "f"} <= language.answer("cons(f (a) x, nil)").rules <= language.rules()
    bind = language_named("elc", Dialect(rename=(("let", "bind"),)))
    assert {mistake.id: mistake.explanation for mistake in bind.mistakes()}["sequential-let"].startswith(
        "In your bind,"
    )


def test_a_mistake_that_can_no_longer_show_is_out_of_scope():
    mistakes = {mistake.id for mistake in language_named(*DIALECTS[0]).mistakes()}
    assert "reversed-list" not in mistakes
    assert "floor-division" in mistakes  # -(0, 7) is still negative


@pytest.mark.parametrize(("name", "dialect"), DIALECTS)
def test_a_dialect_generates_and_shrinks_and_agrees_with_its_plain_language(name, dialect):
    language = language_named(name, dialect)
    plain = language_named(name.replace("+s-expressions", ""), Dialect(dialect.environment))
    programs = language.generate(3, 60)
    assert len(set(programs)) == 60
    shrunk = [smaller for program in programs[-3:] for smaller in language.smaller(program)]
    assert shrunk
    for program in (*programs, *language.probes(), *shrunk[::4]):
        tree = language.parse(program)
        assert language.parse(language.unparse(tree, width=30)) == tree
        if program not in shrunk:
            assert language.answer(program).looks_like(plain.answer(plain.unparse(tree))), program
        words = set(re.split(r"[\s(),]+", program))
        assert not words & (
            set(dialect.without) - {"proc"} | {old for old, _ in dialect.rename} - language.keywords
        )


@pytest.mark.parametrize(
    ("name", "dialect", "key", "word", "cure"),
    [
        ("elc+arithmetic", Dialect(rename=(("/", "-"),)), "rename", "/", "both be written '-'"),
        ("elc", Dialect(rename=(("if", "k"), ("let", "k"))), "rename", "if", "both be written 'k'"),
        ("elc", Dialect(rename=(("lett", "bind"),)), "rename", "lett", "Did you mean 'let'"),
        ("elc", Dialect(rename=(("let", "a"), ("let", "b"))), "rename", "let", "only one thing"),
        ("elc", Dialect(rename=(("let", "a"),), without=("let",)), "rename", "let", "only one thing"),
        *(
            ("elc", Dialect(rename=(("if", new),)), "rename", "if", "Choose one word")
            for new in ("", "a b", "1+", "%", "(")
        ),
        ("elc+s-expressions", Dialect(rename=(("proc", "fn"),)), "rename", "proc", "lambda"),
        ("elc", Dialect(without=("then",)), "without", "then", "Name 'if'"),
        ("elc", Dialect(without=("list",)), "without", "list", "negative-numbers"),
        ("elc", Dialect((("let", 1),)), "environment", "let", "keyword"),
        ("elc", Dialect((("a b", 1),)), "environment", "a b", "no name"),
        ("elc", Dialect((("a", 1), ("a", 2))), "environment", "a", "twice"),
        ("elc", Dialect((("a", 1.5),)), "environment", "a", "whole number"),
        ("while", Dialect(without=("while",)), "without", "", "no dialects"),
    ],
)
def test_a_dialect_that_does_not_fit_is_refused_with_its_place_and_the_cure(name, dialect, key, word, cure):
    with pytest.raises(reference.DialectError, match=cure) as caught:
        language_named(name, dialect)
    assert (caught.value.key, caught.value.word) == (key, word)


def test_a_dialect_is_narrowed_to_smaller_languages_and_joined_again():
    whole = language_named("elc+arithmetic+lists", Dialect((("a", 1),), (("/", "div"),), ("list",)))
    arithmetic, lists = whole.narrowed("elc+arithmetic"), whole.narrowed("elc+lists")
    assert arithmetic.dialect == Dialect((("a", 1),), (("/", "div"),))
    assert arithmetic.joined(lists).dialect == whole.dialect
    assert whole.joined(language_named("elc", Dialect(()))) is None


def test_nearby_dialects_bear_on_the_program():
    nearby = list(language_named("let+arithmetic+lists").nearby_dialects("/(x, -1)"))
    assert Dialect((("x", 1), ("y", 2), ("z", 3))) in nearby
    assert Dialect(rename=(("/", "quotient"),)) in nearby
    assert [dialect.without for dialect in nearby if dialect.without] == [("/",), ("negative-numbers",)]
    assert {old for dialect in nearby for old, _ in dialect.rename} == {"/"}
    assert list(language_named("let").nearby_dialects("3")) == []


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("(let* ([a 1] [b (- a)]) (list a b '[])) ; [", [1, -1, []]),
        ("(letrec ((up! (lambda (n) (cond [(= n 0) 0] [#t (+ 2 (up! (- n 1)))])))) (up! +3))", 6),
        ("(let ((1st 1) (a+b 2) (in 3) (true 4)) (- 1st true))", -3),
        *(
            (text, "!syntax")
            for text in ("(let ([a 1)] a)", "1.5", "1/2", "(- 1 2 3)", "#true", "'(1)", "(1))")
        ),
        *((f"(let (({name} 1)) 2)", "!syntax") for name in (".", "quote", "+i", "1e3", "lambda")),
    ],
)
def test_s_expressions(program, expected):
    assert outcome(language_named(RICH + "+s-expressions"), program) == expected


EVALUATE_EACH_LINE = """
(define namespace (make-base-namespace))
(for ([line (in-lines)])
  (with-handlers ([exn:fail? (lambda (e) (displayln "error"))])
    (writeln (eval (read (open-input-string line)) namespace))))
"""


@pytest.mark.skipif(not shutil.which("racket"), reason="needs racket")
def test_racket_agrees_on_generated_s_expressions():
    language = language_named(RICH + "+s-expressions")
    programs = language.generate(1, 400)
    command = ["racket", "-I", "racket/base", "-e", EVALUATE_EACH_LINE]
    done = subprocess.run(
        command, input="\n".join(programs), capture_output=True, encoding="utf-8", check=True
    )
    ours = [
        "error" if answer.error else language.show(answer.value) for answer in map(language.answer, programs)
    ]
    theirs = re.sub("#<procedure.*?>", "<proc>", done.stdout).splitlines()
    assert len(programs) == 400
    assert list(zip(programs, theirs, strict=True)) == list(zip(programs, ours, strict=True))
