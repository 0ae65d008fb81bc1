"""The languages of submissions. A new one is a folder beside this file, and a line in `HOSTS`."""

from grader.hosts.host import Host
from grader.hosts.python.host import PYTHON
from grader.hosts.racket.host import RACKET

HOSTS = (PYTHON, RACKET)

MODULE_EXTENSIONS = tuple(extension for host in HOSTS for extension in host.extensions)
SOURCE_EXTENSIONS = (*MODULE_EXTENSIONS, *(each for host in HOSTS for each in host.grammar_extensions))
HOST_NAMES = f"{', '.join(host.name for host in HOSTS[:-1])} or {HOSTS[-1].name}"


def host_of(file_name: str) -> Host | None:
    """Return the host whose modules have this file's extension."""
    return next((host for host in HOSTS if file_name.lower().endswith(host.extensions)), None)
