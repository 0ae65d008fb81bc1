"""Signs that a whole class's grades are wrong, each with its likely cure."""

import re
from collections import Counter

from grader.batch.assignment import SOLUTION_ID, Graded
from grader.hosts.registry import MODULE_EXTENSIONS, host_of
from grader.results.failures import has_failed
from grader.results.result import CaseResult, Result
from grader.suite.suite import Suite
from grader.text import counted, one_line

_FEWEST_ZEROS = 2
_MODULE_FILE = re.compile(rf"[\w.-]+(?:{'|'.join(map(re.escape, MODULE_EXTENSIONS))})\b")
# The first pattern that a shared reason fits gives the cure.
_CURES = (
    (
        r"defines no",
        "If they call it something else, set `entry`. If it takes other arguments, write a `driver`.",
    ),
    (
        r"No module named|collection not found|cannot open module|No such file",
        "If you gave that file out, put it in starter/. If it is a library, install it and pass --fresh.",
    ),
    (
        r"not implemented|NotImplemented|not written yet",
        "Is this the starter? If their work is in another file, pass --module.",
    ),
    (
        r"still running|slept or waited|needed more than",
        "If correct work needs more, raise the exercise's `limits`.",
    ),
    (r"keyboard input", "If the homework reads its program from standard input, run it with `command`."),
    (
        r"`return` is probably missing|gave (nil|None|#<void>)",
        "If the homework prints its results, write `compare: output`.",
    ),
    (r"That is a string", "If the homework asks for text, write a `driver` that turns it into a value."),
)
_LAST_CURE = (
    "Hold the exercise's `language`, `dialect`, `module` and `entry` against what the assignment asks for."
)


class SafetyNet:
    """Looks at each Result of a class, and at that of the exercise's own solution/."""

    def __init__(self, suite: Suite) -> None:
        self._about_solution: tuple[str, ...] = ()
        self._zeros = _SharedZeros(suite)

    def add(self, graded: Graded) -> None:
        if graded.result.id == SOLUTION_ID:
            self._about_solution = _about_solution(graded.result)
        else:
            self._zeros.add(graded.result, graded.file_names)

    def alerts(self) -> tuple[str, ...]:
        return (*self._about_solution, *self._zeros.alerts())


def _about_solution(result: Result) -> tuple[str, ...]:
    """Return an alert unless the exercise's own solution earned full marks."""
    if result.status == "grader-error":
        return ()
    failed = [case for case in result.cases if has_failed(case)]
    if result.status != "graded":
        reason = one_line(result.problem, 300)
    elif failed:
        first = min(failed, key=lambda case: len(case.program or ""))
        given = one_line(first.actual_output or first.actual or "nothing")
        wanted = one_line(first.expected_output or first.expected or "nothing")
        program = one_line(first.program or "")
        reason = f"It fails {counted(len(failed), 'case')}. For `{program}` it gives {given}, not {wanted}."
    else:
        return ()
    return (
        "The exercise's own solution/ does not get full marks, so correct students may not either.\n"
        f"{reason}\nMend the solution or the exercise, and grade again."
        f" If your course writes the language in its own way, `grader audit` finds the dialect.",
    )


class _SharedZeros:
    """Counts why students score 0, one Result at a time."""

    def __init__(self, suite: Suite) -> None:
        self._suite, self.students = suite, 0
        self._reasons: Counter[str] = Counter()
        self._examples: dict[str, str] = {}
        self._handed_in: Counter[str] = Counter()  # other modules, where the wanted one is not the work

    def add(self, result: Result, files: list[str]) -> None:
        self.students += 1
        if result.status == "grader-error" or any(
            case.verdict == "pass" and not case.advice for case in result.cases
        ):
            return
        reason, example = _reason_for_zero(result)
        self._reasons[reason] += 1
        self._examples.setdefault(reason, example)
        named = _MODULE_FILE.findall(result.problem) if result.status == "missing" else files
        self._handed_in.update(
            {name.rpartition("/")[2] for name in named if host_of(name)} - {self._suite.module}
        )

    def alerts(self) -> tuple[str, ...]:
        return tuple(
            f"{count} of {counted(self.students, 'student')} score 0 for the same reason, so the fault"
            f" may not be theirs.\n{one_line(self._examples[reason], 300)}\n{self._cure(reason, count)}"
            for reason, count in self._reasons.most_common(1)
            if count >= _FEWEST_ZEROS and 2 * count > self.students
        )

    def _cure(self, reason: str, count: int) -> str:
        own = host_of(self._suite.module)
        stem = self._suite.module.rpartition(".")[0]
        usual = [name for name, students in self._handed_in.most_common() if 2 * students > count]
        for name in sorted(usual, key=lambda name: not name.startswith(f"{stem}.")):
            if reason == "missing" or (host_of(name) != own and name.startswith(f"{stem}.")):
                return f"Most of them handed in {name}. If that is the homework, pass --module {name}."
        if reason == "missing":
            return "Is this the right download? If the homework is another file, name it with --module."
        return next((cure for sign, cure in _CURES if re.search(sign, self._examples[reason])), _LAST_CURE)


def _reason_for_zero(result: Result) -> tuple[str, str]:
    """Return the reason, without what differs between students who fail alike; and an example of it."""
    if result.status == "missing":
        return "missing", result.problem
    if result.status == "load-error":
        problem = result.problem.partition("\n")[0]
        return re.sub(r"\d+", "", problem.replace(result.module, "")), problem
    failures: dict[str, list[CaseResult]] = {}
    for case in filter(has_failed, result.cases):
        failures.setdefault(case.explanation or case.verdict, []).append(case)
    if not failures:
        return "uncounted", "Their code rejects every program."
    reason, (case, *_) = max(failures.items(), key=lambda each: len(each[1]))
    program, actual = one_line(case.program or "", 40), one_line(case.actual or "", 100)
    return reason, f"For `{program}` their code gave {actual}. {case.explanation}"
