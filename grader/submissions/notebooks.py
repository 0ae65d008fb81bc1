"""Turn a Jupyter notebook into a Python file, and a line of that file back into a cell."""

import ast
import json
import re
import warnings
from collections.abc import Mapping

from grader.submissions import limits

EXTENSION = ".ipynb"
_ENDING = "_ipynb.py"  # of the file that stands for a notebook
_CELL = "# %% cell "
_PYTHON_CELL_MAGIC = re.compile(r"%%(time|timeit|capture|prun|python3?)\b")
_WRITES_A_MODULE = re.compile(r"%%(?:write)?file +(?P<append>-a +)?(?:\./)?(?P<name>\w{1,100}\.py)\s*")
_MAGIC = re.compile(r"(?P<indent>\s*)(?:%time +(?P<timed>.+)|(?:[\w, ]+= *)?[%!?].*|[\w.]+\?\??\s*|pip .*)")
_FUTURE = re.compile(r"^from __future__ import [\w, ]+", re.MULTILINE)
_MOST_MAGICS = 50  # in one cell


def is_notebook(path: str) -> bool:
    """Return whether a file of a Submission stands for a notebook."""
    return path.endswith(_ENDING)


def stem_of(path: str) -> str:
    return path.removesuffix(_ENDING)


def shown(path: str) -> str:
    """Return the name by which the student knows a file of a Submission."""
    return stem_of(path) + EXTENSION if is_notebook(path) else path


def sources_in(name: str, notebook: str) -> dict[str, bytes]:
    """Return a file of the code cells, and those that `%%writefile` writes; or raise ValueError."""
    try:
        cells = [
            (number, "".join(cell["source"]))
            for number, cell in enumerate(json.loads(notebook)["cells"], 1)
            if cell["cell_type"] == "code"
        ]
    except (KeyError, TypeError, RecursionError) as error:
        raise ValueError(f"{name} is no notebook") from error
    if sum(len(source) for _, source in cells) > limits.FILE_BYTES:
        raise ValueError(f"{name} has too much code")
    own = name[: -len(EXTENSION)] + _ENDING
    files = {own: ""}
    for number, source in cells:
        source = source.replace("\r\n", "\n").replace("\r", "\n")
        first, _, rest = source.lstrip().partition("\n")
        if writes := _WRITES_A_MODULE.fullmatch(first):
            files[writes["name"]] = (files.get(writes["name"], "") if writes["append"] else "") + rest + "\n"
        elif not first.startswith("%%") or _PYTHON_CELL_MAGIC.match(first):
            files[own] += f"{_CELL}{number}\n{_without_magics(source)}\n"
    # Each cell may start with an import from `__future__`, but a file only at its top.
    top = list(dict.fromkeys(_FUTURE.findall(files[own])))
    top += ["display = print  # as in Jupyter"] if "display(" in files[own] else []
    files[own] = "".join(f"{line}\n" for line in top) + _FUTURE.sub("pass", files[own])
    return {path: source.encode(errors="replace") for path, source in files.items()}


def place_in_notebook(path: str, source: bytes, line: int) -> tuple[str, int]:
    """Return a line of the file as a place such as `hw3.ipynb, cell 4`, and a line of that cell."""
    before = source.decode(errors="replace").split("\n")[:line]
    for distance, text in enumerate(reversed(before)):
        if text.startswith(_CELL) and text.removeprefix(_CELL).isdecimal():
            return f"{shown(path)}, cell {text.removeprefix(_CELL)}", distance
    return shown(path), line


def by_cell(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Return the files, with each notebook as its cells, under the names that `place_in_notebook` gives."""
    cells = {
        f"{shown(path)}, cell {number.decode()}": source
        for path in filter(is_notebook, files)
        for parts in [re.split(rb"(?m)^%b(\d+)\n" % _CELL.encode(), files[path])]
        for number, source in zip(parts[1::2], parts[2::2], strict=True)
    }
    return {path: data for path, data in files.items() if not is_notebook(path)} | cells


def _without_magics(cell: str) -> str:
    """Replace each magic by `pass`. The parser finds them, since `%` also starts lines inside strings."""
    lines = cell.split("\n")
    for _ in range(_MOST_MAGICS):
        number = _line_of_syntax_error("\n".join(lines))
        magic = _MAGIC.fullmatch(lines[number - 1]) if 0 < number <= len(lines) else None
        if not magic:
            break
        lines[number - 1] = magic["indent"] + (magic["timed"] or "pass")
    return "\n".join(lines)


def _line_of_syntax_error(source: str) -> int:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            ast.parse(source)
    except SyntaxError as error:
        return error.lineno or 0
    except (ValueError, MemoryError, RecursionError):
        pass
    return 0
