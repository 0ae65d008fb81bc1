"""The one place where the worker writes into Python's own state, run on each version that needs it."""

import os
import shutil
import subprocess
from glob import glob

import pytest

from tests.commands import ROOT

PROGRAM = """
import os, runpy, sys
stack = runpy.run_path(sys.argv[1])

class Descent:
    def __call__(self, n): return n and sum(map(self, [n - 1]))

def outcome(depth):
    try: return Descent()(depth)
    except RecursionError: return "overflow"

def work():
    sys.setrecursionlimit(40_001)
    before = outcome(15_000)
    stack["allow_depth"](40_000)
    print(before, outcome(15_000), outcome(50_000), flush=True)
    os._exit(0)

stack["run_on_deep_stack"](work)
"""


def python(version):
    """Return an interpreter of this version: on the PATH, or installed by pyenv or uv."""
    folders = (f"~/.pyenv/versions/{version}.*", f"~/.local/share/uv/python/cpython-{version}.*")
    installed = [
        path for folder in folders for path in glob(os.path.expanduser(f"{folder}/bin/python{version}"))
    ]
    for path in filter(None, [shutil.which(f"python{version}"), *installed]):
        if subprocess.run([path, "-V"], capture_output=True).returncode == 0:  # a shim may have no version
            return path
    return pytest.skip(f"needs Python {version}")


@pytest.mark.parametrize("version", ["3.12", "3.13"])
def test_calls_through_c_go_as_deep_as_any_other_and_no_deeper(version):
    command = [python(version), "-I", "-c", PROGRAM, ROOT / "grader/hosts/python/worker/stack.py"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.stdout.split() == ["overflow", "0", "overflow"], done.stderr
