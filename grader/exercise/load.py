"""The Suite of an exercise file. One that is in the cache needs no YAML and no reference."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import msgspec

from grader import cache
from grader.exercise.starter import starter_sources
from grader.fingerprint import fingerprint
from grader.suite.records import Suite


class _Kept(msgspec.Struct):
    fingerprint: str
    digests: dict[str, str]  # of every file that the Suite was made from
    suite: Suite


def load_suite(path: Path, *, for_students: bool = False) -> Suite:
    name = hashlib.sha256(os.fsencode(os.path.abspath(path)) + bytes([for_students])).hexdigest()[:32]
    with suppress(OSError, ValueError, msgspec.DecodeError):
        kept = msgspec.json.decode(cache.recall(name), type=_Kept)
        now = _digests([*map(Path, kept.digests), *starter_sources(path)])
        if kept.fingerprint == fingerprint() and kept.digests == now:
            return kept.suite

    from grader.exercise.building import build_suite
    from grader.exercise.reading import read_exercise

    draft = read_exercise(path)
    models = [model for group in draft.groups if (model := draft.model_answer(group)).is_file()]
    # Now, since building takes long enough for an edit.
    digests = _digests([path, *draft.included, *models, *starter_sources(path)])
    suite = build_suite(draft, for_students=for_students)
    if draft.solution is None:  # what an own reference reads cannot be known
        with suppress(UnicodeError):
            cache.remember(name, msgspec.json.encode(_Kept(fingerprint(), digests, suite)))
    return suite


def _digests(paths: Iterable[Path]) -> dict[str, str]:
    return {os.path.abspath(path): hashlib.sha256(path.read_bytes()).hexdigest() for path in paths}
