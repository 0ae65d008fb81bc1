from importlib.resources import as_file, files
from pathlib import Path

import click

from grader.errors import InputError
from grader.files import files_beneath, write_folder
from grader.text import printable


@click.command("new")
@click.argument("folder", metavar="DIR", type=Path)
@click.option(
    "--from", "solution", metavar="SOLUTION", type=Path, help="Your own interpreter: a file or folder."
)
@click.option("--tests", metavar="GLOB", help="Its test programs, such as 'tests/**/*.lox', or their folder.")
def command(folder: Path, solution: Path | None, tests: str | None) -> None:
    """Write a working exercise: a small one to begin from, or one round your own interpreter."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder} exists and is not an empty folder. Choose another name.")
    if tests and not solution:
        raise InputError("--tests are run on your interpreter. Give it with --from.")
    if solution:
        from grader.scaffold import write_exercise

        click.echo(printable("\n".join(write_exercise(folder, solution, tests))))
    else:
        with as_file(files("grader.exercise") / "sample") as sample:
            write_folder(folder, files_beneath(sample))
    click.echo(
        f"Wrote {folder}. Edit exercise.yaml there, and try:\n"
        f"  grader check {folder} {folder / 'solution'}\n"
        f"  grader audit {folder}\n"
        f"  grader handout {folder} -o handout"
    )
