"""Choose the column that takes the grades, and read its points."""

from collections.abc import Sequence
from decimal import Decimal

from grader.errors import InputError
from grader.lms.sheet import Sheet, number_in, words_of
from grader.lms.system import Column
from grader.text import printable


def choose(sheet: Sheet, columns: Sequence[Column], *, asked: str | None, title: str) -> Column:
    if not columns:
        raise InputError(
            f"{sheet.path} has no column for an assignment's points. "
            "Create the assignment in the LMS, and export the gradebook again."
        )
    fitting = columns if asked is None and len(columns) == 1 else _called(asked or title, sheet, columns)
    if len(fitting) == 1:
        return fitting[0]
    how_many = "several columns fit" if fitting else "no column fits"
    choices = "".join(f"\n  {printable(sheet.header[column.index])}" for column in columns)
    raise InputError(
        f'{sheet.path}: {how_many} "{asked or title}". Name one of these with --column:{choices}'
        + (f"\n{sheet.warning}" if sheet.warning else "")
    )


def points_of(sheet: Sheet, column: Column) -> Decimal | None:
    """Return the column's maximum, or None if the file does not give it."""
    place = f'{sheet.path}: the column "{printable(column.title)}"'
    if column.obstacle:
        raise InputError(f"{place} {column.obstacle}, and export the gradebook again.")
    if not column.points.strip():
        return None
    points = number_in(column.points)
    if points is None:
        raise InputError(
            f"{place} is out of {column.points.strip()[:40]!r}, which is not plainly a number of points. "
            "Write it with two decimals and no grouping, as in 1000.00."
        )
    if points == 0:
        raise InputError(
            f"{place} is out of 0 points. Give it points in the LMS, and export the gradebook again."
        )
    return points


def _called(name: str, sheet: Sheet, columns: Sequence[Column]) -> list[Column]:
    """Return the columns that fit the name, by whole words, so that `HW1` is never `HW10`."""
    words = _spaced(name)
    headings = [(column, sheet.header[column.index]) for column in columns]
    return (
        [column for column, heading in headings if name.strip() in (heading, column.title)]
        or [column for column, heading in headings if words in (_spaced(heading), _spaced(column.title))]
        or [column for column in columns if words in _spaced(column.title)]
    )


def _spaced(title: str) -> str:
    return f" {' '.join(words_of(title))} "
