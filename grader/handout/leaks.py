"""Find the secrets that the instructor's own statement or starter would give away."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from grader.files import files_beneath
from grader.reports import wording
from grader.suite.suite import Suite
from grader.text import decode

_SHORTEST = 8  # a shorter program could stand anywhere by chance


def leaks(suite: Suite, exercise: Path, given: Mapping[str, bytes]) -> Iterator[str]:
    texts = {name: _squeezed(decode(data)) for name, data in given.items()}
    for group in suite.groups:
        for case in group.cases:
            program = _squeezed(case.trials[0].program)
            if case.hidden and not case.generated and len(program) >= _SHORTEST:
                secret = f'the hidden case "{wording.name_of(group.name, case.name)}"'
                yield from (f"{name} holds {secret}." for name, text in texts.items() if program in text)
    solution = files_beneath(exercise.parent / "solution")
    for name in suite.wanted:
        if name in solution and texts.get(name) == _squeezed(decode(solution[name])):
            yield f"starter/{name} is the same as solution/{name}."


def _squeezed(text: str) -> str:
    return "".join(text.split())
