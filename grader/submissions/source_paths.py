"""Find the file on disk that a file of a Submission came from."""

from pathlib import Path, PurePosixPath


def place_on_disk(submission: Path, name: str) -> Path | None:
    """Return the file that the student edits, or None if it came out of an archive."""
    folder = submission if submission.is_dir() else submission.parent
    if submission.is_file() and submission.suffix != PurePosixPath(name).suffix:
        return None
    parts = PurePosixPath(name).parts
    # The work may have been moved into a folder, to make room for the starter above it.
    for place in (folder.joinpath(*parts[start:]) for start in range(len(parts))):
        if place.is_file():
            return place
    if submission.is_file():
        return submission
    suffix = PurePosixPath(name).suffix
    alike = (
        path for path in folder.rglob(f"*{suffix}") if path.as_posix().lower().endswith(f"/{name.lower()}")
    )
    return min(alike, key=lambda path: (len(path.parts), path), default=None)
