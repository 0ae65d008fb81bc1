"""Text from outside: decoding it as people save it, and making it harmless to show."""

import codecs
import re

# UTF-32's marks begin with UTF-16's, so they are tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
GUESSED_CODE_PAGE = "cp1252"
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode(GUESSED_CODE_PAGE, "replace") for byte in range(128, 256)}

# Controls other than tab and line feed, what reorders or breaks a line unseen, and what UTF-8 or XML refuses.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def encoding_of(data: bytes) -> str:
    """The encoding that the bytes declare or show; `GUESSED_CODE_PAGE` when they do neither."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    if start[1::2].count(0) > len(start) // 4:
        return "utf-16-le"
    if start[0::2].count(0) > len(start) // 4:
        return "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return GUESSED_CODE_PAGE
    return "utf-8"


def decode(data: bytes) -> str:
    """The text of a file, whatever its encoding, with `\\n` line ends."""
    return decode_keeping_line_ends(data).replace("\r\n", "\n").replace("\r", "\n")


def decode_keeping_line_ends(data: bytes) -> str:
    if (encoding := encoding_of(data)) == GUESSED_CODE_PAGE:
        # A few pasted bytes must not garble every accent of a file that is otherwise UTF-8.
        mixed = data.decode(errors="surrogateescape").translate(_STRAY_BYTES)
        sound = data.decode(errors="ignore")
        if len(sound) - len(sound.encode("ascii", "ignore")) >= len(mixed) - len(sound):
            return mixed
    return data.decode(encoding, errors="replace")


def printable(text: str) -> str:
    """The text with every character that a terminal would obey spelled out, as in `\\x1b`."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def one_line(text: str, width: int = 60) -> str:
    line = " ".join(text.split())
    return line if len(line) <= width else line[: width - 3] + "..."


def counted(count: float, noun: str) -> str:
    return f"{count:g} {noun}" if count == 1 else f"{count:g} {noun}s"
