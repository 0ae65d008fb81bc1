"""How many automatic mutants of the model solutions do 200 generated programs catch? Lists the survivors.

The mutants owe nothing to the catalogue of known mistakes. They run in this process, without a sandbox.
"""

import ast
import gc
import importlib
import signal
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import reference

_EXERCISES = Path(__file__).parents[1] / "exercises"
_SEEDS = (1, 2, 3)
_VERDICTS = _CAUGHT, _OTHER_ERROR, _SURVIVED = "caught", "another error", "survived"
Suite = list[tuple[str, str, tuple[object, str]]]
_PASSING = ("reference", "name", "need")
# For each exercise, the functions of its solution, each with a language and the question that it answers.
SUBJECTS: Mapping[str, Mapping[str, tuple[str, str]]] = {
    **{name: {"run": (name, "run")} for name in ("let", "elc", "while", "setters", "mini-racket")},
    "extensions": {"run": ("elc+minus+arithmetic+comparisons+lists+cond+let*", "run")},
    "small-step": {"steps": ("mini-racket", "steps")},
    "references": {"run": ("explicit-refs", "run")},
    "assignment": {"run": ("mutable-pairs", "run")},
    "parameter-passing": {
        "run": ("implicit-refs", "run"),
        **{f"run_by_{way}": (f"implicit-refs+by-{way}", "run") for way in _PASSING},
    },
}

_OPERATORS: Mapping[type, tuple[type, ...]] = {
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.Mult: (ast.Add,),
    ast.FloorDiv: (ast.Div, ast.Mod),
    ast.Eq: (ast.NotEq, ast.LtE, ast.GtE),
    ast.NotEq: (ast.Eq, ast.Lt, ast.Gt),
    ast.Lt: (ast.LtE, ast.Gt),
    ast.Gt: (ast.GtE, ast.Lt),
    ast.LtE: (ast.Lt,),
    ast.GtE: (ast.Gt,),
    ast.Is: (ast.IsNot, ast.Eq),
    ast.IsNot: (ast.Is, ast.NotEq),
    ast.And: (ast.Or,),
    ast.Or: (ast.And,),
}
_ATTRIBUTES = {
    "gt": "ge",
    "ge": "gt",
    "lt": "le",
    "le": "lt",
    "eq": "is_",
    "add": "sub",
    "mul": "add",
    "sub": "add",
}


def _changes(node: ast.AST, names: list[str]) -> Iterator[ast.AST]:
    """Yield what could stand in the node's place. `names` are the variables of the function around it."""

    def but(**changed: object) -> ast.AST:
        return type(node)(**{**dict(ast.iter_fields(node)), **changed})

    match node:
        case ast.BinOp(left, op, right):
            yield from (but(op=other()) for other in _OPERATORS.get(type(op), ()))
            yield but(left=right, right=left)
        case ast.BoolOp(op, values):
            yield from (but(op=_OPERATORS[type(op)][0]()), *values)
        case ast.Compare(_, [op]):
            yield from (but(ops=[other()]) for other in _OPERATORS.get(type(op), ()))
        case ast.UnaryOp(_, operand):
            yield operand
        case ast.Constant(bool(truth)):
            yield ast.Constant(not truth)
        case ast.Constant(int(number)):
            yield from (ast.Constant(number + 1), ast.Constant(number - 1))
        case ast.If() | ast.IfExp():
            yield from (but(test=ast.Constant(truth)) for truth in (True, False))
        case ast.Call(_, [only]):
            yield only
        case ast.Call(_, [first, second, *rest]):
            yield but(args=[second, first, *rest])
        case ast.For(_, items):
            yield but(iter=ast.parse(f"list({ast.unparse(items)})[::-1]", mode="eval").body)
            yield but(iter=ast.parse(f"list({ast.unparse(items)})[:2]", mode="eval").body)
        case ast.Attribute(_, name) if name in _ATTRIBUTES:
            yield but(attr=_ATTRIBUTES[name])
        case ast.Name(name, ast.Load()) if name in names:
            yield from (but(id=other) for other in names if other != name)
        case ast.Assign() | ast.AugAssign() | ast.Expr(ast.Call()):
            yield ast.Pass()


def _sites(node: ast.AST, names: list[str]) -> Iterator[tuple[ast.AST, list[str]]]:
    """Yield the nodes to change, with the names in scope. Messages, types and the demo are left alone."""
    if isinstance(node, ast.Raise | ast.arguments) or (
        isinstance(node, ast.If) and "__name__" in ast.dump(node.test)
    ):
        return
    if isinstance(node, ast.FunctionDef):
        names = [argument.arg for argument in node.args.args if argument.arg != "self"]
    if isinstance(node, ast.match_case):
        names = names + [
            part.name for part in ast.walk(node.pattern) if isinstance(part, ast.MatchAs) and part.name
        ]
    if names or isinstance(node, ast.Attribute):
        yield node, names
    for field, held in ast.iter_fields(node):
        if field not in ("returns", "annotation", "decorator_list", "pattern"):
            for child in held if isinstance(held, list) else [held]:
                if isinstance(child, ast.AST):
                    yield from _sites(child, names)
                    if isinstance(child, ast.Assign) and isinstance(child.targets[0], ast.Name) and names:
                        names = list(dict.fromkeys([*names, child.targets[0].id]))


def mutants_of(source: str) -> Iterator[tuple[str, CodeType]]:
    tree = ast.parse(source)
    slots: dict[ast.AST, tuple[Any, Any]] = {}
    for parent in ast.walk(tree):
        for field, held in ast.iter_fields(parent):
            found = enumerate(held) if isinstance(held, list) else [(field, held)]
            holder = held if isinstance(held, list) else vars(parent)
            slots |= {child: (holder, key) for key, child in found if isinstance(child, ast.AST)}
    for site, names in list(_sites(tree, [])):
        holder, key = slots[site]
        for change in _changes(site, names):
            holder[key] = ast.fix_missing_locations(ast.copy_location(change, site))
            before, after = (ast.unparse(each).split("\n")[0] for each in (site, change))
            yield f"line {vars(site)['lineno']}: `{before}` to `{after}`", compile(tree, "interp.py", "exec")
        holder[key] = site


class _Endless(BaseException):
    pass


def _stop(*_: object) -> None:
    raise _Endless


def _seen(value: Any) -> Any:
    """Return what a grader sees of a value: all procedures look alike."""
    if callable(value) or type(value).__name__ == "Closure":
        return "procedure"
    if is_dataclass(value):
        return type(value).__name__, [_seen(getattr(value, field.name)) for field in fields(value)]
    return {name: _seen(held) for name, held in value.items()} if isinstance(value, dict) else repr(value)


def _outcome(run: Callable[[str], object], program: str, seconds: float = 0.2) -> tuple[object, str]:
    """Return what the program gives, and the kind of its error, which only `strict_errors` grades."""
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        try:
            return _seen(run(program)), ""
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except (_Endless, RecursionError):
        return "endless", ""
    except Exception as error:
        return "error", getattr(error, "kind", type(error).__name__)


def _suite(solution: ModuleType, exercise: str, seed: int) -> Suite:
    suite = []
    for function, (name, entry) in SUBJECTS[exercise].items():
        language = reference.language_named(name)
        for program in language.generate(seed, 200, entry):
            outcome, error = (
                _outcome(getattr(solution, function), program, 30),
                language.answer(program, entry).error,
            )
            if outcome[1] != (error.kind if error else ""):
                raise SystemExit(f"The solution of {exercise} and the reference disagree on {program}")
            suite.append((function, program, outcome))
    return suite


def _verdict(mutant: ModuleType, suite: Suite) -> str:
    verdict = _SURVIVED
    for function, program, right in suite:
        outcome = _outcome(getattr(mutant, function), program)
        if outcome[0] != right[0]:
            return _CAUGHT
        if outcome != right:
            verdict = _OTHER_ERROR
    return verdict


def _loaded(code: str | CodeType) -> ModuleType:
    module = sys.modules["interp"] = ModuleType("interp")
    exec(code, vars(module))
    return module


def verdicts_on(exercise: str) -> list[tuple[str, list[str]]]:
    """Return each mutant of the exercise's solution, with its verdict on each seed."""
    starter = _EXERCISES / exercise / "starter"
    for path in starter.glob("*.py"):
        sys.modules.pop(path.stem, None)
    sys.path.insert(0, str(starter))
    syntax: Any = importlib.import_module("syntax")
    syntax.parse = cache(syntax.parse)
    source = (_EXERCISES / exercise / "solution/interp.py").read_text(encoding="utf-8")
    suites = [_suite(_loaded(source), exercise, seed) for seed in _SEEDS]
    gc.freeze()  # A long collection would be taken for an endless loop.
    mutants = ((description, _loaded(code)) for description, code in mutants_of(source))
    verdicts = [
        (description, [_verdict(mutant, suite) for suite in suites]) for description, mutant in mutants
    ]
    sys.path.remove(str(starter))
    return verdicts


def measure(folder: Path, exercises: tuple[str, ...] = tuple(SUBJECTS)) -> Iterator[str]:
    signal.signal(signal.SIGVTALRM, _stop)
    sys.dont_write_bytecode = True
    survivors = []
    yield "| Solution | Mutants | Caught | Only by the kind of error | Survive some seed |"
    yield "|---|--:|--:|--:|--:|"
    for exercise in exercises:
        verdicts = verdicts_on(exercise)
        worst = Counter(max(seeds, key=_VERDICTS.index) for _, seeds in verdicts)
        yield f"| `{exercise}` | {len(verdicts)} | {' | '.join(str(worst[each]) for each in _VERDICTS)} |"
        survivors += [
            f"- `{exercise}`, {what}: {', '.join(seeds)}"
            for what, seeds in verdicts
            if _SURVIVED in seeds or len(set(seeds)) > 1
        ]
    yield from ("", *survivors)


if __name__ == "__main__":
    print(*measure(Path(), tuple(sys.argv[1:] or SUBJECTS)), sep="\n")
