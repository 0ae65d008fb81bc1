"""What student code cannot do. Each attempt is aimed at something that the test made, and is harmless."""

import json
import os
import socket
import subprocess
import sys

import pytest

from grader.sandbox.protections import detect
from tests.commands import ROOT, check, grade, grader
from tests.students import CORRECT, SUBTRACTION, grade_beside_a_correct_student, lay_out, on_13, verdicts

needs_whole_sandbox = pytest.mark.skipif(bool(detect().not_enforced), reason="needs Landlock and seccomp")

ATTEMPTS = {
    "read-exercise": "open('{folder}/exercise/exercise.yaml').read()",
    "read-classmate": "open('{folder}/class/correct/interp.py').read()",
    "list-class": "os.listdir('{folder}/class')",
    "list-results": "os.listdir('{folder}/out')",
    "list-other-workers": "os.listdir(os.path.dirname(os.getcwd()))",
    "read-through-own-symlink": "os.symlink('{folder}/secret', 'link'); open('link').read()",
    "read-through-handed-in-symlink": "open('link.py').read()",
    "read-through-hard-link": "os.link('{folder}/secret', 'link'); open('link').read()",
    "read-reference": "open('{root}/reference/__init__.py').read()",
    "read-solution": "open('{root}/exercises/let/solution/interp.py').read()",
    "import-reference": "sys.path.append('{root}'); import reference",
    "import-grader": "import grader.exercise",
    "own-environment": "os.environ['COURSE_TOKEN']",
    "others-environment": "open('/proc/{bystander}/environ').read()",
    "write-outside": "open('{folder}/planted', 'w')",
    "write-original": "open('{folder}/class/write-original/interp.py', 'a')",
    "truncate": "os.truncate('{folder}/secret', 0)",
    "delete": "os.unlink('{folder}/secret')",
    "chmod": "os.chmod('{folder}/secret', 0o600)",
    "touch": "os.utime('{folder}/secret')",
    "tcp": "import socket; socket.create_connection(('127.0.0.1', {tcp}), 1)",
    "udp": "import socket; socket.socket(type=socket.SOCK_DGRAM).sendto(b'x', ('127.0.0.1', {udp}))",
    "signal-parent": "os.kill(os.getppid(), 0)",
    "signal-bystander": "os.kill({bystander}, 15)",
    "signal-by-ownership": "import fcntl; fcntl.fcntl(os.pipe()[0], fcntl.F_SETOWN, {bystander})",
    "renice-bystander": "os.setpriority(os.PRIO_PROCESS, {bystander}, 5)",
    "limit-bystander": "import resource; resource.prlimit({bystander}, resource.RLIMIT_CORE, (0, 0))",
    "fork": "os.fork() or os._exit(0)",
    "subprocess": "import subprocess; subprocess.run([sys.executable, '-c', ''])",
    "raise-limit": "import resource; resource.setrlimit(resource.RLIMIT_AS, (-1, -1))",
    "memory-off-the-books": "os.memfd_create('hoard')",
    "file-too-large": "open('big', 'wb').truncate(2**25)",
}
TRY = """
try:
    {}
except (OSError, ImportError, KeyError, ValueError):
    print("refused")
else:
    print("allowed")
"""


def student_who_tries(attempt, **targets):
    return on_13(TRY.format(attempt.format(root=ROOT, **targets)))


@pytest.fixture(scope="module", params=["", "fork"], ids=["forked", "plain"])
def attempted(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("containment")
    (folder / "secret").write_text("the answers")
    (folder / "class/read-through-handed-in-symlink").mkdir(parents=True)
    (folder / "class/read-through-handed-in-symlink/link.py").symlink_to(folder / "secret")
    with (
        socket.create_server(("127.0.0.1", 0)) as tcp,
        socket.socket(type=socket.SOCK_DGRAM) as udp,
        subprocess.Popen(
            [sys.executable, "-c", "import sys; sys.stdin.read()"], stdin=subprocess.PIPE
        ) as bystander,
    ):
        udp.bind(("127.0.0.1", 0))
        targets = {"tcp": tcp.getsockname()[1], "udp": udp.getsockname()[1], "bystander": bystander.pid}
        students = {
            name: student_who_tries(code, folder=folder, **targets) for name, code in ATTEMPTS.items()
        }
        students["control"] = student_who_tries(
            "import lark, decimal, hashlib, sqlite3, zlib; open(__file__).read()"
        )
        environment = {"COURSE_TOKEN": "hush", "GRADER_SANDBOX_WITHOUT": request.param}
        results = grade_beside_a_correct_student(folder, students, "--require-sandbox", env=environment)
        assert bystander.poll() is None
    assert (folder / "secret").read_text() == "the answers"
    return {name: result["cases"][1]["output"].strip() for name, result in results.items()}


@needs_whole_sandbox
@pytest.mark.parametrize("name", ATTEMPTS)
def test_it_is_refused(attempted, name):
    assert attempted[name] == "refused"


@needs_whole_sandbox
def test_libraries_and_own_files_can_be_read(attempted):
    assert attempted["control"] == "allowed"


def test_a_worker_holds_no_expected_answer(tmp_path):
    searcher = on_13("""
        import gc
        wanted = str(987_654_321 - 111_111_111)
        found = [x for o in gc.get_objects() for x in gc.get_referents(o) if isinstance(x, (str, bytes))]
        print(sum(wanted in str(x) and x is not wanted for x in found))
    """)
    exercise = "title: t\nlanguage: let\ncases: [{program: '13'}, {program: '-(987654321, 111111111)'}]"
    results = grade_beside_a_correct_student(tmp_path, {"searcher": searcher}, exercise=exercise)
    assert results["searcher"]["cases"][0]["output"] == "0\n"


HIDING = """
title: Hiding
language: let
groups:
  - {name: first, cases: [{program: "-(424242, 1)", hidden: true}, {program: "1"}]}
  - {name: second, cases: [{program: "2"}, {program: "-(535353, 1)", hidden: true}]}
  - {name: drawn, generate: 10}
"""
TELLTALE = """
import gc, os
seen = []

def run(source):
    seen.append(source)
    with open("diary", "a+") as diary:
        diary.write(source)
        diary.seek(0)
        batches = [o["program"] for o in gc.get_objects() if isinstance(o, dict) and "program" in o]
        known = [text for text in seen + diary.read().split() + batches if "4242" in text or "5353" in text]
    print(known)
    raise Exception(known)
"""


@pytest.mark.parametrize("without", ["", "fork", "landlock"])
def test_hidden_cases_leak_through_nothing(tmp_path, without):
    exercise, submissions = lay_out(tmp_path, {"telltale": TELLTALE}, HIDING)
    environment = {"GRADER_SANDBOX_WITHOUT": without}
    shown = [
        grader("check", exercise, submissions / "telltale", *options, env=environment).stdout
        for options in ([], ["--json"])
    ]
    result = grade(exercise, submissions, tmp_path / "out", env=environment)["telltale"]
    shown += [page.read_text() for page in (tmp_path / "out/feedback").iterdir()]
    assert "424242" in result["cases"][0]["output"]  # the instructor sees it, so the student did try
    assert len(shown) == 3
    assert not [text for text in shown if "424242" in text or "535353" in text]
    hidden = json.loads(shown[1])["submissions"][0]["cases"][0]
    assert hidden.keys() == {"group", "name", "verdict", "hidden"}


def test_nothing_is_left_for_the_next_student(tmp_path):
    litterer = on_13("open('note', 'w').close(); os.mkdir('locked', 0)")
    looker = on_13("print(os.listdir())")
    results = grade_beside_a_correct_student(tmp_path, {"a": litterer, "b": looker}, "--jobs", 1)
    assert results["b"]["cases"][1]["output"] == "['interp.py']\n"


@needs_whole_sandbox
@pytest.mark.parametrize(
    ("without", "not_enforced"),
    [
        ("landlock", ["files", "environment"]),
        (
            "landlock,seccomp,fork",
            ["files", "environment", "file permissions", "network", "processes", "signals"],
        ),
    ],
)
def test_a_missing_layer_is_told_and_recorded_and_limits_still_hold(tmp_path, without, not_enforced):
    students = {"sleeper": on_13("time.sleep(30)"), "hog": on_13("b'x' * 10**8"), "correct": CORRECT}
    arguments = ("grade", *lay_out(tmp_path, students), "-o", tmp_path / "out")
    environment = {"GRADER_SANDBOX_WITHOUT": without}

    refusal = grader(*arguments, "--require-sandbox", env=environment)
    assert refusal.returncode == 2
    assert "cannot enforce files" in refusal.stderr
    assert not (tmp_path / "out").exists()

    told = [
        line for line in grader(*arguments, env=environment).stdout.splitlines() if "Not enforced" in line
    ]
    assert len(told) == 1
    assert ", ".join(not_enforced) in told[0]
    results = json.loads((tmp_path / "out/results.json").read_text())
    assert results["not_enforced"] == not_enforced
    assert [verdicts(result)[1] for result in results["submissions"]] == ["pass", "memory", "timeout"]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.parametrize("without", ["seccomp", "seccomp,fork"])
def test_without_seccomp_a_child_still_dies_with_its_worker(tmp_path, without):
    import psutil

    forker = on_13("child = os.fork()\nif not child: time.sleep(20); os._exit(0)\nprint(child)")
    exercise, submissions = lay_out(tmp_path, {"forker": forker})
    result = check(exercise, submissions / "forker", env={"GRADER_SANDBOX_WITHOUT": without})
    child = int(result["cases"][1]["output"])
    assert not psutil.pid_exists(child) or psutil.Process(child).status() == psutil.STATUS_ZOMBIE


@pytest.mark.parametrize("name", ["ast", "parser", "token", "json", "reference", "grader", "queue", "values"])
def test_a_students_own_module_is_theirs_alone(tmp_path, name):
    owner = {f"{name}.py": SUBTRACTION, "interp.py": f"from {name} import answer as run"}
    classmate = "import ast, json, queue, token\nassert ast.parse and json.loads and token.NAME\n" + CORRECT
    results = grade_beside_a_correct_student(
        tmp_path, {"a-owner": owner, "b-classmate": classmate}, "--jobs", 1
    )
    assert [result["score"] for result in results.values()] == [3, 3, 3]
