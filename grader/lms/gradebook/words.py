"""Names and titles, without the differences of case, accents and punctuation."""

import re
import unicodedata


def words_of(name: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", name.casefold())
    bare = "".join(letter for letter in letters if not _is_accent(letter) and letter not in "'’")
    return re.split(r"[\s_\-.,;:/()\[\]–—]+", f" {bare} ")[1:-1]


def squashed(name: str) -> str:
    return "".join(words_of(name))


def _is_accent(letter: str) -> bool:
    """Only Latin's: in other scripts a mark can be all that tells two names apart."""
    return "\u0300" <= letter <= "\u036f"
