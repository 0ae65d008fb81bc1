"""Two ways to get a worker process: fork it from a warm server, or start it from nothing."""

import json
import os
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Protocol

from grader.errors import GraderError
from grader.sandbox.inside.confinement import Plan

IMPORT_ROOT = str(Path(__file__).parents[2])  # where `grader` is imported from
_BOOT = (
    "import sys; sys.path.append(sys.argv[1]);"
    " from grader.sandbox.inside.boot import main; main(*sys.argv[2:])"
)
# The stack's size is fixed when a program starts, so a shell raises it first.
_WITH_DEEP_STACK = ("/bin/sh", "-c", 'ulimit -S -s 1048576 2>/dev/null; exec "$@"', "sh")


class Launcher(Protocol):
    """Runs one worker at a time."""

    def start(self) -> tuple[int, socket.socket]:
        """Start a worker, and return its process id and the socket that leads to it."""

    def stop(self) -> int:
        """Kill the worker and whatever it started. Return its exit status, negative for a signal."""

    def close(self) -> None: ...


class ForkServer:
    def __init__(self, plan: Plan, host_server: tuple[str, ...] = ()) -> None:
        self._control, theirs = socket.socketpair()
        with theirs:
            self._server = _spawn(
                "server", plan, *host_server, stdin=theirs.fileno(), stdout=subprocess.DEVNULL
            )
        if host_server:
            self._await_server()

    def _await_server(self) -> None:
        """It is not confined, so it must have read its code before a student's files come into the folder."""
        try:
            self._request(b"?")
        except BaseException:
            self._control.close()
            raise

    def start(self) -> tuple[int, socket.socket]:
        ours, theirs = socket.socketpair()
        with theirs:
            pid = self._request(b"+", theirs.fileno())
        if pid < 0:
            ours.close()
            raise GraderError(f"no process could be started: {os.strerror(-pid)}")
        return pid, ours

    def stop(self) -> int:
        return self._request(b"-")

    def close(self) -> None:
        self._control.close()
        self._server.communicate()

    def _request(self, request: bytes, *descriptors: int) -> int:
        with suppress(ConnectionError):
            if descriptors:
                socket.send_fds(self._control, [request], descriptors)
            else:
                self._control.sendall(request)  # macOS refuses to send an empty list of descriptors
            if answer := self._control.recv(4, socket.MSG_WAITALL):
                return int.from_bytes(answer, "big", signed=True)
        self._server.kill()
        raise GraderError(f"the server of workers ended: {last_error_line(self._server)}")


class PlainLauncher:
    """For systems without fork. Threads relay its pipes to a socket, since only sockets can time out."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._worker: subprocess.Popen[bytes] | None = None

    def start(self) -> tuple[int, socket.socket]:
        worker = self._worker = _spawn("worker", self._plan, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert worker.stdin and worker.stdout
        ours, theirs = socket.socketpair()
        threading.Thread(target=_relay_requests, args=(theirs, worker.stdin), daemon=True).start()
        threading.Thread(target=_relay_replies, args=(worker.stdout, theirs), daemon=True).start()
        return worker.pid, ours

    def stop(self) -> int:
        assert self._worker and self._worker.stderr
        with suppress(OSError), self._worker.stderr:
            if sys.platform != "win32":
                os.killpg(self._worker.pid, signal.SIGKILL)
        self._worker.kill()
        return self._worker.wait()

    def close(self) -> None:
        """Do nothing, since no process is kept between workers."""


def _spawn(role: str, plan: Plan, *arguments: str, stdin: int, stdout: int) -> subprocess.Popen[bytes]:
    # In a virtual environment on Windows, sys.executable only starts another process.
    python = getattr(sys, "_base_executable", sys.executable) if sys.platform == "win32" else sys.executable
    # Unescaped, its paths travel as the system's bytes, and mean the same in the new process's locale.
    plan_text = json.dumps(plan, ensure_ascii=False)
    command = [python, "-S", "-X", "utf8", "-c", _BOOT, IMPORT_ROOT, role, plan_text, *arguments]
    if sys.platform == "win32":
        command = plan["command"] or command
    elif not plan["command"]:
        command = [*_WITH_DEEP_STACK, *command]
    return subprocess.Popen(
        command,
        stdin=stdin,
        stdout=stdout,
        stderr=subprocess.PIPE,
        bufsize=0,
        cwd=plan["home"] if sys.platform == "win32" else "/",
        env=_environment(plan["home"]),
        start_new_session=True,  # Ctrl-C is for the grader, which then ends its workers in good order
    )


def _environment(home: str) -> dict[str, str]:
    inherited = {name: os.environ[name] for name in ("SYSTEMROOT", "LD_LIBRARY_PATH") if name in os.environ}
    return {
        **inherited,
        **dict.fromkeys(("HOME", "TMPDIR", "TEMP"), home),
        "LANG": "C.UTF-8",
        "PYTHONHASHSEED": "0",
        "MALLOC_ARENA_MAX": "1",  # else each thread reserves 64 MB of address space
    }


def last_error_line(process: subprocess.Popen[bytes]) -> str:
    lines = process.stderr.read().decode(errors="replace").splitlines() if process.stderr else []
    return lines[-1] if lines else f"exit status {process.wait()}"


def _relay_requests(source: socket.socket, pipe: IO[bytes]) -> None:
    with source, pipe:
        _relay(source.recv, lambda data: _write_all(pipe, data))


def _relay_replies(pipe: IO[bytes], sink: socket.socket) -> None:
    with pipe, suppress(OSError):
        _relay(pipe.read, sink.sendall)
        sink.shutdown(socket.SHUT_WR)


def _write_all(pipe: IO[bytes], data: bytes) -> None:
    while data:
        data = data[pipe.write(data) :]


def _relay(read: Callable[[int], bytes], write: Callable[[bytes], None]) -> None:
    with suppress(OSError):
        while data := read(2**16):
            write(data)
