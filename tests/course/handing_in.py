"""Submissions made from the shipped exercises' own files."""

import shutil

from tests.commands import ROOT

EXERCISES = ROOT / "exercises"
NAMES = sorted(path.parent.name for path in EXERCISES.glob("*/exercise.yaml"))


def starter(exercise, folder):
    return shutil.copytree(EXERCISES / exercise / "starter", folder)


def solution(exercise, folder):
    """A model solution holds only the files that differ from the starter's."""
    return shutil.copytree(EXERCISES / exercise / "solution", starter(exercise, folder), dirs_exist_ok=True)


def edited(folder, old, new):
    module = folder / "interp.py"
    source = module.read_text(encoding="utf-8")
    assert source.count(old) == 1
    module.write_text(source.replace(old, new), encoding="utf-8")
    return folder


def failures(result):
    return {(case["group"], case["name"]) for case in result["cases"] if case["verdict"] != "pass"}


def lost_groups(result):
    """The groups in which no case passes. In every other group, all must."""
    failing = {group for group, _ in failures(result)}
    passing = {case["group"] for case in result["cases"] if case["verdict"] == "pass"}
    assert result["status"] == "graded"
    assert not failing & passing
    return failing


def won_groups(result):
    return {case["group"] for case in result["cases"]} - lost_groups(result)
