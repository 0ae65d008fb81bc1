"""The entry point of a new Python process, which becomes one worker or a server that forks many."""

import gc
import json
import os
import signal
import site
import socket
import sys
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

from grader.hosts.python.worker import importing
from grader.hosts.python.worker.server import serve
from grader.sandbox.inside.confinement import Confinement, Plan
from grader.sandbox.inside.scratch import remove

START, STOP, IS_READY = b"+", b"-", b"?"
_UNSUITED = 3  # the exit status of a host's own fork server that cannot work here
_ALLOCATIONS_PER_COLLECTION = 20_000  # most submissions then need none, and a deep recursion few
_WHAT_STUDENTS_IMPORT = (
    "__future__",
    "dataclasses",
    "enum",
    "fractions",
    "pathlib",
    "re",
    "string",
    "typing",
)


def main(role: str, plan_text: str, *host_server: str) -> NoReturn:
    plan: Plan = json.loads(plan_text)
    sys.path[:] = [*sys.path[1:-1], *plan["import_path"]]  # less the current folder, and the grader's
    site.setquit()
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION, 10, 1000)
    confinement = Confinement(plan)
    importing.hide_the_grader()
    if role == "worker":
        _become_worker(plan, confinement, os.dup(0), os.dup(1))
    if not plan["command"]:
        _preload_modules()
    if not (host_server and _served_by_host(host_server, confinement)):
        _fork_workers(plan, confinement)
    remove(plan["home"])
    os._exit(0)


def _preload_modules() -> None:
    for name in _WHAT_STUDENTS_IMPORT:
        import_module(name)
    with suppress(ImportError):
        import_module("lark").Lark('start: "x"', parser="lalr")  # builds lark's own parser for grammars
    gc.freeze()  # a collection in a worker would copy every page


def _served_by_host(command: tuple[str, ...], confinement: Confinement) -> bool:
    """Let the host's own server take the orders until the grader ends. Return False if it takes none."""
    if (server := os.fork()) == 0:
        try:
            os.dup2(1, 2)  # nowhere, since its workers inherit it
            os.execv(command[0], [*command, *confinement.hand_over()])
        finally:
            os._exit(_UNSUITED)
    return os.waitstatus_to_exitcode(os.waitpid(server, 0)[1]) != _UNSUITED


def _fork_workers(plan: Plan, confinement: Confinement) -> None:
    """Fork and kill one worker at a time, until the grader ends."""
    control = socket.socket(fileno=os.dup(0))
    worker = 0
    with suppress(ConnectionError):
        while True:
            order, channels, _, _ = socket.recv_fds(control, 1, 1)
            if order == START:
                try:
                    worker = answer = os.fork()
                except OSError as error:
                    answer = -(error.errno or 1)
                if answer == 0:
                    control.close()
                    os.setsid()
                    _become_worker(plan, confinement, channels[0], channels[0])
                os.close(channels[0])
            elif order == STOP:
                answer, worker = _kill(worker), 0
            elif order == IS_READY:
                answer = 0
            else:
                break
            control.sendall(answer.to_bytes(4, "big", signed=True))
    if worker:
        _kill(worker)


def _kill(worker: int) -> int:
    for kill in (os.killpg, os.kill):  # it may not lead a group yet
        with suppress(OSError):
            kill(worker, signal.SIGKILL)
    return os.waitstatus_to_exitcode(os.waitpid(worker, 0)[1])


def _become_worker(plan: Plan, confinement: Confinement, requests: int, replies: int) -> NoReturn:
    try:
        nowhere = os.open(os.devnull, os.O_RDWR)
        for stream in (0, 1, 2):
            os.dup2(nowhere, stream)
        os.close(nowhere)
        confinement.enter()
        if plan["command"]:
            os.dup2(requests, 0)
            os.dup2(replies, 1)
            os.execv(plan["command"][0], plan["command"])
        serve(requests, replies)
    except BaseException as error:
        os.write(replies, f"{error!r}\n".encode())
    finally:
        os._exit(1)
