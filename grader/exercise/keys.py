"""The keys of an exercise file, as a JSON Schema. The reader takes its known keys from here."""

from typing import Any

from grader.suite.values import ERROR_KINDS

_Schema = dict[str, Any]


def _key(kind: str | list[str], description: str, **more: Any) -> _Schema:
    return {"type": kind, "description": description, **more}


def _table(properties: _Schema, **more: Any) -> _Schema:
    return {"type": "object", "properties": properties, "additionalProperties": False, **more}


MAX_GENERATED = 5_000
_TEXT = ["string", "number", "boolean"]  # `program: 13` is read as it is written

_INHERITED = {
    "hidden": _key("boolean", "Students see only the name and the verdict."),
    "hint": _key("string", "Shown beside a visible case that fails."),
}
CASE = {
    "name": _key(_TEXT, "Students see it, also when the case is hidden."),
    "program": _key(_TEXT, "The text that the student's function is given."),
    "expect": {"description": "The value: 5, 1/3, true, proc, [1, 2], {x: 1}, (num-val 5), #t or (1 2 3)."},
    "error": {"description": "The kind of error.", "enum": [*ERROR_KINDS, "any"]},
    **_INHERITED,
}
_CONTENTS = {
    "language": _key("string", "A base and its features, such as elc+lists. `grader list` shows them."),
    "entry": _key("string", "The function to call.", default="run"),
    "points": _key(
        ["number", "string"], "Shared equally by the cases. The default is 1 for each.", minimum=0
    ),
    "cases": _key("array", "Written programs.", items=_table(CASE, required=["program"])),
    "generate": _key("integer", "One case of so many random programs.", minimum=1, maximum=MAX_GENERATED),
    "answer": _key("string", "The file with the student's program, which takes the place of $answer."),
    **_INHERITED,
}
GROUP = {
    "name": _key(_TEXT, "Unique in the exercise."),
    "include": _key("string", "A file that holds the group. Keys given here override its own."),
    **_CONTENTS,
}
LIMITS = {
    "seconds": _key("number", "CPU time for each program.", default=2, minimum=0.01, maximum=600),
    "memory_mb": _key("integer", "Memory for each program.", default=512, minimum=16, maximum=65_536),
    "import_seconds": _key("number", "CPU time to load the module.", default=10, minimum=0.01, maximum=600),
}
EXERCISE = {
    "title": _key(_TEXT, "The default is the name of the folder."),
    "reference": _key("string", "Your own interpreter, in place of a language."),
    "module": _key("string", "The file that students hand in.", default="interp.py"),
    "limits": _table(LIMITS),
    "strict_errors": _key("boolean", "The kind of error must match too.", default=False),
    "seed": _key(["string", "integer"], "For the generated programs. Keep it from students."),
    "out_of_scope": _key("array", "Mistakes to leave out of audit and diagnosis.", items={"type": "string"}),
    "groups": _key("array", "The parts of the exercise.", items=_table(GROUP)),
    **_CONTENTS,
}

SCHEMA = {
    "$schema": "http://json-schema.org/draft-07/schema#",
    "title": "An exercise for interpreter-grader",
    **_table(EXERCISE),
}
