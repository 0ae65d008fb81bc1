"""Part of a Suite."""

from collections.abc import Callable, Sequence

import msgspec

from grader.errors import InputError
from grader.suite.records import Case, Group, Suite


def only(suite: Suite, is_wanted: Callable[[Group, Case], bool]) -> Suite:
    groups = (
        msgspec.structs.replace(group, cases=tuple(case for case in group.cases if is_wanted(group, case)))
        for group in suite.groups
    )
    return msgspec.structs.replace(suite, groups=tuple(group for group in groups if group.cases))


def matching(suite: Suite, patterns: Sequence[str]) -> Suite:
    """The cases that have one of these texts in their name, or in their group's."""
    texts = [pattern.casefold() for pattern in patterns]
    chosen = only(
        suite, lambda group, case: any(text in f"{group.name} › {case.name}".casefold() for text in texts)
    )
    if not chosen.groups:
        groups = ", ".join(f'"{group.name}"' for group in suite.groups)
        raise InputError(f"-k {' -k '.join(map(repr, patterns))} matches no case. The groups are {groups}.")
    return chosen
