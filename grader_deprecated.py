"""The names of earlier releases. Each still works, with a DeprecationWarning that gives today's name."""

import sys
import warnings
from importlib.machinery import ModuleSpec, PathFinder

TYPE_CHECKING = False  # every worker imports this file, and `typing` is slow to import
if TYPE_CHECKING:
    from collections.abc import Sequence
    from types import ModuleType
    from typing import Any

# A module stands for all of its names that have no line of their own. `Class.name` is an attribute, and
# `function(name=)` a keyword.
MOVED = {
    "grader.checking.classroom50": "grader.cli.classroom50",
    "grader.checking.frozen": "grader.cli.handout_check",
    "grader.checking.gradescope": "grader.cli.gradescope",
    "grader.checking.grading.Grader.abandon": "cancel",
    "grader.classroom": "grader.batch",
    "grader.classroom.pool": "grader.batch.pool",
    "grader.exercise.answers": "grader.oracle.builtin.conversion",
    "grader.exercise.load": "grader.oracle.loading",
    "grader.gradebook": "grader.lms.gradebook",
    "grader.gradebook.sheet": "grader.lms.sheet",
    "grader.gradebook.upload": "grader.lms.gradebook.upload",
    "grader.judge.grading": "grader.checking.grading",
    "grader.judge.grading.Examiner": "grader.checking.grading.Grader",
    "grader.judge.grading.Examiner(seams=)": "oracle",
    "grader.judge.grading.grade_alone": "grader.checking.grading.grade_submission",
    "grader.judge.grading.grade_alone(seams=)": "oracle",
    "grader.results.document": "grader.results.results_json",
    "grader.results.records": "grader.results.result",
    "grader.seams": "grader.oracle",
    "grader.seams.lazy": "grader.oracle.registry",
    "grader.seams.lazy.WITH_REFERENCE": "grader.oracle.registry.oracle_for",
    "grader.submissions.download": "grader.lms.download",
    "grader.submissions.records": "grader.submissions.submission",
    "grader.submissions.records.Parcel": "grader.submissions.submission.PendingSubmission",
    "grader.submissions.submission.Download.parcels": "submissions",
    "grader.suite.document": "grader.suite.suite",
    "grader.suite.records": "grader.suite.suite",
    "grader.suite.values.Couples": "grader.suite.values.NestedTuples",
    "reference.core.cutting": "reference",
}


def install() -> None:
    """Let the import system find the old names."""
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(0, _Finder)


class _Finder:
    """Makes up each module that has moved, and adds the old names to those that are still in place."""

    @staticmethod
    def find_spec(
        name: str, path: "Sequence[str] | None", target: "ModuleType | None" = None
    ) -> ModuleSpec | None:
        if name in MOVED:
            return ModuleSpec(name, _Loader(None), is_package=True)  # type: ignore[arg-type]
        if any(_is_in_module(name, old) for old in MOVED) and (spec := PathFinder.find_spec(name, path)):
            spec.loader = _Loader(spec.loader)  # type: ignore[assignment]
            return spec
        return None


class _Loader:
    def __init__(self, real: "Any") -> None:
        self._real = real

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._real, name)

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: "ModuleType") -> None:
        if self._real:
            self._real.exec_module(module)
        vars(module)["__getattr__"] = lambda name: _find(module.__name__, name)
        for old, new in MOVED.items():
            owner, _, attribute = old.removeprefix(f"{module.__name__}.").partition(".")
            if attribute and _is_in_module(module.__name__, old):
                setattr(getattr(module, owner), attribute, _renamed_attribute(old, new))


def _is_in_module(module: str, dotted: str) -> bool:
    """Whether the line is about a class of the module. Only classes have capitals."""
    return dotted.startswith(f"{module}.") and dotted[len(module) + 1].isupper()


def _find(module: str, name: str) -> "Any":
    from pkgutil import resolve_name

    old = f"{module}.{name}"
    if name.startswith("__") or not (old in MOVED or module in MOVED):
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    new = MOVED.get(old) or f"{MOVED[module]}.{name}"
    found = resolve_name(new)
    _warn(old, new, stacklevel=4)
    keywords = {line[len(old) + 1 : -2]: now for line, now in MOVED.items() if line.startswith(f"{old}(")}
    return _with_old_keywords(found, keywords) if keywords else found


def _renamed_attribute(old: str, new: str) -> property:
    def get(owner: object) -> "Any":
        _warn(old, new, stacklevel=3)
        return getattr(owner, new)

    return property(get)


def _with_old_keywords(target: "Any", renamed: dict[str, str]) -> "Any":
    function = vars(target)["__init__"] if isinstance(target, type) else target

    def call(*arguments: object, **keywords: object) -> "Any":
        return function(*arguments, **{renamed.get(name, name): value for name, value in keywords.items()})

    return type(target.__name__, (target,), {"__init__": call}) if isinstance(target, type) else call


def _warn(old: str, new: str, *, stacklevel: int) -> None:
    warnings.warn(f"{old} is now {new}", DeprecationWarning, stacklevel=stacklevel)
