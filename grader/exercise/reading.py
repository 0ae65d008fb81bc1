"""From an exercise file to an Exercise, or to a list of what is wrong with it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from grader.exercise import keys
from grader.exercise.exercise import Exercise, WrittenCase, WrittenGroup
from grader.exercise.expected_values import without_typography
from grader.exercise.fields import Fields
from grader.exercise.problems import Line, Problems, suggestion
from grader.exercise.yaml_nodes import QUOTE_IT, Node, Scalar, read_document
from grader.hosts.registry import HOST_NAMES
from grader.suite.suite import ANSWER_HOLE, Limits, is_module_name
from grader.text import one_line

MAX_CASES = 20_000

_INHERITED = ("language", "entry", "hidden", "hint")


def read_exercise(path: Path) -> Exercise:
    problems = Problems()
    with problems.noted():
        exercise = _Reader(path, problems).exercise()
    problems.raise_any()
    return exercise


class _Reader:
    def __init__(self, path: Path, problems: Problems) -> None:
        self._path, self._problems = path, problems
        self._top = Fields(read_document(path), "an exercise", keys.EXERCISE, problems)
        self._included: list[Path] = []
        self._cases_read = 0

    def exercise(self) -> Exercise:
        top, path = self._top, self._path
        if top.has_unknown_keys:  # what seems to be missing is probably just misspelt
            self._problems.raise_any()
        groups = tuple(self._groups())
        self._problems.raise_any()
        _check_together(groups)
        if not is_module_name(module := top.text("module", "interp.py")):
            raise top.line_of("module").error(f"`module` names a {HOST_NAMES} file, such as interp.py.")
        solution = path.parent / top.text("reference") if "reference" in top else None
        if solution and not solution.is_file():
            raise top.line_of("reference").error(f"there is no file {solution}.")
        return Exercise(
            path=path,
            title=top.text("title") or (path.resolve().parent.name if path.stem == "exercise" else path.stem),
            module=module,
            limits=self._limits(),
            strict_errors=top.truth("strict_errors"),
            seed=top.text("seed"),
            out_of_scope=self._out_of_scope(),
            groups=groups,
            solutions=(solution,) if solution else (),
            included=tuple(self._included),
        )

    def _limits(self) -> Limits:
        if not (node := self._top.node("limits")):
            return Limits()
        limits = Fields(node, "`limits`", keys.LIMITS, self._problems)
        seconds, megabytes, loading = (
            limits.number(key) or keys.LIMITS[key]["default"] for key in keys.LIMITS
        )
        return Limits(float(seconds), int(megabytes), float(loading))

    def _out_of_scope(self) -> dict[str, Line]:
        items = self._top.items("out_of_scope")
        return {item.text.lower() if isinstance(item, Scalar) else "": item.line for item in items}

    def _groups(self) -> Iterator[WrittenGroup]:
        top = self._top
        if "groups" not in top:
            yield self._group(top, "cases")
            return
        for key in ("cases", "generate", "points", "answer"):
            if key in top:
                raise top.line_of(key).error(f"beside `groups`, `{key}` belongs inside a group. Indent it.")
        if not top.items("groups"):
            raise top.line_of("groups").error("there are no groups. Add one.")
        for number, node in enumerate(top.items("groups"), 1):
            with self._problems.noted():
                fields = Fields(node, "a group", keys.GROUP, self._problems)
                if "include" in fields:
                    fields.fall_back_on(self._include(fields), *keys.GROUP)
                fields.fall_back_on(top, *_INHERITED)
                if not fields.has_unknown_keys:
                    yield self._group(fields, f"group {number}")

    def _include(self, fields: Fields) -> Fields:
        path = self._path.parent / fields.text("include").replace("\\", "/")
        if not path.is_file():
            raise fields.line_of("include").error(
                f"there is no file {path}. Paths start at {self._path.name}."
            )
        self._included.append(path)
        included = Fields(read_document(path), "a group", keys.GROUP, self._problems)
        if "include" in included:
            raise included.line_of("include").error(f"only {self._path.name} can include. Move this there.")
        fields.has_unknown_keys |= included.has_unknown_keys
        return included

    def _group(self, fields: Fields, default_name: str) -> WrittenGroup:
        language = self._language(fields)
        group = WrittenGroup(
            line=fields.line,
            line_of=fields.line_of,
            name=fields.text("name") or default_name,
            language=language,
            entry=_entry(fields),
            points=fields.number("points"),
            cases=(),
            generate=int(fields.number("generate") or 0),
            hidden=fields.truth("hidden"),
            hint=fields.text("hint"),
            answer_file=fields.text("answer"),
        )
        if not group.generate and not fields.items("cases"):
            raise fields.line.error("there is nothing to grade here. Add `cases` or `generate`.")
        if group.generate and (group.answer_file or not language):
            raise fields.line_of("generate").error(
                "`generate` needs a `language`, and an interpreter to grade."
            )
        if group.answer_file and not (language and re.fullmatch(r"\w[\w .-]*", group.answer_file)):
            raise fields.line_of("answer").error(
                "`answer` needs a `language`, and a file name with no folder."
            )
        self._cases_read += len(fields.items("cases")) + group.generate
        if self._cases_read > MAX_CASES:
            raise self._top.line.error(f"an exercise may have {MAX_CASES:,} programs, and this has more.")
        cases: dict[str, WrittenCase] = {}
        for number, node in enumerate(fields.items("cases"), 1):
            with self._problems.noted():
                case = self._case(node, number, fields, group)
                name = case.name if case.name not in cases else f"{case.name} (case {number})"
                cases[name] = replace(case, name=name)
        return replace(group, cases=tuple(cases.values()))

    def _language(self, fields: Fields) -> str:
        if ("language" in fields) == ("reference" in self._top):
            raise fields.line_of("language").error(
                "give either `language`, such as `elc`, or `reference`, which names your own interpreter."
            )
        return fields.text("language").lower()

    def _case(self, node: Node, number: int, group_fields: Fields, group: WrittenGroup) -> WrittenCase:
        fields = Fields(node, "a case", keys.CASE, self._problems)
        fields.fall_back_on(group_fields, "hidden", "hint")
        if (written := fields.scalar("program")) is None:
            raise fields.line.error("this case has no `program`. Check its spelling and indentation.")
        error = re.sub(r"[ _]", "-", fields.text("error").lower())
        if "error" in fields and error not in (kinds := keys.CASE["error"]["enum"]):
            raise fields.line_of("error").error(
                f"`{one_line(error)}` is no kind of error. {suggestion(error, kinds)}"
            )
        if error and "expect" in fields:
            raise fields.line.error("a case has `expect` or `error`, not both. Remove one.")
        _check_nothing_is_lost(written, group)
        program = without_typography(written.text) if group.language and error != "syntax" else written.text
        hidden = fields.truth("hidden")
        name = fields.text("name") or (f"hidden case {number}" if hidden else one_line(program, 50))
        return WrittenCase(
            fields.line,
            name or f"case {number}",
            program,
            written,
            fields.node("expect"),
            error,
            hidden,
            fields.text("hint"),
        )


def _entry(fields: Fields) -> str:
    entry = fields.text("entry", "run")
    if not re.fullmatch(r"[^\s()]{1,100}", entry):
        raise fields.line_of("entry").error("`entry` is the name of a function, with no brackets.")
    return entry


def _check_nothing_is_lost(program: Scalar, group: WrittenGroup) -> None:
    if re.match(r"#[^\s#]", program.comment):
        raise program.line.error(
            f"YAML drops `{program.comment}` from this program, as a comment. {QUOTE_IT}"
        )
    if group.answer_file and ANSWER_HOLE not in program.text:
        raise program.line.error(f"this program has no {ANSWER_HOLE}, so it tests nothing of the student's.")


def _check_together(groups: Sequence[WrittenGroup]) -> None:
    seen: dict[str, WrittenGroup] = {}
    for group in groups:
        if (first := seen.setdefault(group.name, group)) is not group:
            raise group.line.error(f"the group at {first.line} is called `{group.name}` too. Rename one.")
        if bool(group.answer_file) != bool(groups[0].answer_file):
            raise group.line.error("either every group has an `answer`, or none. Make two exercises.")
