"""What every layout answers: which of a download's files are whose."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial

from grader import text
from grader.submissions.names import listing
from grader.submissions.submission import Student
from grader.submissions.tree import Folder, Node, Unopened, folder_of


@dataclass(frozen=True, slots=True)
class Claim:
    student: Student
    root: Folder
    notes: tuple[str, ...] = ()
    is_chosen: bool = False  # the root's first file is the work, whatever its name


@dataclass(frozen=True)
class Ownership:
    layout: str
    claims: list[Claim] = field(default_factory=list)
    strays: list[tuple[Node, str]] = field(default_factory=list)  # each with the reason

    def add_stray(self, node: Node, reason: str = "") -> None:
        cause = node.reason if isinstance(node, Unopened) else reason
        self.strays.append((node, cause or f"not named as {self.layout} names a submission"))

    def described_strays(self) -> list[str]:
        return sorted(
            f"{node.name}{'/' if isinstance(node, Folder) else ''}: {why}" for node, why in self.strays
        )


def root_of(nodes: list[Node]) -> Folder:
    """A student's only folder is their root."""
    return nodes[0] if len(nodes) == 1 and isinstance(nodes[0], Folder) else folder_of(nodes)


def poured_together(folders: list[Folder], loose: list[Node]) -> Folder:
    """One folder with the contents of the given ones, and the loose files too."""
    return Folder("", partial(_contents, folders, loose), folders[0].location if len(folders) == 1 else "")


def _contents(folders: list[Folder], loose: list[Node]) -> Iterator[Node]:
    for folder in folders:
        yield from folder.children()
    yield from loose


def note_on_attempts(newest: str, earlier: Iterable[str]) -> tuple[str, ...]:
    attempts = list(earlier)
    if not attempts:
        return ()
    count = text.counted(len(attempts), "earlier attempt")
    return (f"Graded the newest attempt ({newest}); left out {count} ({listing(attempts)}).",)
