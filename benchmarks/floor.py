"""The floor: each module imported and run in one process per core, with no isolation and no reports."""

import importlib
import json
import sys
from collections.abc import Callable
from multiprocessing import Pool
from pathlib import Path
from typing import Any


def outline_of(run: Callable[[str], object], program: str) -> str:
    """As the reference outlines an answer, for the values that the benchmark's students give."""
    try:
        value = run(program)
    except Exception:
        return "error"
    value = getattr(value, "num", getattr(value, "flag", value))
    return str(value) if isinstance(value, int) else "<proc>"


def load(folder: Path) -> Any:
    for path in folder.glob("*.py"):
        sys.modules.pop(path.stem, None)
    sys.path.insert(0, str(folder))
    sys.dont_write_bytecode = True
    sys.setrecursionlimit(100_000)
    try:
        return importlib.import_module("interp").run
    finally:
        sys.path.pop(0)


def passes_of(folder: Path, cases: list[tuple[str, str]]) -> int:
    run = load(folder)
    return sum(outline_of(run, program) == expected for program, expected in cases)


if __name__ == "__main__":
    cases = json.loads(Path(sys.argv[1]).read_text())
    with Pool(int(sys.argv[3])) as pool:
        passes = pool.starmap(
            passes_of, [(folder, cases) for folder in Path(sys.argv[2]).iterdir()], chunksize=4
        )
    sys.exit(set(passes) != {len(cases)})
