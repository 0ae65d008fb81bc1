"""Answers the grader's requests, as docs/worker-protocol.md describes them."""

import _thread
import os
import sys
import time
from collections.abc import Callable
from json import JSONDecoder, JSONEncoder
from queue import SimpleQueue
from types import FrameType
from typing import Any, NoReturn

from grader.hosts.python.worker import failures, importing, stack, streams
from grader.hosts.python.worker.state import Snapshot
from grader.hosts.python.worker.values import is_error, read

if sys.platform != "win32":
    import resource

_Message = dict[str, Any]

# Bound now, since a student's json.py is about to take the name.
_decode, _encode = JSONDecoder().decode, JSONEncoder(separators=(",", ":"), check_circular=False).encode
_IMPORT_DEPTH = 20_000  # students try their own examples at the top level


def serve(requests: int, replies: int) -> NoReturn:
    stack.run_on_deep_stack(_Worker(requests, replies).work)


class _Worker:
    def __init__(self, requests: int, replies: int) -> None:
        self._requests, self._replies = requests, replies
        self._sending = _thread.allocate_lock()
        self._home = os.getcwd() + os.sep
        self._output = streams.capture(on_input=lambda: self._halt("input", sys._getframe()))
        self._first_peak = _peak_megabytes()
        self._entries: dict[str, Callable[[str], object]] = {}
        self._snapshot = Snapshot(None, self._home)
        self._stale = False

    def work(self) -> NoReturn:
        inbox: SimpleQueue[_Message] = SimpleQueue()
        _thread.start_new_thread(self._listen, (inbox, _thread.get_ident()))
        self._send({"event": "ready"})
        while True:
            request = inbox.get()
            if request["do"] == "load":
                self._reply(self._load, request, _IMPORT_DEPTH)
                continue
            for question in request["questions"]:
                if request["rewind"]:
                    self._snapshot.restore()
                self._reply(self._answer, question, question["depth"])

    def _listen(self, inbox: SimpleQueue[_Message], working_thread: int) -> None:
        """A thread of its own can say where the student's code is, whatever that code catches or ignores."""
        try:
            for line in os.fdopen(self._requests, "rb", closefd=False):
                request = _decode(line.decode())
                if request["do"] == "halt":
                    self._halt("asked", sys._current_frames().get(working_thread))
                inbox.put(request)
        finally:
            os._exit(0)

    def _load(self, request: _Message) -> _Message:
        module = importing.import_file(self._home, request["module"])
        found = {name: vars(module).get(name) for name in request["entries"]}
        self._entries = {name: entry for name, entry in found.items() if callable(entry)}
        self._snapshot = Snapshot(module, self._home)
        return {"event": "loaded", "entries": list(self._entries)}

    def _answer(self, question: _Message) -> _Message:
        value = self._entries[question["entry"]](question["program"])
        if is_error(value):
            return failures.returned_error(value)
        return {"event": "returned", "value": read(value)}

    def _reply(self, task: Callable[[_Message], _Message], request: _Message, depth: int) -> None:
        self._stale = self._snapshot.changed()
        stack.allow_depth(depth)
        started = time.process_time()
        try:
            reply = task(request)
        except BaseException as error:
            reply = failures.raised(error, self._home)
        reply["seconds"] = round(time.process_time() - started, 3)
        reply["megabytes"] = _peak_megabytes() - self._first_peak
        self._send(reply)

    def _halt(self, why: str, frame: FrameType | None) -> NoReturn:
        try:
            frames = failures.frames_of_stack(frame, self._home)
            self._send({"event": "halted", "why": why, "frames": frames})
        finally:
            os._exit(0)

    def _send(self, message: _Message) -> None:
        if output := self._output.take():
            message["output"] = output
        if self._stale:
            message["stale"] = True
        data = (_encode(message) + "\n").encode()
        with self._sending:
            while data:
                data = data[os.write(self._replies, data) :]


def _peak_megabytes() -> int:
    if sys.platform == "win32":
        return 0
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> (20 if sys.platform == "darwin" else 10)
