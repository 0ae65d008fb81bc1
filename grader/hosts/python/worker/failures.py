"""Describe an exception: whether the student meant it, and where in their code it came from."""

import opcode
import re
from collections.abc import Iterable, Iterator
from enum import Enum
from types import CodeType, FrameType, TracebackType
from typing import Any

from grader.hosts.python.worker.classes import fields_of, role_named, role_of

_MAX_FRAMES, _MAX_MESSAGE = 8, 600
_RAISE = opcode.opmap["RAISE_VARARGS"]  # `assert` compiles to it too
_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+>")  # in a default repr; it differs from run to run

_NEVER_MEANT = (
    (NotImplementedError, "unfinished"),
    (RecursionError, "recursion"),
    (MemoryError, "memory"),
    (KeyboardInterrupt, "exit"),
)
_NATURAL_SIGNS = (
    (KeyError, "unbound"),
    (ZeroDivisionError, "division-by-zero"),
    ((TypeError, AttributeError), "type"),
    (ValueError, "arity"),
    ((IndexError, StopIteration), "empty-list"),
    (StopIteration, "unbound"),
)
_SIGNS_BY_MESSAGE = (
    (r"to unpack \(expected [^)]*got 0\)", "empty-list"),
    (r" not in (list|tuple)$", "unbound"),
)
# How Python names the class of something that has no such part.
_TAKEN_APART = re.compile(
    r"'(\w+)'(?: object)? (?:has no attribute|is not (?:subscript|iter)able)|non-iterable (\w+)"
)
_PARSER_LIBRARIES = {"arpeggio", "funcparserlib", "lark", "parsimonious", "parsy", "ply", "pyparsing", "sly"}
_NOT_ABOUT_THE_PROGRAM = ("Grammar", "Configuration", "Visit", "Yacc")


def raised(error: BaseException, home: str, driver: str = "") -> dict[str, Any]:
    """Describe an exception. `driver` is the path of the instructor's file, which raises for the student."""
    places = _places(error.__traceback__)
    # lark wraps what a Transformer raises.
    while type(error).__name__ == "VisitError" and isinstance(getattr(error, "orig_exc", None), Exception):
        error = error.orig_exc  # type: ignore[attr-defined]
        places += _places(error.__traceback__)

    by_driver = bool(places) and places[-1].tb_frame.f_code.co_filename == driver
    causes = list(_with_causes(error))
    frames = _own_frames(_lines_of(places + _places(causes[-1].__traceback__) if by_driver else places), home)
    exits = any(isinstance(link, SystemExit) for link in (causes[:1] if by_driver else causes))
    if isinstance(error, SyntaxError) and str(error.filename).startswith(home):
        frames.append({"file": relative_path(str(error.filename), home), "line": error.lineno or 1})
    from_parser = _is_parse_error(error)
    meant = from_parser or (bool(places) and _is_own_raise(places[-1], home))
    return {
        "event": "raised",
        "nature": _never_meant(error) or ("exit" if exits else "meant" if meant else "accident"),
        "name": type(error).__name__,
        "message": _message_of(error).replace(home, ""),
        "kind": "syntax" if from_parser else _kind_attribute(error),
        "bases": [
            _bounded(base.__name__) for base in type(error).__mro__[1:] if base.__module__ != "builtins"
        ],
        "signs": _signs_of(error),
        "frames": frames,
    }


def exited(error: SystemExit, home: str) -> dict[str, Any]:
    """Describe an exit as a command's: status 0 is success, and any other reports an error."""
    *_, first_cause = _with_causes(error)
    if _never_meant(error):
        return raised(first_cause, home)
    if error.code in (None, 0):
        return {"event": "returned", "value": ["nil"]}
    message = f"status {error.code}" if isinstance(error.code, int) else _message_of(error)
    return raised(error, home) | {"nature": "meant", "name": "exit", "message": message}


def summary_of(error: BaseException, home: str) -> str:
    message = _message_of(error).replace(home, "").partition("\n")[0][:200].rstrip(".")
    return f"{type(error).__name__}: {message}" if message else type(error).__name__


def returned_error(error: object) -> dict[str, Any]:
    """Describe an error value, such as an `ErrorVal`, that was returned in place of being raised."""
    if isinstance(error, BaseException):
        nature, message = _never_meant(error), _message_of(error)
    else:
        nature, message = (
            None,
            _bounded(" ".join(text for text in fields_of(error).values() if isinstance(text, str))),
        )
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
        {"file": relative_path(file, home), "line": line, "function": function, "repeats": count}
        for (file, line, function), count in repeats.items()
        if file.startswith(home)
    ][-_MAX_FRAMES:]


def relative_path(file: str, home: str) -> str:
    return file.removeprefix(home).replace("\\", "/")


def _signs_of(error: BaseException) -> list[str]:
    """Return the kinds of error of which this exception is Python's natural sign."""
    signs = [kind for classes, kind in _NATURAL_SIGNS if isinstance(error, classes)]
    message = _message_of(error)
    if isinstance(error, ValueError):
        signs += [kind for pattern, kind in _SIGNS_BY_MESSAGE if re.search(pattern, message)]
    if isinstance(error, AttributeError | TypeError) and (found := _TAKEN_APART.search(message)):
        # A chain of objects, as a list or as an environment, was followed past its end.
        end = found[1] or found[2]
        if end == "NoneType" or role_named(end) in ("empty", "nil-or-empty") or _is_empty(error):
            signs += ["empty-list", "unbound"]
        elif end.lower().startswith("empty"):
            signs.append("unbound")
    return signs


def _is_empty(error: BaseException) -> bool:
    """Return whether the object that lacked an attribute is an empty list, of any make."""
    if not isinstance(error, AttributeError):
        return False
    thing = error.obj
    is_marker = type(thing) is object or role_of(thing) in ("empty", "nil-or-empty")
    return is_marker or (type(thing) in (list, tuple) and not thing)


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
