"""Make a Submission of one student's folder."""

import posixpath
from collections.abc import Sequence

from grader.hosts.registry import host_of
from grader.submissions import limits, names, notebooks
from grader.submissions.finding import SeveralCouldBe, find, is_spelling_of, under_other_names
from grader.submissions.import_scan import quoted_files
from grader.submissions.inventory import Inventory, Item
from grader.submissions.source_text import as_utf8, document_kind, is_compiled
from grader.submissions.submission import Student, Submission
from grader.submissions.tree import Folder, Unusable


def unpack(
    student: Student,
    root: Folder,
    wanted: Sequence[str],
    *,
    notes: Sequence[str] = (),
    is_chosen: bool = False,
) -> Submission:
    """Find the wanted files and read the folder. With `is_chosen`, its first file is the wanted one."""
    with Inventory(wanted) as inventory:
        collector = _Collector(inventory, wanted, list(notes))
        try:
            inventory.take(root)
            found = collector.chosen(root, wanted[0]) if is_chosen else collector.find(wanted)
            module, problem = (collector.pack(found), "") if found else (None, collector.pack_rest(wanted))
        except Unusable as failure:
            rivals = failure.paths if isinstance(failure, SeveralCouldBe) else ()
            return Submission(student, {}, None, _sentence(str(failure)), collector.all_notes(), rivals)
        return Submission(
            student, collector.files, module, problem, collector.all_notes(), collector.candidates
        )


class _Collector:
    """Reads the files worth keeping, under paths that can all be written to one folder."""

    def __init__(self, inventory: Inventory, wanted: Sequence[str], notes: list[str]) -> None:
        self.files: dict[str, bytes] = {}
        self.candidates: tuple[str, ...] = ()
        self._wanted = wanted
        self._folders: set[str] = set()
        self._room = limits.KEPT_BYTES
        self._inventory = inventory
        self._notes = notes

    def all_notes(self) -> tuple[str, ...]:
        left_out = self._inventory.left_out.items()
        return (
            *self._notes,
            *(_sentence(f"Left out: {failure}") for failure in self._inventory.failures[:5]),
            *(f"Left out {names.listing(paths)}: {reason}." for reason, paths in left_out),
        )

    def chosen(self, root: Folder, wanted: str) -> dict[str, Item]:
        file = next(iter(root.children()))
        for item in self._inventory.items:
            if item.file is file:
                self.candidates = () if is_spelling_of(item.name, wanted) else (item.path,)
                return {wanted: item}
        raise Unusable(f"{file.name} cannot be graded under that name; name it {wanted}")

    def find(self, wanted: Sequence[str]) -> dict[str, Item]:
        found = {}
        # The real work may be in the archive that would not open.
        any_name = len(wanted) == 1 and not self._inventory.failures
        for name in wanted:
            others = [each for each in wanted if each != name]
            items = [item for item in self._inventory.items if not names.is_wanted(item.name, others)]
            item, guesses = find(name, items, any_name=any_name)
            self._notes += guesses
            if item:
                found[name] = item
        if not found and any_name:
            return self._find_under_another_name(wanted[0])
        if not found:
            raise Unusable(self._why_nothing(wanted))
        if absent := [name for name in wanted if name not in found]:
            self._notes.append(f"Found no {names.listing(absent)}.")
        return found

    def _find_under_another_name(self, wanted: str) -> dict[str, Item]:
        code = under_other_names(wanted, self._inventory.items)
        unreadable = [item for item in self._inventory.items if _may_hide(item.name, wanted)]
        code.sort(key=lambda item: notebooks.is_notebook(item.name))
        self.candidates = tuple(item.path for item in (*code, *unreadable))
        code = [item for item in code if not notebooks.is_notebook(item.name)] or code
        if len(code) != 1:
            return {}
        self._notes.append(f"Took {code[0].shown} for {posixpath.basename(wanted)}.")
        return {wanted: code[0]}

    def pack(self, found: dict[str, Item]) -> str:
        """Fill `files`, and return the module's path."""
        folder = next(iter(found.values())).folder
        paths = [self._add_wanted(name, item, folder, len(found)) for name, item in found.items()]
        self._add_others([item for item in self._inventory.items if item not in found.values()])
        return paths[0]

    def pack_rest(self, wanted: Sequence[str]) -> str:
        """Fill `files` although there is no module, since the starter may have it. Return the problem."""
        code = under_other_names(wanted[0], self._inventory.items)
        problem = str(SeveralCouldBe(wanted[0], code)) if code else self._why_nothing(wanted)
        self._add_others([item for item in self._inventory.items if not names.is_unrunnable(item.name)])
        return _sentence(problem)

    def _add_others(self, items: list[Item]) -> None:
        for item in sorted(items, key=lambda item: (not self._is_code(item.name), item.file.size)):
            self._add_other(item)
        self._add_names_as_uploaded()

    def _is_code(self, name: str) -> bool:
        return names.is_source(name) or names.is_of_wanted_kind(name, self._wanted)

    def _why_nothing(self, wanted: Sequence[str]) -> str:
        if self._inventory.failures:
            return self._inventory.failures.pop(0)
        held = [item.shown for item in self._inventory.items]
        absent = f"there is no {' or '.join(wanted)}"
        if any(names.ends_in(path, names.OTHER_ARCHIVES) for path in held):
            return f"{absent}, only {names.listing(held)}; of archives, only zip and tar.gz can be opened"
        if any(names.ends_in(item.name, (notebooks.EXTENSION,)) for item in self._inventory.items) and wanted[
            0
        ].endswith(".py"):
            return f"{absent}, only {names.listing(held)}; the notebook is damaged, or too large"
        if held:
            return f"{absent}, only {names.listing(held)}"
        return absent if self._inventory.left_out else f"{absent}, nor any other file"

    def _add_wanted(self, wanted: str, item: Item, folder: str, count: int) -> str:
        if item.file.size > limits.FILE_BYTES:
            size, limit = limits.in_megabytes(item.file.size), limits.in_megabytes(limits.FILE_BYTES)
            raise Unusable(f"{item.shown} is too large: {size}, where the limit is {limit}")
        data = item.file.read()
        if kind := document_kind(data):
            raise Unusable(f"{item.shown} is {kind}, not code; save the code as plain text")
        keeps_name = count == 1 and host_of(wanted) and names.is_module(item.name)
        path = item.path if keeps_name else posixpath.join(folder, posixpath.basename(wanted))
        if not self._add(path, self._source(path, data)):
            raise Unusable(f"{path} is the name of both a file and a folder")
        return path

    def _add_other(self, item: Item) -> None:
        is_source = self._is_code(item.name)
        if names.is_unrunnable(item.name):
            self._inventory.leave_out(item.shown, "not code")
        elif item.file.size > limits.FILE_BYTES or (item.file.size > self._room and not is_source):
            self._inventory.leave_out(item.shown, "too large")
        elif item.file.size > self._room:
            raise Unusable(f"there is more than {limits.in_megabytes(limits.KEPT_BYTES)} of code")
        elif (data := self._read_other(item)) is not None:
            self._room -= item.file.size
            if is_compiled(item.name, data):
                self._inventory.leave_out(item.shown, "compiled code")
            elif not self._add(item.path, self._source(item.path, data) if is_source else data):
                self._inventory.leave_out(item.shown, "another file or folder has the same name")

    def _read_other(self, item: Item) -> bytes | None:
        try:
            return item.file.read()
        except Unusable as failure:
            self._room -= item.file.size
            self._inventory.failures.append(str(failure))
            return None

    def _source(self, path: str, data: bytes) -> bytes:
        source, note = as_utf8(path, data)
        self._notes += [note] if note else []
        return source

    def _add(self, path: str, data: bytes) -> bool:
        folders = names.ancestors(path)
        if path in self.files or path in self._folders or any(folder in self.files for folder in folders):
            return False
        self.files[path] = data
        self._folders.update(folders)
        return True

    def _add_names_as_uploaded(self) -> None:
        """Keep a renamed file under its uploaded name too, if the code names it so, as in `lang-2.rkt`."""
        renamed = [item for item in self._inventory.items if item.file.listed_as and item.path in self.files]
        renamed = [item for item in renamed if not notebooks.is_notebook(item.name)]
        quoted = {name for source in self._sources() for name in quoted_files(source)} if renamed else set()
        for item in renamed:
            if item.file.listed_as in {posixpath.basename(name) for name in quoted}:
                self._add(item.shown, self.files[item.path])

    def _sources(self) -> list[str]:
        return [data.decode() for path, data in self.files.items() if names.is_source(path)]


def _may_hide(name: str, wanted: str) -> bool:
    """Return whether the work may be in this file that cannot be graded, such as `interp.pdf` or `hw.rar`."""
    stem, extension = names.split_extension(name.lower())
    has_its_name = stem == posixpath.splitext(posixpath.basename(wanted.lower()))[0]
    return extension in names.OTHER_ARCHIVES or (has_its_name and extension in (*names.DOCUMENTS, ".txt", ""))


def _sentence(clause: str) -> str:
    """Make a sentence of a clause. A file's name at the start keeps its case."""
    starts_with_word = clause.startswith(("there ", "several ", "the "))
    return f"{clause[0].upper()}{clause[1:]}." if starts_with_word else f"{clause}."
