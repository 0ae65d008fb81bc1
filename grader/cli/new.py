from importlib.resources import as_file, files
from pathlib import Path

import click

from grader.errors import InputError
from grader.files import files_beneath, write_folder


@click.command("new")
@click.argument("folder", metavar="DIR", type=Path)
def command(folder: Path) -> None:
    """Write a small working exercise to begin from."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder} exists and is not an empty folder. Choose another name.")
    with as_file(files("grader.exercise") / "sample") as sample:
        write_folder(folder, files_beneath(sample))
    click.echo(
        f"Wrote {folder}. Edit exercise.yaml there, and try:\n"
        f"  grader check {folder} {folder / 'solution'}\n"
        f"  grader audit {folder}\n"
        f"  grader handout {folder} -o handout"
    )
