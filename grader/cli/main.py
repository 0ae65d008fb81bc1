"""`grader`: finds the command, and turns our errors into one message and an exit status."""

import signal
import sys
from importlib import import_module
from typing import NoReturn

import click

from grader import __version__
from grader.errors import GraderError, InputError
from grader.text import printable

COMMANDS = ("grade", "check", "show", "run", "list", "new", "audit")


class _LazyCommands(click.Group):
    """Imports only the command that is asked for: `grader.cli.NAME.command`."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"grader.cli.{cmd_name}").command
        return command


@click.group(cls=_LazyCommands)
@click.version_option(__version__, prog_name="grader")
def _grader() -> None:
    """Grade interpreter homework, and say what went wrong."""


def main() -> NoReturn:
    launch(_grader, "grader")


def launch(command: click.Command, name: str) -> NoReturn:
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        status = command.main(prog_name=name, standalone_mode=False, help_option_names=["-h", "--help"])
    except click.ClickException as error:
        error.show()
        sys.exit(2)
    except click.Abort:
        _fail("interrupted", 130)
    except InputError as error:
        _fail(f"error: {error}", 2)
    except (GraderError, OSError) as error:
        _fail(f"the grader failed: {error}", 3)
    sys.exit(status or 0)


def _fail(message: str, status: int) -> NoReturn:
    click.echo(printable(message), err=True)
    sys.exit(status)
