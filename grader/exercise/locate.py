"""Find the exercise that a command names, and its starter."""

from difflib import get_close_matches
from pathlib import Path

from grader.errors import InputError

FILE_NAME = "exercise.yaml"


def shipped() -> dict[str, Path]:
    """Return each shipped exercise's file, by name: inside an installed package, or beside a checkout's."""
    package = Path(__file__).parents[1]
    folder = package / "shipped" if (package / "shipped").is_dir() else package.parent / "exercises"
    return {path.parent.name: path for path in sorted(folder.glob(f"*/{FILE_NAME}"))}


def locate(exercise: str) -> Path:
    """Return the exercise file, given its path, its folder, or the name of a shipped exercise."""
    path = Path(exercise)
    for file in (path, path / FILE_NAME, path / "exercise.yml"):
        if file.is_file():
            return file
    names = shipped()
    if exercise.lower() in names:
        return names[exercise.lower()]
    if path.is_dir():
        raise InputError(f"{path} holds no {FILE_NAME}. `grader new DIR` writes one to begin from.")
    guess = "".join(f" Did you mean {near!r}?" for near in get_close_matches(exercise, names, n=1))
    raise InputError(
        f"There is no exercise {exercise!r}.{guess} Give a YAML file, a folder with {FILE_NAME} in it,"
        f" or one of: {', '.join(names)}."
    )


def starter_folder(exercise: Path) -> Path:
    return exercise.with_name("starter")
