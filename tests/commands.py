"""Running the real command, and laying out the files that it reads."""

import json
import os
import subprocess
import sys
import textwrap
import time
from pathlib import Path

ROOT = Path(__file__).parent.parent
GRADER = [sys.executable, "-m", "grader"]


def grader(*arguments, env=None, stdin="", **options):
    return subprocess.run(
        [*GRADER, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, **(env or {})},
        timeout=500,
        **options,
    )


def write(folder, files):
    """Writes `{relative path: text or bytes}` beneath the folder; text is dedented."""
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).encode())
    return folder


def check(exercise, submission, *options, **settings):
    """The one submission of `grader check --json`."""
    done = grader("check", exercise, submission, "--json", *options, **settings)
    assert done.returncode in (0, 1), done.stderr
    return json.loads(done.stdout)["submissions"][0]


def grade(exercise, submissions, output, *options, **settings):
    """The submissions of results.json, by id."""
    done = grader("grade", exercise, submissions, "-o", output, *options, **settings)
    assert done.returncode == 0, done.stdout + done.stderr
    results = json.loads((output / "results.json").read_text(encoding="utf-8"))
    return {submission["id"]: submission for submission in results["submissions"]}


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)
