"""Put trial programs to a solution."""

from collections.abc import Callable, Sequence

from grader.oracle.solution.inference.errors import ErrorModel, Run

UNUSED_NAME = "qzvx"

Runner = Callable[[Sequence[str]], list[Run]]
Agreement = Callable[[Sequence[str]], list[bool]]  # whether all solutions give each program the same value


class Prober:
    """Runs each trial program once, and counts them, so that learning can keep to a budget."""

    def __init__(self, run: Runner, progress: Callable[[int], None]) -> None:
        self._run, self._progress = run, progress
        self._runs: dict[str, Run] = {}
        self.errors = ErrorModel()
        self.parser: Callable[[str], bool] | None = None  # a grammar's, which then judges syntax

    @property
    def spent(self) -> int:
        return len(self._runs)

    def sample(self, programs: Sequence[str]) -> list[tuple[str, Run]]:
        """Return each program with its run."""
        if new := [program for program in dict.fromkeys(programs) if program not in self._runs]:
            self._runs.update(zip(new, self._run(new), strict=True))
            self._progress(self.spent)
        return [(program, self.errors.as_reported(program, self._runs[program])) for program in programs]

    def run(self, program: str) -> Run:
        return self.sample([program])[0][1]

    def answer(self, program: str) -> str | None:
        """Return the program's answer if it has a value."""
        run = self.run(program)
        return run.answer if run.ending == "value" else None

    def parses(self, program: str) -> bool:
        if self.parser:
            return self.parser(program)
        return not self.errors.is_syntax_error(program, self.run(program))
