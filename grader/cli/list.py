import click
import yaml

import reference
from grader.exercise.locate import shipped
from grader.reports.console import listing, make_console, plain


@click.command("list")
def command() -> None:
    """List the shipped exercises, and the languages."""
    titles = [
        (name, yaml.load(path.read_bytes(), yaml.BaseLoader)["title"]) for name, path in shipped().items()
    ]
    console = make_console()
    for heading, rows in (
        ("Exercises", titles),
        ("Languages", reference.describe_languages()),
        ("Features, as in elc+lists+cond", reference.describe_features()),
    ):
        console.print(listing(heading, [(plain(name, "advice"), plain(summary)) for name, summary in rows]))
        console.print()
