"""`pytest --exercise EXERCISE --submission PATH`. Without the option, nothing more is even imported."""

from pathlib import Path

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("interpreter-grader")
    group.addoption("--exercise", help="Make a test of each case of this exercise.")
    group.addoption("--submission", metavar="PATH", default=".", help="The folder, file or zip to grade.")


def pytest_configure(config: pytest.Config) -> None:
    if exercise := config.getoption("--exercise"):
        from grader.cli.pytest_items import ExercisePlugin
        from grader.errors import InputError

        try:
            config.pluginmanager.register(
                ExercisePlugin(config, exercise, Path(config.getoption("--submission")))
            )
        except InputError as error:
            raise pytest.UsageError(str(error)) from None
