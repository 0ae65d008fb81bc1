"""The source files that students are given."""

from pathlib import Path

_SOURCE = (".py", ".lark", ".rkt", ".scm", ".ss")


def starter_sources(exercise: Path) -> list[Path]:
    return sorted(
        path for path in exercise.with_name("starter").glob("*") if path.suffix in _SOURCE and path.is_file()
    )
