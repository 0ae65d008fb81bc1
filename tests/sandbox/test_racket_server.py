"""Racket's workers are forked from one Racket, and must be as confined and as fresh as new ones."""

import shutil
from pathlib import Path

import psutil
import pytest

from grader.oracle.loading import load_suite
from grader.sandbox.protections import detect
from grader.sandbox.protocol import Question
from grader.sandbox.runner import Runner
from grader.submissions.submission import Student, Submission
from tests.students import UNLUCKY

pytestmark = pytest.mark.skipif(
    not shutil.which("racket") or bool(detect().not_enforced), reason="needs racket, Landlock and seccomp"
)

SOURCE = b"""#lang racket/base
(require racket/tcp)
(define (run text)
  (define listener (with-handlers ([exn:fail? (lambda (_) 'refused)]) (tcp-listen 0 1 #f "127.0.0.1")))
  (display (list (print-struct) listener))
  (print-struct #f)
  1)
"""


def test_each_student_gets_a_confined_fork_that_shares_nothing(tmp_path):
    (tmp_path / "exercise.yaml").write_text(UNLUCKY.replace("import_seconds: 1", "import_seconds: 9"))
    suite = load_suite(tmp_path / "exercise.yaml").with_module("interp.rkt")
    submission = Submission(Student("ann"), {"interp.rkt": SOURCE}, "interp.rkt")
    others, servers = set(psutil.Process().children(recursive=True)), set()
    with Runner(suite) as runner:
        for _ in range(2):
            with runner.session(submission) as session:
                assert session.ask([Question("run", "1", 100, 2)])[0].output == "(#t refused)"
                ours = set(psutil.Process().children(recursive=True)) - others
                [worker] = [each for each in ours if not each.children()]
                servers.add(server := worker.parent())
                status = Path(f"/proc/{worker.pid}/status").read_text()
                assert "Seccomp:\t2" in status
                assert "NoNewPrivs:\t1" in status
                assert open_files(worker) & open_files(server) == {"/dev/null", "anon_inode:[eventpoll]"}
                assert not any("landlock" in name for name in open_files(worker))
        assert [server.exe() for server in servers] == [str(Path(shutil.which("racket")).resolve())]
    assert not any(each.is_running() for each in ours)


def open_files(process):
    return {str(link.readlink()) for link in Path(f"/proc/{process.pid}/fd").iterdir()}
