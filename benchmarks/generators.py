"""On how many seeds of 100 do 200 generated programs catch every form of every mistake?"""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import reference

EVERYTHING = "elc+minus+arithmetic+comparisons+lists+cond+let*+unpack"
SUBJECTS = (
    *((name, "run") for name in ("let", "proc", "letrec", "elc")),
    (EVERYTHING, "run"),
    *((name, "run") for name in ("explicit-refs", "implicit-refs", "mutable-pairs")),
    *((f"implicit-refs+{passing}", "run") for passing in ("by-reference", "by-name", "by-need")),
    *(
        (name, "run")
        for name in ("letrec+exceptions", "elc+print", "letrec+dynamic-scope", "elc+s-expressions")
    ),
    ("elc+cond", "translate"),
    ("elc+lists", "captured"),
    *((name, "run") for name in ("while", "setters", "mini-racket")),
    ("mini-racket", "steps"),
)


def forms_missed(name: str, entry: str, seed: int) -> tuple[int, int]:
    """By the programs of `generate`, and by the purely random ones that it starts from."""
    language = reference.language_named(name)
    variants = [variant for mistake in language.mistakes(entry) for variant in mistake.variants]
    sampler = language.sampler(seed, entry)

    def missed_by(programs: list[str]) -> int:
        answers = [(program, language.answer(program, entry)) for program in programs]
        return sum(not any(sampler.catches(*each, variant) for each in answers) for variant in variants)

    return missed_by(language.generate(seed, 200, entry)), missed_by(list(sampler.drawn(200)))


def measure(folder: Path) -> Iterator[str]:
    yield "| Language | Mistakes | Forms | Seeds that catch all | Forms caught by chance alone |"
    yield "|---|--:|--:|--:|--:|"
    with ProcessPoolExecutor() as processes:
        for name, entry in SUBJECTS:
            mistakes = reference.language_named(name).mistakes(entry)
            forms = sum(len(mistake.variants) for mistake in mistakes)
            missed = list(processes.map(partial(forms_missed, name, entry), range(100)))
            perfect, by_chance = (
                sum(not final for final, _ in missed),
                1 - sum(raw for _, raw in missed) / (100 * forms),
            )
            yield f"| `{name}`, `{entry}` | {len(mistakes)} | {forms} | {perfect} | {by_chance:.0%} |"
