"""Learn how a language says the few things that a test needs: print this, declare that, call a function."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import islice, product

from msgspec.structs import replace

from grader.oracle.solution.inference.probing import UNUSED_NAME, Prober
from grader.oracle.solution.syntax.scripts import Assign, Bind, Define, Idioms, Show, Step
from grader.oracle.solution.syntax.trees import (
    BLOCK,
    EXPRESSION,
    NAME,
    NUMBER,
    STATEMENT,
    Form,
    Inapplicable,
    Node,
    Syntax,
    atom,
    filled,
)

_FIRST, _SECOND = atom(NUMBER, "731"), atom(NUMBER, "842")
_X, _F = UNUSED_NAME, UNUSED_NAME + "f"
_MOST_TRIES = 40


def infer_idioms(syntax: Syntax, wholes: Iterable[Form], prober: Prober) -> Idioms:
    """Try each form of the right shape as each idiom, and keep the first that behaves like it."""
    simple = [form for form in wholes if form.holes in ([BLOCK], [EXPRESSION])]
    idioms = Idioms(whole=min(simple, key=lambda form: len(form.parts), default=None))

    def shaped(kinds: Sequence[str], *holes: list[str]) -> list[Form]:
        return [form for kind in kinds for form in syntax.forms if form.kind == kind and form.holes in holes]

    def adopt(trials: Iterable[Idioms], script: Callable[[Idioms], list[Step]], *wanted: str) -> None:
        """Take the first trial by which the script's answer has all that is wanted in it."""
        nonlocal idioms
        for trial in islice(trials, _MOST_TRIES):
            with suppress(Inapplicable):
                answer = prober.answer(syntax.unparse(trial.program(script(trial)))) or ""
                if all(each in answer for each in wanted):
                    idioms = trial
                    return

    def each_as(idiom: str, forms: Iterable[Form]) -> list[Idioms]:
        return [replace(idioms, **{idiom: form}) for form in forms]

    expressions, statements = [EXPRESSION], [STATEMENT]
    wordless = (form for form in shaped(statements, [EXPRESSION]) if set(form.fixed) <= {";", "."})
    idioms = replace(idioms, discard=next(wordless, None))
    phrases = statements + expressions if idioms.discard else statements
    x = atom(NAME, _X)

    printers = (replace(idioms, show=form, prints=True) for form in shaped(phrases, [EXPRESSION]))
    adopt(printers, lambda _: [Show(_FIRST), Show(_SECOND)], "731", "842")
    if not idioms.show:
        adopt(each_as("show", shaped(statements, [EXPRESSION])), lambda _: [Show(_FIRST)], "731")

    if not idioms.show:
        stores = (
            replace(idioms, declare=form, shows_variables=True)
            for form in shaped(phrases, [NAME, EXPRESSION])
        )
        adopt(stores, lambda _: [Show(_FIRST)], "731")

    binary = [form for form in shaped(expressions, [EXPRESSION, EXPRESSION]) if "/" not in form.parts]
    adopt(each_as("pair", binary), lambda it: [Show(filled(it.pair, _FIRST, _SECOND))], "731", "842")
    for result in ("1573", "-111"):
        if not idioms.combine:
            adopt(each_as("combine", binary), lambda it: [Show(filled(it.combine, _FIRST, _SECOND))], result)

    binding = shaped(phrases, [NAME, EXPRESSION])
    adopt(each_as("declare", binding), lambda _: [Bind(_X, _FIRST), Show(x)], "731")
    lets = shaped(expressions, [NAME, EXPRESSION, EXPRESSION], [NAME, EXPRESSION, BLOCK])
    adopt(each_as("let", lets), lambda it: [Show(it.expression([Bind(_X, _FIRST)], x))], "731")
    adopt(
        each_as("sequence", shaped(expressions, [BLOCK])),
        lambda it: [Show(it.after([it.discarded(_FIRST)], _SECOND))],
        "842",
    )
    setters = shaped(statements + expressions, [NAME, EXPRESSION], [EXPRESSION, EXPRESSION])
    setters.sort(key=lambda form: (form == idioms.declare, NAME not in form.holes))
    adopt(each_as("assign", setters), lambda _: [Bind(_X, _FIRST), Assign(_X, _SECOND), Show(x)], "842")

    calls = [
        form
        for form in shaped(expressions, [EXPRESSION, EXPRESSION], [NAME, EXPRESSION])
        if set(form.fixed) <= {"(", ")", "{", "}", "call", "app", "@"}
    ]
    results: list[Form | None] = [
        *sorted(shaped(statements, [EXPRESSION]), key=lambda form: form == idioms.show)
    ]
    for idiom, makers in (
        ("procedure", shaped(expressions, [NAME, BLOCK]) + shaped(expressions, [NAME, EXPRESSION])),
        ("function", shaped(phrases, [NAME, NAME, BLOCK]) + shaped(phrases, [NAME, NAME, EXPRESSION])),
    ):
        trials = (
            replace(
                idioms, **{idiom: maker}, call=call, result=result if BLOCK in maker.holes else idioms.result
            )
            for maker, call in product(makers, calls)
            for result in (results if BLOCK in maker.holes else [None])
        )
        adopt(
            trials,
            lambda it: [Define(_F, _X, [], x), Show(_doubled(it, it.calling(_F, _FIRST)))],
            "1462" if _adds(idioms) else "731",
        )
    return idioms


def _adds(idioms: Idioms) -> bool:
    return idioms.combine is not None and "+" in idioms.combine.parts


def _doubled(idioms: Idioms, value: Node) -> Node:
    """Return a use of the value that a function which only prints it would fail."""
    return filled(idioms.combine, value, value) if _adds(idioms) else value
