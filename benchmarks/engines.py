"""The reference's two engines, beside the model student interpreter."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import reference
from benchmarks.floor import load
from benchmarks.planting import model
from benchmarks.speed import seconds

_PROGRAMS = {
    "Fibonacci of 20": (
        "letrec fib(n) = if zero?(n) then 0 else if zero?(-(n, 1)) then 1"
        " else -((fib -(n, 1)), -(0, (fib -(n, 2)))) in (fib 20)"
    ),
    "20,000 tail calls": "letrec loop(n) = if zero?(n) then 0 else (loop -(n, 1)) in (loop 20000)",
    "10,000 lookups 30 scopes out": (
        "let a = 1 in "
        + "let b = 2 in " * 30
        + "letrec f(n) = if zero?(n) then 0 else (f -(n, a)) in (f 10000)"
    ),
}


def measure(folder: Path) -> Iterator[str]:
    student = load(model("elc").write(folder))
    yield "| Program | named | nameless | model student |\n|---|--:|--:|--:|"
    for name, program in _PROGRAMS.items():
        runs = [
            *(partial(reference.evaluate, program, "elc", engine) for engine in ("named", "nameless")),
            partial(student, program),
        ]
        if len({run() for run in runs}) != 1:
            raise SystemExit(f"{name}: the answers differ")
        yield f"| {name} | {' | '.join(f'{1000 * seconds(run, 5):.0f} ms' for run in runs)} |"
