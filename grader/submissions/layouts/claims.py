"""What every layout answers: which of a download's files are whose."""

from dataclasses import dataclass, field

from grader.submissions.records import Student
from grader.submissions.tree import Folder, Node, Unopened, folder_of


@dataclass(frozen=True, slots=True)
class Claim:
    student: Student
    root: Folder
    notes: tuple[str, ...] = ()
    is_chosen: bool = False  # the root's first file is the work, whatever its name


@dataclass(frozen=True)
class Division:
    layout: str
    claims: list[Claim] = field(default_factory=list)
    strays: list[str] = field(default_factory=list)

    def add_stray(self, node: Node, reason: str = "") -> None:
        name = f"{node.name}/" if isinstance(node, Folder) else node.name
        cause = node.reason if isinstance(node, Unopened) else reason
        self.strays.append(f"{name}: {cause or f'not named as {self.layout} names a submission'}")


def root_of(nodes: list[Node]) -> Folder:
    """A student's only folder is their root."""
    return nodes[0] if len(nodes) == 1 and isinstance(nodes[0], Folder) else folder_of(nodes)
