"""Say what the end of a command means: an answer, an error that was meant, or a crash."""

import os
import signal
from collections import Counter

from msgspec.structs import replace

from grader.hosts.command.tools import without_notices
from grader.hosts.command.uncaught import Uncaught, uncaught_in
from grader.sandbox.command.invocation import Invocation
from grader.sandbox.command.jobs import Finished
from grader.sandbox.meter import Allowance
from grader.sandbox.protocol import Outcome, Place, Raised, Returned, Stopped
from grader.suite.values import Nil
from grader.text import one_line

_HEAD, _TAIL = 1500, 500
_SHORT_REPORT = 200  # of a longer one, the last line is taken for the message
_MOST_FRAMES = 8
_SIGNALS = {"SIGSEGV": "a segmentation fault", "SIGFPE": "an arithmetic fault", "SIGABRT": "it aborted"}
# A shell gives 128 more than the signal that killed its child: SIGILL, SIGABRT, SIGBUS, SIGFPE, SIGSEGV.
_FROM_A_SHELL = (132, 134, 135, 136, 139)
_WINDOWS_FAULTS = range(0xC000_0000, 0xD000_0000)


def outcome_of(finished: Finished, allowance: Allowance, invocation: Invocation, home: str) -> Outcome:
    report = _text(finished.stderr, home)
    shown = _excerpt(report)
    if finished.printed_too_much:
        return Raised("output", "", output=shown)
    stdout = finished.stdout.decode(errors="backslashreplace")
    if finished.breach:
        return replace(finished.breach, output=shown)
    if not (finished.status or finished.start_error):
        return Returned(Nil(), stdout=stdout, output=shown, seconds=finished.seconds)

    uncaught = uncaught_in(report, finished.status, invocation.files)
    if uncaught and uncaught.nature == "memory":
        return replace(allowance.out_of_memory, output=shown)
    if cause := _cause_of_death(finished):
        return Stopped("crash", cause, output=shown)
    if not uncaught:
        message = report if len(report) <= _SHORT_REPORT else report.strip().rpartition("\n")[2]
        uncaught = Uncaught("meant", f"exit status {finished.status}", one_line(message, _SHORT_REPORT), [])
    return Raised(
        uncaught.nature,
        one_line(uncaught.name, 200),
        one_line(uncaught.message, 600),
        frames=_places(uncaught),
        status=finished.status,
        stdout=stdout,
        output=shown,
        seconds=finished.seconds,
    )


def build_failure(what: str, finished: Finished, home: str) -> Raised:
    """Return the load error that says how the build ended, with the compiler's words."""
    cause = finished.breach.reason if finished.breach else _cause_of_death(finished)
    words = _excerpt(_text(finished.stdout + finished.stderr, home).strip())
    return Raised("unusable", "", f"{what} {cause or 'failed'}.\n{words}".strip())


def _cause_of_death(finished: Finished) -> str:
    status = finished.status
    if finished.start_error:
        return f"could not be started ({os.strerror(finished.start_error)}); was it made for another system?"
    if status in _WINDOWS_FAULTS:
        return f"ended with the fault {status:#X}"
    if status >= 0 and status not in _FROM_A_SHELL:
        return ""
    number = -status if status < 0 else status - 128
    name = next((known.name for known in signal.Signals if known == number), f"signal {number}")
    return f"ended with {name}" + (f" ({_SIGNALS[name]})" if name in _SIGNALS else "")


def _places(uncaught: Uncaught) -> tuple[Place, ...]:
    """Return each line once, in the order of its last appearance: an interpreter's stack repeats itself."""
    repeats = Counter(reversed(uncaught.frames))
    places = [Place(*frame[:2], frame.function[:200], count) for frame, count in repeats.items()]
    return tuple(reversed(places[:_MOST_FRAMES]))


def _text(data: bytes, home: str) -> str:
    """Return what was printed, without the sandbox's own path, which differs from run to run."""
    text = data.replace(os.fsencode(home + os.sep), b"").decode(errors="backslashreplace")
    return without_notices(text.replace("\r\n", "\n"))


def _excerpt(text: str) -> str:
    return text if len(text) <= _HEAD + _TAIL else f"{text[:_HEAD]}\n[some left out]\n{text[-_TAIL:]}"
