"""The options of every command that checks one submission."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import click

_Command = TypeVar("_Command", bound=Callable[..., Any])


class Threshold(NamedTuple):
    amount: float
    is_percentage: bool

    def is_met_by(self, score: float, max_score: float) -> bool:
        return score >= round(self.amount * max_score / 100 if self.is_percentage else self.amount, 6)


@dataclass(frozen=True)
class Options:
    submission: Path
    as_json: bool = False
    patterns: tuple[str, ...] = ()
    fail_fast: bool = False
    watch: bool = False
    debug: bool = False
    junit: Path | None = None
    min_score: Threshold | None = None
    module: str | None = None


def _threshold(context: click.Context, option: click.Parameter, text: str | None) -> Threshold | None:
    if text is None:
        return None
    try:
        if 0 <= (amount := float(text.removesuffix("%"))) < math.inf:
            return Threshold(amount, text.endswith("%"))
    except ValueError:
        pass
    raise click.BadParameter("give points, such as 17.5, or a share, such as 80%.")


_OPTIONS = (
    click.option(
        "-k", "patterns", metavar="TEXT", multiple=True, help="Only groups or cases with this in their name."
    ),
    click.option("-x", "--fail-fast", is_flag=True, help="Stop at the first failure."),
    click.option("--watch", is_flag=True, help="Check again at every save."),
    click.option(
        "--debug",
        is_flag=True,
        help="Run one case in this process, with no limits, so that breakpoint() works.",
    ),
    click.option("--json", "as_json", is_flag=True, help="Print the results as JSON."),
    click.option(
        "--junit",
        metavar="FILE",
        type=click.Path(dir_okay=False, path_type=Path),
        help="Write JUnit XML too.",
    ),
    click.option(
        "--min-score", metavar="N", callback=_threshold, help="Exit with 0 from N points, or from N%."
    ),
    click.option("--module", metavar="FILE", help="The file to grade, if not what the exercise says."),
)


def with_check_options(command: _Command) -> _Command:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
