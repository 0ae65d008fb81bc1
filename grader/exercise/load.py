"""The Suite of an exercise file."""

from pathlib import Path

from grader.exercise.cache import CachedSuite, digests_of
from grader.suite.records import Suite


def load_suite(path: Path, *, for_students: bool = False) -> Suite:
    cached = CachedSuite(path, for_students=for_students)
    if suite := cached.get():
        return suite

    from grader.exercise.building import build_suite
    from grader.exercise.reading import read_exercise

    draft = read_exercise(path)
    models = [model for group in draft.groups if (model := draft.model_answer(group)).is_file()]
    digests = digests_of(
        [path, *draft.included, *models]
    )  # now, since building takes long enough for an edit
    suite = build_suite(draft, for_students=for_students)
    if draft.solution is None:  # what an own reference reads cannot be known
        cached.put(suite, digests)
    return suite
