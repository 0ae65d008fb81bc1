"""The Suite of an exercise file. One that is in the cache needs no YAML and no reference."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import msgspec

from grader import cache
from grader.exercise.locate import starter_sources
from grader.fingerprint import fingerprint
from grader.oracle.interface import Progress, no_progress
from grader.suite.suite import Suite


class _Kept(msgspec.Struct):
    fingerprint: str
    digests: dict[str, str]  # of every file that the Suite was made from
    suite: Suite


def load_suite(path: Path, *, for_students: bool = False, progress: Progress = no_progress) -> Suite:
    name = hashlib.sha256(os.fsencode(os.path.abspath(path)) + bytes([for_students])).hexdigest()[:32]
    with suppress(OSError, ValueError, msgspec.DecodeError):
        kept = msgspec.json.decode(cache.recall(name), type=_Kept)
        now = _digests([*map(Path, kept.digests), *starter_sources(path)])
        if kept.fingerprint == fingerprint() and kept.digests == now:
            return kept.suite

    from grader.exercise.reading import read_exercise
    from grader.oracle.building import build_suite

    exercise = read_exercise(path)
    models = [model for group in exercise.groups if (model := exercise.model_answer(group)).is_file()]
    # Now, since building takes long enough for an edit.
    digests = _digests([path, *exercise.included, *models, *starter_sources(path)])
    suite = build_suite(exercise, for_students=for_students, progress=progress)
    if not exercise.solutions:  # what an own reference reads cannot be known
        with suppress(UnicodeError):
            cache.remember(name, msgspec.json.encode(_Kept(fingerprint(), digests, suite)))
    return suite


def _digests(paths: Iterable[Path]) -> dict[str, str]:
    return {os.path.abspath(path): hashlib.sha256(path.read_bytes()).hexdigest() for path in paths}
