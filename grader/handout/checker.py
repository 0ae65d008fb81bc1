"""The part of this project that travels with a handout."""

from pathlib import Path

import msgspec

from grader.files import files_beneath
from grader.suite.suite import FILE_NAME, Suite

_ROOT = Path(__file__).parents[2]

# Named one by one, so that nothing new reaches students by default.
_FOR_STUDENTS = tuple(
    f"grader/{part}"
    for part in (
        *("__init__.py", "cache.py", "errors.py", "files.py", "text.py"),
        *(
            "checking/",
            "feedback/",
            "hosts/",
            "judge/",
            "reports/",
            "results/",
            "sandbox/",
            "submissions/",
            "suite/",
        ),
        *("oracle/__init__.py", "oracle/interface.py"),
        *(
            f"cli/{name}.py"
            for name in ("__init__", "launch", "checking", "debugging", "handout_check", "classroom50")
        ),
    )
)
_NEVER_NEEDED = (
    *(
        f"grader/reports/{part}"
        for part in ("html/", "closing_summary.py", "audit.py", "grades_csv.py", "instructor.py")
    ),
    "grader/checking/audit.py",
)
_FOR_THE_REFERENCE = ("grader/cli/gradescope.py", "grader/oracle/", "grader/exercise/", "reference/")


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
