"""Find the wanted file among a student's. A guess gets a note, and equal candidates are refused."""

import posixpath
import re
from collections.abc import Sequence

from grader.submissions import limits, names
from grader.submissions.inventory import Item
from grader.submissions.tree import Unusable

_SET_ASIDE = re.compile(r"(^|/)(old|backups?|starter([-_ ]?code)?|skeleton|tests?|build)(/|$)", re.IGNORECASE)
_NEVER_THE_WORK = re.compile(r"tests?([-_].*)?|.*[-_]tests?|conftest|setup|check|__init__", re.IGNORECASE)


def find(wanted: str, items: Sequence[Item], *, any_name: bool) -> tuple[Item | None, list[str]]:
    """Return the file, and notes on what was guessed. With `any_name`, a lone file of its kind will do."""
    name = posixpath.basename(wanted)
    in_use = [item for item in items if not _SET_ASIDE.search(item.folder)]
    searches = [(pool, test) for pool in (in_use, items) for test in (_is_same, _is_respelt, _is_copy)]
    if any_name:
        searches += [(in_use, _could_be), (items, _could_be)]
    for pool, test in searches:
        if candidates := [item for item in pool if test(item.name, name)]:
            # `starter/interp.py` has no better claim than `hw3.py`.
            rivals = [item for item in in_use if any_name and pool is items and _could_be(item.name, name)]
            found = _choose(
                wanted, candidates + rivals, items, by_position=not rivals and test is not _could_be
            )
            return found, _guesses(name, found, items)
    return None, []


def _is_same(name: str, wanted: str) -> bool:
    return name == wanted


def _is_respelt(name: str, wanted: str) -> bool:
    """Match `Interp.py`, `interp.py.txt`, `interp.py.py`; `interp.scm` for Racket."""
    stem, extension = posixpath.splitext(wanted.lower())
    return name.lower() in [stem + ending for ending in (*names.extensions_for(wanted), extension * 2)]


def _is_copy(name: str, wanted: str) -> bool:
    """Match the names that tools give to copies: `interp (2).py`, `interp-2.py`, `interp copy.py`."""
    stem, extension = names.split_extension(name)
    original = re.sub(r"( ?\(\d+\)|-\d+|( -)? copy( \d+)?)$", "", stem, flags=re.IGNORECASE)
    return original != stem and _is_respelt(original + extension, wanted)


def _is_version(name: str, wanted: str) -> bool:
    stem, extension = map(re.escape, posixpath.splitext(wanted))
    return bool(
        re.fullmatch(rf"{stem}[-_ ]?(v?\d+|final|new|fixed|solution){extension}", name, re.IGNORECASE)
    )


def _could_be(name: str, wanted: str) -> bool:
    stem = names.split_extension(name)[0]
    return names.ends_in(name, names.extensions_for(wanted)) and not _NEVER_THE_WORK.fullmatch(stem)


def _choose(wanted: str, candidates: list[Item], items: Sequence[Item], *, by_position: bool) -> Item:
    if "/" in wanted:
        candidates = [item for item in candidates if f"/{item.path}".endswith(f"/{wanted}")] or candidates
    first, *others = sorted(candidates, key=lambda item: item.path.count("/"))
    for other in others:
        if not ((by_position and _is_beneath(other, first.folder)) or _are_copies(first, other, items)):
            raise Unusable(
                f"several files could be {wanted}: {names.listing(item.shown for item in candidates)}; "
                f"keep one, and name it {wanted}"
            )
    return first


def _is_beneath(item: Item, folder: str) -> bool:
    return item.folder != folder and item.path.startswith(posixpath.join(folder, ""))


def _are_copies(one: Item, other: Item, items: Sequence[Item]) -> bool:
    """Return whether the two files, and the code around each, are the same."""
    if one.folder == other.folder:
        return _have_same_content([one], [other])
    here, there = _code_under(one.folder, items), _code_under(other.folder, items)
    return list(here) == list(there) and _have_same_content([one, *here.values()], [other, *there.values()])


def _code_under(folder: str, items: Sequence[Item]) -> dict[str, Item]:
    prefix = posixpath.join(folder, "")
    inside = (item for item in items if item.path.startswith(prefix) and names.is_source(item.name))
    return {item.path.removeprefix(prefix): item for item in inside}


def _have_same_content(these: list[Item], those: list[Item]) -> bool:
    return sum(item.file.size for item in these) <= limits.FILE_BYTES and all(
        this.file.size == that.file.size and this.file.read() == that.file.read()
        for this, that in zip(these, those, strict=True)
    )


def _guesses(wanted: str, found: Item, items: Sequence[Item]) -> list[str]:
    tests = (_is_respelt, _is_copy, _is_version)
    rivals = [item.shown for item in items if item is not found and any(t(item.name, wanted) for t in tests)]
    guesses = [] if found.name == wanted else [f"Took {found.shown} for {wanted}."]
    if rivals:
        guesses.append(f"Graded {found.shown}, not {names.listing(rivals)}.")
    return guesses
