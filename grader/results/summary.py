"""What a class has in common, gathered one Result at a time."""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

import msgspec

from grader.results.failures import has_failed
from grader.results.result import Result, Run

BANDS = 10


class HardCase(NamedTuple):
    group: str
    name: str
    hidden: bool
    failures: int


class SharedMistake(NamedTuple):
    id: str
    message: str
    students: list[Result]


class ClassSummary:
    def __init__(self, run: Run) -> None:
        self.run = run
        self._students: list[Result] = []
        self._failures: Counter[tuple[str, str, bool]] = Counter()

    def add(self, result: Result) -> None:
        self._students.append(msgspec.structs.replace(result, cases=()))
        self._failures.update(
            (case.group, case.name, case.hidden) for case in result.cases if has_failed(case)
        )

    @property
    def students(self) -> list[Result]:
        """The Results without their cases, in order of id."""
        return sorted(self._students, key=lambda student: id_order(student.id))

    @property
    def scores(self) -> list[float]:
        return [student.score for student in self._students if student.score is not None]

    @property
    def graded(self) -> int:
        return sum(student.status == "graded" for student in self._students)

    @property
    def needing_attention(self) -> list[Result]:
        return [student for student in self.students if student.status != "graded"]

    @property
    def distribution(self) -> list[int]:
        """How many scored in each tenth of the points. Full marks count in the last."""
        bands = Counter(
            min(int(round(BANDS * score / (self.run.max_score or 1), 6)), BANDS - 1) for score in self.scores
        )
        return [bands[band] for band in range(BANDS)]

    @property
    def shared_mistakes(self) -> list[SharedMistake]:
        sharing = defaultdict(list)
        for student in self.students:
            for diagnosis in student.diagnoses:
                sharing[diagnosis.id, diagnosis.message].append(student)
        mistakes = [SharedMistake(*mistake, students) for mistake, students in sharing.items()]
        return sorted(mistakes, key=lambda mistake: (-len(mistake.students), mistake.id))

    def hardest_cases(self, count: int) -> list[HardCase]:
        cases = [HardCase(*case, failures) for case, failures in self._failures.items()]
        return sorted(cases, key=lambda case: (-case.failures, case))[:count]


def id_order(student_id: str) -> tuple[str, str]:
    """A sort key that puts `s2` before `s10`."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), student_id.casefold()), student_id
