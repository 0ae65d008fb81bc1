"""Find the wanted file among a student's. A guess gets a note, and equal candidates are refused."""

import posixpath
import re
from collections.abc import Sequence

from grader.submissions import limits, names, notebooks
from grader.submissions.inventory import Item
from grader.submissions.tree import Unusable, text_of

_SET_ASIDE = re.compile(r"(^|/)(old|backups?|starter([-_ ]?code)?|skeleton|tests?|build)(/|$)", re.IGNORECASE)
_NEVER_THE_WORK = re.compile(r"tests?([-_].*)?|.*[-_]tests?|conftest|setup|check|__init__", re.IGNORECASE)


class SeveralCouldBe(Unusable):
    def __init__(self, wanted: str, candidates: Sequence[Item]) -> None:
        shown = names.listing(item.shown for item in candidates)
        super().__init__(f"several files could be {wanted}: {shown}; keep one, and name it {wanted}")
        self.paths = tuple(item.path for item in candidates)


def find(wanted: str, items: Sequence[Item], *, any_name: bool) -> tuple[Item | None, list[str]]:
    """Return the file with the wanted name or one like it, and notes on what was guessed.

    With `any_name`, a file of another name is a rival to one that lies in a folder such as `starter`.
    """
    name = posixpath.basename(wanted)
    in_use = [item for item in items if not is_set_aside(item.path)]
    for pool in (in_use, items):
        for test in (_is_same, _is_respelt, _is_copy, _is_notebook):
            if candidates := [item for item in pool if test(item.name, name)]:
                rivals = [item for item in in_use if any_name and pool is items and could_be(item.path, name)]
                found = _choose(wanted, candidates + rivals, items, by_position=not rivals)
                return found, _guesses(name, found, items)
        if packages := [item for item in pool if _is_package(item, name)]:
            found = _choose(wanted, packages, items, by_position=True)
            return found, [f"Took the package {found.folder}/ for {name}."]
    return None, []


def under_other_names(wanted: str, items: Sequence[Item]) -> list[Item]:
    """Return the files of the wanted kind that could be it, with identical copies counted once."""
    found = [item for item in items if _is_of_kind(item.name, wanted)]
    found = [item for item in found if not is_set_aside(item.path)] or found
    found.sort(key=lambda item: item.path.count("/"))
    return found[:1] if all(_are_copies(found[0], other, items) for other in found[1:]) else found


def is_set_aside(path: str) -> bool:
    return bool(_SET_ASIDE.search(posixpath.dirname(path)))


def is_spelling_of(name: str, wanted: str) -> bool:
    return any(test(name, wanted) for test in (_is_same, _is_respelt, _is_copy, _is_notebook))


def could_be(path: str, wanted: str) -> bool:
    """Return whether the file could be the wanted one under another name."""
    return not is_set_aside(path) and _is_of_kind(posixpath.basename(path), wanted)


def _is_package(item: Item, wanted: str) -> bool:
    """Match `interp/__init__.py` for `interp.py`, if it imports or defines anything."""
    return f"/{item.path}".lower().endswith(f"/{wanted.lower().removesuffix('.py')}/__init__.py") and bool(
        re.search(r"\b(import|def) ", text_of(item.file, most=limits.FILE_BYTES))
    )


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


def _is_notebook(name: str, wanted: str) -> bool:
    return notebooks.is_notebook(name) and is_spelling_of(notebooks.stem_of(name) + ".py", wanted)


def _is_version(name: str, wanted: str) -> bool:
    stem, extension = map(re.escape, posixpath.splitext(wanted))
    return bool(
        re.fullmatch(rf"{stem}[-_ ]?(v?\d+|final|new|fixed|solution){extension}", name, re.IGNORECASE)
    )


def _is_of_kind(name: str, wanted: str) -> bool:
    stem = notebooks.stem_of(name) if notebooks.is_notebook(name) else names.split_extension(name)[0]
    return names.ends_in(name, names.extensions_for(wanted)) and not _NEVER_THE_WORK.fullmatch(stem)


def _choose(wanted: str, candidates: list[Item], items: Sequence[Item], *, by_position: bool) -> Item:
    if "/" in wanted:
        candidates = [item for item in candidates if f"/{item.path}".endswith(f"/{wanted}")] or candidates
    first, *others = sorted(candidates, key=lambda item: item.path.count("/"))
    for other in others:
        if not ((by_position and _is_beneath(other, first.folder)) or _are_copies(first, other, items)):
            raise SeveralCouldBe(wanted, candidates)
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
    tests = (_is_respelt, _is_copy, _is_version, _is_notebook)
    rivals = [item.shown for item in items if item is not found and any(t(item.name, wanted) for t in tests)]
    guesses = [] if found.name == wanted else [f"Took {found.shown} for {wanted}."]
    if rivals:
        guesses.append(f"Graded {found.shown}, not {names.listing(rivals)}.")
    return guesses
