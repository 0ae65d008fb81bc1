"""On how many seeds do 200 generated programs catch every form of every mistake?"""

from collections.abc import Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import reference

_SEEDS = 3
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


def forms_uncaught(
    language: reference.Language, entry: str, answers: Mapping[str, reference.Answer]
) -> list[str]:
    """Name the forms of known mistakes that pass all these programs."""
    catches = language.sampler(0, entry).catches
    variants = (variant for mistake in language.mistakes(entry) for variant in mistake.variants)
    return [
        variant.name for variant in variants if not any(catches(*each, variant) for each in answers.items())
    ]


def forms_missed(name: str, entry: str, seed: int) -> tuple[int, int]:
    """Count the forms that pass the programs of `generate`, and those that pass its purely random ones."""
    language = reference.language_named(name)
    generated = {program: language.answer(program, entry) for program in language.generate(seed, 200, entry)}
    drawn = language.sampler(seed, entry).drawn(200)
    return len(forms_uncaught(language, entry, generated)), len(forms_uncaught(language, entry, drawn))


def measure(folder: Path) -> Iterator[str]:
    yield f"| Language | Mistakes | Forms | Seeds of {_SEEDS} that catch all | Forms caught by chance alone |"
    yield "|---|--:|--:|--:|--:|"
    with ProcessPoolExecutor() as processes:
        for name, entry in SUBJECTS:
            mistakes = reference.language_named(name).mistakes(entry)
            forms = sum(len(mistake.variants) for mistake in mistakes)
            missed = list(processes.map(partial(forms_missed, name, entry), range(_SEEDS)))
            perfect, by_chance = (
                sum(not final for final, _ in missed),
                1 - sum(raw for _, raw in missed) / (_SEEDS * forms),
            )
            yield f"| `{name}`, `{entry}` | {len(mistakes)} | {forms} | {perfect} | {by_chance:.0%} |"
