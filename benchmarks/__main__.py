"""python -m benchmarks [PART ...]"""

import compileall
import os
import platform
import sys
import tempfile
from pathlib import Path

from benchmarks import engines, feedback, generators, mutants, pointing, speed
from benchmarks.own_languages import measuring
from benchmarks.planting import ROOT

PARTS = {
    **speed.PARTS,
    "engines": engines.measure,
    "generators": generators.measure,
    "feedback": feedback.measure,
    "mutants": mutants.measure,
    "pointing": pointing.measure,
    "own-languages": measuring.measure,
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - PARTS.keys():
        sys.exit(f"There is no part {min(unknown)}. Choose from: {', '.join(PARTS)}.")
    for package in ("grader", "reference"):  # as pip does when it installs
        compileall.compile_dir(ROOT / package, quiet=1)
    print(
        f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {speed.CORES} cores"
    )
    for part in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as cache:
            os.environ["GRADER_CACHE"] = cache
            print(f"\n## {part}\n")
            for line in PARTS[part](Path(folder)):
                print(line, flush=True)
