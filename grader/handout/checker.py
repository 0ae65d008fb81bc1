"""The part of this project that travels with a handout."""

from pathlib import Path

import msgspec

from grader.files import files_beneath
from grader.suite.document import FILE_NAME
from grader.suite.records import Suite

_ROOT = Path(__file__).parents[2]

# Named one by one, so that nothing new reaches students by default.
_FOR_STUDENTS = tuple(
    f"grader/{part}"
    for part in (
        *("__init__.py", "errors.py", "files.py", "text.py", "cli/__init__.py", "cli/launch.py"),
        *("checking/", "judge/", "reports/", "results/", "sandbox/", "submissions/", "suite/"),
    )
)
_NEVER_NEEDED = (
    *(
        f"grader/reports/{part}"
        for part in ("html/", "aftermath.py", "audit.py", "grades_csv.py", "instructor.py")
    ),
    *(f"grader/submissions/{part}" for part in ("layouts/", "download.py")),
    "grader/checking/pytest_items.py",
)
_FOR_THE_REFERENCE = (
    "grader/seams/",
    "grader/exercise/__init__.py",
    "grader/exercise/answers.py",
    "reference/",
)


def checker_files(folder: str, suite: Suite, *, with_reference: bool = False) -> dict[str, bytes]:
    wanted = _FOR_STUDENTS + (_FOR_THE_REFERENCE if with_reference else ())
    source = {
        f"{package}/{name}": data
        for package in ("grader", "reference")
        for name, data in files_beneath(_ROOT / package).items()
    }
    files = {
        name: data
        for name, data in source.items()
        if name.startswith(wanted) and not name.startswith(_NEVER_NEEDED)
    }
    files[FILE_NAME] = msgspec.json.encode(suite)
    return {f"{folder}/{name}": data for name, data in files.items()}
