import codecs
import os
import subprocess
import sys
from pathlib import Path

import pytest

from grader.errors import InputError
from grader.submissions.single import read_submission
from tests.commands import ROOT, write
from tests.submissions.packing import CODE, OTHER, PDF, code_of, submitted, tarred, zipped


@pytest.mark.parametrize(
    ("files", "module", "noted"),
    [
        ({"interp.py": CODE, "env.py": OTHER}, "interp.py", None),
        ({"hw3/src/interp.py": CODE}, "hw3/src/interp.py", None),
        ({"Interp.py": CODE, "env.py": OTHER}, "Interp.py", "Took Interp.py"),
        ({"INTERP.PY": CODE}, "interp.py", "Took INTERP.PY"),
        ({"interp.py.txt": CODE, "env.py": OTHER}, "interp.py", "Took interp.py.txt"),
        ({"interp (2).py": CODE, "env.py": OTHER}, "interp (2).py", "Took interp (2).py"),
        ({"hw3.py": CODE, "test_hw3.py": OTHER, "setup.py": OTHER}, "hw3.py", "Took hw3.py"),
        ({"interp.py": CODE, "v1/interp.py": OTHER}, "interp.py", "not v1/interp.py"),
        ({"interp.py": CODE, "interp (1).py": OTHER}, "interp.py", "not interp (1).py"),
        ({"src/interp.py": CODE, "starter/interp.py": OTHER}, "src/interp.py", "not starter/interp.py"),
        ({"starter/interp.py": CODE, "starter/env.py": OTHER}, "starter/interp.py", None),
        ({"interp.py": CODE, "interp_final.py": OTHER}, "interp.py", "not interp_final.py"),
        ({"a/interp.py": CODE, "b/interp.py": CODE}, "a/interp.py", "not b/interp.py"),
        ({"interp.py": CODE, "report.pdf": PDF}, "interp.py", "Left out report.pdf"),
        ({"interp.py": CODE, "hw.zip": b"junk"}, "interp.py", "Left out hw.zip"),
        ({"hw.zip": zipped({"inner.zip": zipped({"hw/interp.py": CODE})})}, "hw/interp.py", None),
        ({"hw.tar.gz": tarred({"./hw/interp.py": CODE}), "notes.txt": b""}, "hw.tar.gz/hw/interp.py", None),
        ({"hw.zip": tarred({"interp.py": CODE}, "w")}, "interp.py", None),
        ({"hw.zip": zipped({"hw\\interp.py": CODE})}, "hw/interp.py", None),
        ({"hw.zip": zipped({"hw.py": CODE, "__MACOSX/._hw.py": b"\0"})}, "hw.py", "Took hw.py"),
    ],
)
def test_the_module_is_found_and_a_guess_is_told(tmp_path, files, module, noted):
    submission = submitted(tmp_path, files)
    assert (submission.module, code_of(submission)) == (module, CODE)
    assert noted in " ".join(submission.notes) if noted else submission.notes == ()


@pytest.mark.parametrize(
    ("files", "named"),
    [
        ({"a/interp.py": CODE, "b/interp.py": OTHER}, ["a/interp.py", "b/interp.py"]),
        ({"a/interp.py": CODE, "b/c/interp.py": OTHER}, ["a/interp.py", "b/c/interp.py"]),
        ({"a/interp.py": CODE, "a/e.py": CODE, "b/interp.py": CODE, "b/e.py": OTHER}, ["a/interp.py"]),
        ({"starter/interp.py": OTHER, "hw3.py": CODE}, ["starter/interp.py", "hw3.py"]),
        ({"main.py": CODE, "lib/eval.py": OTHER}, ["main.py", "lib/eval.py"]),
        ({"interp-1.py": CODE, "interp-2.py": OTHER}, ["interp-1.py", "interp-2.py"]),
        ({"hw.zip": zipped([("interp.py", CODE), ("interp.py", OTHER)])}, ["several"]),
        ({"interp.pdf": PDF}, ["no interp.py", "interp.pdf"]),
        ({"interp.py": PDF}, ["a PDF"]),
        ({"interp.py": b"{\\rtf1 def run"}, ["rich text"]),
        ({"hw.rar": b"Rar!"}, ["hw.rar", "only zip and tar.gz"]),
        ({"hw.zip": b"junk", "scratch.py": CODE}, ["hw.zip is damaged"]),
        ({".DS_Store": b""}, ["nor any other file"]),
    ],
)
def test_nothing_is_graded_on_a_toss_up_or_without_code(tmp_path, files, named):
    submission = submitted(tmp_path, files)
    assert submission.module is None
    assert [name for name in named if name.lower() not in submission.problem.lower()] == []


def test_an_environment_is_skipped_but_a_package_called_env_is_not(tmp_path):
    files = {
        "hw3.py": CODE,
        "env/__init__.py": OTHER,
        "py/pyvenv.cfg": b"",
        "py/bin/activate_this.py": OTHER,
        "py/lib/python3.11/site-packages/interp.py": OTHER,
        "__pycache__/interp.cpython-311.pyc": b"",
        ".git/interp.py": OTHER,
    }
    assert set(submitted(tmp_path, files).files) == {"hw3.py", "env/__init__.py"}
    assert "several files" in submitted(tmp_path, {"env/frames.py": OTHER}).problem.lower()


def test_a_handout_folder_earns_no_notes(tmp_path, monkeypatch):
    clutter = {"check.py": OTHER, ".grader/interp.py": OTHER, ".github/x.yml": b"", ".venv/pyvenv.cfg": b""}
    monkeypatch.chdir(write(tmp_path / "hw3", {"interp.py": CODE, "requirements.txt": b"lark", **clutter}))
    submission = read_submission(Path("."), ["interp.py"])
    assert (submission.student.id, submission.notes) == ("hw3", ())
    assert set(submission.files) == {"interp.py", "requirements.txt"}


def test_racket_comes_under_three_extensions_and_without_drrackets_leavings(tmp_path):
    files = {"interp.scm": b"(i)", "lang.scm": b"(l)", "interp.bak": b"(old)", "compiled/interp_scm.zo": b""}
    submission = submitted(tmp_path, files, ["interp.rkt"])
    assert (submission.module, set(submission.files)) == ("interp.scm", {"interp.scm", "lang.scm"})


def test_several_wanted_files_end_up_side_by_side_under_their_names(tmp_path):
    files = {"a/Times.proc": codecs.BOM_UTF8 + b"1", "b/fact.proc.txt": b"2"}
    submission = submitted(tmp_path, files, ["times.proc", "fact.proc", "odd.proc"])
    assert submission.files == {"a/times.proc": b"1", "a/fact.proc": b"2"}
    assert "Found no odd.proc." in submission.notes


def test_one_answer_file_is_never_taken_for_another(tmp_path):
    assert submitted(tmp_path, {"q-1.proc": b"1"}, ["q.proc", "q-1.proc"]).files == {"q-1.proc": b"1"}


def test_a_file_brings_the_neighbours_that_it_needs(tmp_path):
    files = {
        "mine.py": "import os, env\nfrom syntax.tree import *\n",
        "env.py": "open('let.lark')",
        "syntax/tree.py": "import tokens",
        "tokens.py": "",
        "let.lark": "",
    }
    write(tmp_path, {**files, "interp.py": OTHER, "classmate.py": OTHER})
    submission = read_submission(tmp_path / "mine.py", ["interp.py"])
    assert (submission.student.id, submission.module, submission.notes) == ("mine", "mine.py", ())
    assert set(submission.files) == set(files)


@pytest.mark.parametrize(
    ("first_line", "encoding"),
    [
        *(("", name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")),
        ("# -*- coding: latin-1 -*-", "latin-1"),
        ("#!/usr/bin/python\r\n# coding=mac-roman", "mac-roman"),
        ("# coding: utf-8", "cp1252"),
        ("# coding: cp1252", "utf-16"),
        ("# coding: ascii", "utf-8"),
        ("# coding: no-such-thing", "utf-8"),
        ("# coding: zlib", "utf-8"),
    ],
)
def test_source_means_the_same_however_it_was_saved(tmp_path, first_line, encoding):
    source = f"{first_line}\r\nword = 'café'\r\n".encode(encoding)
    submission = submitted(tmp_path, {"interp.py": source, "env.py": source, "data.bin": source})
    for name in ("interp.py", "env.py"):
        namespace = {}
        exec(submission.files[name], namespace)
        assert namespace["word"] == "café"
        assert "café" in submission.files[name].decode()
    assert submission.files["data.bin"] == source


def test_a_guessed_code_page_is_told(tmp_path):
    assert "Windows-1252" in submitted(tmp_path, {"interp.py": b"# caf\xe9"}).notes[0]


def test_links_stay_inside_and_pipes_stay_shut(tmp_path):
    folder = write(tmp_path, {"ada/real.py": CODE, "ada2/secret.py": OTHER}) / "ada"
    (folder / "interp.py").symlink_to("real.py")
    (folder / "stolen.py").symlink_to("../ada2/secret.py")
    (folder / "classmate").symlink_to("../ada2")
    (folder / "loop").symlink_to(".")
    os.mkfifo(folder / "pipe.py")
    (folder / "to_pipe.py").symlink_to("pipe.py")
    submission = read_submission(folder, ["interp.py"])
    assert submission.files == {"interp.py": CODE, "real.py": CODE}
    assert all(name in " ".join(submission.notes) for name in ("stolen.py", "classmate", "pipe.py"))
    with pytest.raises(InputError, match="not an ordinary file"):
        read_submission(folder / "pipe.py", ["interp.py"])


def test_a_wrong_path_is_the_users_mistake(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        read_submission(tmp_path / "nowhere", ["interp.py"])


def test_reading_a_folder_imports_nothing_heavy():
    program = "import sys, grader.submissions.single; print({'yaml', 'tarfile', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True) == "set()\n"
