"""Standard streams that cannot flood, block or break."""

import io
import sys
from collections.abc import Callable
from typing import Any, NoReturn

_HEAD_BYTES, _TAIL_BYTES = 1500, 500


class Excerpt(io.BufferedIOBase):
    """Keeps the start and the end of what is written."""

    name = "<stdout>"

    def __init__(self) -> None:
        self._kept = bytearray()
        self._dropped = 0

    def write(self, data: Any) -> int:
        self._kept += data
        if (excess := len(self._kept) - _HEAD_BYTES - _TAIL_BYTES) > 0:
            del self._kept[_HEAD_BYTES:-_TAIL_BYTES]
            self._dropped += excess
        return len(data)

    def take(self) -> str:
        for stream in (sys.__stdout__, sys.stdout):
            try:  # noqa: SIM105 - this runs for every program, and `suppress` is slow
                stream.flush()  # type: ignore[union-attr]
            except Exception:
                pass
        if not self._kept:
            return ""
        kept, self._kept = self._kept, bytearray()
        if self._dropped:
            kept[_HEAD_BYTES:_HEAD_BYTES] = f"\n[{self._dropped:,} bytes left out]\n".encode()
            self._dropped = 0
        return kept.decode(errors="backslashreplace")

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return 1

    def close(self) -> None:
        """Stays open, for the next program's output."""


class _Keyboard(io.RawIOBase):
    name = "<stdin>"

    def __init__(self, on_input: Callable[[], NoReturn]) -> None:
        self._on_input = on_input

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> NoReturn:
        self._on_input()

    def close(self) -> None:
        """Stays open: `exit()` closes it."""


def capture(*, on_input: Callable[[], NoReturn]) -> Excerpt:
    excerpt = Excerpt()
    output = io.TextIOWrapper(excerpt, encoding="utf-8", errors="backslashreplace", newline="\n")
    keyboard = io.TextIOWrapper(io.BufferedReader(_Keyboard(on_input)), encoding="utf-8")
    for name, stream in (("stdin", keyboard), ("stdout", output), ("stderr", output)):
        setattr(sys, name, stream)
        setattr(sys, f"__{name}__", stream)
    sys.breakpointhook = lambda *arguments, **options: None  # a forgotten breakpoint() costs nothing
    return excerpt
