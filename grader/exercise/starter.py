"""The source files that students are given."""

from pathlib import Path

_SOURCE = (".py", ".lark", ".rkt", ".scm", ".ss")


def starter_folder(exercise: Path) -> Path:
    return exercise.with_name("starter")


def starter_sources(exercise: Path) -> list[Path]:
    return sorted(
        path for path in starter_folder(exercise).glob("*") if path.suffix in _SOURCE and path.is_file()
    )
