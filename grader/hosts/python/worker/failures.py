"""Describe an exception: whether the student meant it, and where in their code it came from."""

import opcode
import re
from collections.abc import Iterable, Iterator
from enum import Enum
from types import CodeType, FrameType, TracebackType
from typing import Any

from grader.hosts.python.worker.values import fields_of

_MAX_FRAMES, _MAX_MESSAGE = 8, 600
_RAISE = opcode.opmap["RAISE_VARARGS"]  # `assert` compiles to it too
_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+>")  # in a default repr; it differs from run to run

_NEVER_MEANT = (
    (NotImplementedError, "unfinished"),
    (RecursionError, "recursion"),
    (MemoryError, "memory"),
    (SystemExit, "exit"),
    (KeyboardInterrupt, "exit"),
)
_NATURAL_SIGNS = (
    (KeyError, "unbound"),
    (ZeroDivisionError, "division-by-zero"),
    ((TypeError, AttributeError), "type"),
    (ValueError, "arity"),
    (IndexError, "empty-list"),
)
_PARSER_LIBRARIES = {"arpeggio", "funcparserlib", "lark", "parsimonious", "parsy", "ply", "pyparsing", "sly"}
_NOT_ABOUT_THE_PROGRAM = ("Grammar", "Configuration", "Visit", "Yacc")


def raised(error: BaseException, home: str) -> dict[str, Any]:
    places = _places(error.__traceback__)
    # lark wraps what a Transformer raises.
    while type(error).__name__ == "VisitError" and isinstance(getattr(error, "orig_exc", None), Exception):
        error = error.orig_exc  # type: ignore[attr-defined]
        places += _places(error.__traceback__)

    frames = _own_frames(_lines_of(places), home)
    if isinstance(error, SyntaxError) and str(error.filename).startswith(home):
        frames.append({"file": _relative(str(error.filename), home), "line": error.lineno or 1})
    from_parser = _is_parse_error(error)
    meant = from_parser or (bool(places) and _is_own_raise(places[-1], home))
    return {
        "event": "raised",
        "nature": _never_meant(error) or ("meant" if meant else "accident"),
        "name": type(error).__name__,
        "message": _message_of(error).replace(home, ""),
        "kind": "syntax" if from_parser else _kind_attribute(error),
        "signs": [kind for classes, kind in _NATURAL_SIGNS if isinstance(error, classes)],
        "frames": frames,
    }


def returned_error(error: object) -> dict[str, Any]:
    """Describe an error value, such as an `ErrorVal`, that was returned in place of being raised."""
    if isinstance(error, BaseException):
        nature, message = _never_meant(error), _message_of(error)
    else:
        nature, message = None, _bounded(" ".join(text for text in fields_of(error) if isinstance(text, str)))
    name, kind = type(error).__name__, _kind_attribute(error)
    return {"event": "raised", "nature": nature or "meant", "name": name, "message": message, "kind": kind}


def frames_of_stack(frame: FrameType | None, home: str) -> list[dict[str, Any]]:
    stack = []
    while frame:
        stack.append((frame.f_code, frame))
        frame = frame.f_back
    lines = ((code, frame.f_lineno or code.co_firstlineno) for code, frame in reversed(stack))
    return _own_frames(lines, home)


def _places(traceback: TracebackType | None) -> list[TracebackType]:
    places = []
    while traceback:
        places.append(traceback)
        traceback = traceback.tb_next
    return places


def _lines_of(places: list[TracebackType]) -> Iterator[tuple[CodeType, int]]:
    """Yield the code and line of each entry. Lines are cached, since Python computes them slowly."""
    known: dict[tuple[int, int], int] = {}
    for place in places:
        code = place.tb_frame.f_code
        if (key := (id(code), place.tb_lasti)) not in known:
            known[key] = place.tb_lineno
        yield code, known[key]


def _own_frames(stack: Iterable[tuple[CodeType, int]], home: str) -> list[dict[str, Any]]:
    """Return the student's frames: each line once, in the order of its last appearance."""
    repeats: dict[tuple[str, int, str], int] = {}
    for code, line in stack:
        place = (code.co_filename, line or code.co_firstlineno, code.co_name)
        repeats[place] = repeats.pop(place, 0) + 1
    return [
        {"file": _relative(file, home), "line": line, "function": function, "repeats": count}
        for (file, line, function), count in repeats.items()
        if file.startswith(home)
    ][-_MAX_FRAMES:]


def _relative(file: str, home: str) -> str:
    return file.removeprefix(home).replace("\\", "/")


def _is_own_raise(place: TracebackType, home: str) -> bool:
    code = place.tb_frame.f_code
    return code.co_filename.startswith(home) and code.co_code[place.tb_lasti] == _RAISE


def _is_parse_error(error: BaseException) -> bool:
    library = type(error).__module__.partition(".")[0]
    return library in _PARSER_LIBRARIES and not type(error).__name__.startswith(_NOT_ABOUT_THE_PROGRAM)


def _never_meant(error: BaseException) -> str | None:
    """Return the nature of an error that never counts, even if it was caught and raised as another."""
    for link in _with_causes(error):
        for kind, nature in _NEVER_MEANT:
            if isinstance(link, kind):
                return nature
    return None


def _with_causes(error: BaseException | None) -> Iterator[BaseException]:
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__


def _kind_attribute(error: object) -> str:
    try:
        kind = getattr(error, "kind", "")
    except Exception:
        return ""
    if isinstance(kind, Enum):
        kind = kind.value if isinstance(kind.value, str) else kind.name
    return _bounded(kind) if isinstance(kind, str) else ""


def _message_of(error: BaseException) -> str:
    if isinstance(error, SyntaxError) and error.lineno:  # the place is among the frames
        return _bounded(str(error.msg))
    try:
        # lark lists the tokens that it expected in the order of a set, over many lines.
        return _bounded(str(error).strip().partition("\n")[0] if _is_parse_error(error) else str(error))
    except Exception:
        return ""


def _bounded(text: str) -> str:
    return _ADDRESS.sub(">", text[:_MAX_MESSAGE]).encode(errors="backslashreplace").decode()
