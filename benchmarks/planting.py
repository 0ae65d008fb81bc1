"""Planting mistakes in a student-style interpreter, by editing its source."""

import re
import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

ROOT = Path(__file__).parents[1]


@dataclass(frozen=True)
class Plant:
    mistake: str  # empty for a bug that the catalogue does not have
    edits: tuple[tuple[str, str], ...]


def plant(mistake: str, *old_and_new: str) -> Plant:
    return Plant(mistake, tuple(zip(old_and_new[::2], old_and_new[1::2], strict=True)))


@dataclass(frozen=True)
class Original:
    """A correct interpreter, and what can be planted in its interp.py."""

    exercise: str
    folders: tuple[str, ...]  # each laid over the one before
    plants: tuple[Plant, ...]

    def source_with(self, plants: Sequence[Plant]) -> str | None:
        """Return the edited source, or None if one edit destroys what another needs."""
        source = (ROOT / self.folders[-1] / "interp.py").read_text(encoding="utf-8")
        for old, new in (edit for each in plants for edit in each.edits):
            if source.count(old) != 1:
                return None
            source = source.replace(old, new)
        return source

    def write(self, folder: Path, plants: Sequence[Plant] = ()) -> Path:
        source = self.source_with(plants)
        if source is None:
            raise ValueError(f"{self.folders[-1]} has no place for {plants}")
        for layer in self.folders:
            shutil.copytree(
                ROOT / layer, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("__pycache__")
            )
        (folder / "interp.py").write_text(source, encoding="utf-8")
        return folder

    def pairs(self) -> Iterator[tuple[Plant, Plant]]:
        """Yield each two different mistakes, in different places."""
        for one, other in combinations((each for each in self.plants if each.mistake), 2):
            if (
                one.mistake != other.mistake
                and self.source_with((one, other))
                and self.source_with((other, one))
            ):
                yield one, other


def model(exercise: str, *plants: Plant) -> Original:
    return Original(exercise, (f"exercises/{exercise}/starter", f"exercises/{exercise}/solution"), plants)


def folder_name(number: int, plants: Sequence[Plant]) -> str:
    return re.sub(r"[^\w+-]", "s", "+".join([str(number), *(each.mistake or "other" for each in plants)]))
