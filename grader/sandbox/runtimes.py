"""What each language of submissions needs from the sandbox."""

import os
import site
import sys
import sysconfig
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from glob import glob
from importlib.util import find_spec
from pathlib import Path

_OUR_FOLDERS = ("grader", "reference", "exercises")
_SYSTEM_FILES = ("/etc/ld.so.cache", "/etc/localtime", "/dev/urandom", "/usr/lib/locale")


@dataclass(frozen=True)
class Runtime:
    libraries: tuple[str, ...]  # what its worker may read
    own_megabytes: int  # what its worker holds before any code of the student's
    command: tuple[str, ...] = ()  # empty for Python, whose worker is the confined process itself
    import_path: tuple[str, ...] = ()
    files: Mapping[str, bytes] = field(default_factory=dict)  # its worker's own, put beside the submission
    reloads: bool = False  # a second `load` is as good as a new process, and quicker


def runtime_for(module: str) -> Runtime:
    return _python() if module.endswith(".py") else _racket()


@cache
def _racket() -> Runtime:
    from grader.sandbox.racket import installation

    racket = installation()
    return Runtime(
        libraries=(racket.executable, *racket.libraries, *system_libraries()),
        own_megabytes=350,  # most of it while the submission is compiled
        command=(racket.executable, "-U", "-n", "-t", ".worker/worker.rkt"),
        files={f".worker/{name}": code for name, code in racket.compiled_worker.items()},
        reloads=True,
    )


@cache
def _python() -> Runtime:
    sites = [*([site.getusersitepackages()] if site.ENABLE_USER_SITE else []), *site.getsitepackages()]
    sites = [folder for folder in sites if os.path.isdir(folder)]
    # The starters use lark, so it is there for students wherever it was installed.
    lark = [os.path.dirname(spec.origin)] if (spec := find_spec("lark")) and spec.origin else []
    standard = [os.path.dirname(os.__file__), sysconfig.get_config_var("DESTSHARED") or ""]
    return Runtime(
        libraries=tuple(filter(None, (*standard, *sites, *lark, *system_libraries()))),
        own_megabytes=40,
        import_path=tuple(dict.fromkeys((*sites, *map(os.path.dirname, lark)))),
    )


@cache
def system_libraries() -> tuple[str, ...]:
    """Where compiled code finds its shared libraries: beside those that this process has loaded."""
    maps = Path("/proc/self/maps")
    mapped = {line.split(maxsplit=5)[-1] for line in maps.read_text().splitlines()} if maps.exists() else ()
    folders = {
        os.path.dirname(path) for path in mapped if os.path.basename(path).startswith(("libc.", "ld-"))
    }
    bundled = glob(os.path.join(sys.base_prefix, "lib", "*.so*"))
    return (*sorted(folders), *bundled, *_SYSTEM_FILES)


def never_readable() -> list[str]:
    """This project wherever a library holds it, and other Pythons' packages, which may hold it too."""
    here = str(Path(__file__).parents[2])
    standard = os.path.dirname(os.__file__)
    return [
        *(os.path.join(folder, name) for folder in (here, *_python().import_path) for name in _OUR_FOLDERS),
        *(os.path.join(standard, name) for name in ("site-packages", "dist-packages")),
        *(path for folder in system_libraries() for path in glob(os.path.join(folder, "python3*"))),
    ]
