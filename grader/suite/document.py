"""suite.json: a Suite as a handout holds it."""

from pathlib import Path

import msgspec

from grader.errors import InputError
from grader.suite.records import SUITE_FORMAT, Suite
from grader.text import decode

FILE_NAME = "suite.json"


def read_suite(path: Path) -> Suite:
    try:
        suite = msgspec.json.decode(decode(path.read_bytes()), type=Suite)
    except (OSError, ValueError, msgspec.DecodeError) as error:
        raise InputError(f"{path} is missing or damaged ({error}). Copy it from a fresh handout.") from None
    if suite.format > SUITE_FORMAT:
        raise InputError(f"{path} has format {suite.format}, which is newer than this grader. Upgrade it.")
    return suite
