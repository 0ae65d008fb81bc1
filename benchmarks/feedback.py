"""Diagnosis and shrinking, measured through `grader grade` on interpreters with planted mistakes."""

import json
import subprocess
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks import planted_expressions, planted_others
from benchmarks.planting import Original, Plant, folder_name
from reference import size_of

ORIGINALS = (*planted_expressions.ORIGINALS, *planted_others.ORIGINALS)


@dataclass(frozen=True)
class Finding:
    student: str
    planted: frozenset[str]
    named: frozenset[str]
    lost_points: bool
    shrunk: tuple[str, ...]  # the program shown for each generated case that failed


def findings_for(original: Original, students: Sequence[Sequence[Plant]], folder: Path) -> list[Finding]:
    planted = {folder_name(number, plants): plants for number, plants in enumerate(students)}
    for name, plants in planted.items():
        original.write(folder / "class" / name, plants)
    command = ["grade", original.exercise, str(folder / "class"), "-o", str(folder / "results")]
    subprocess.run([sys.executable, "-m", "grader", *command], check=True, stdout=subprocess.DEVNULL)
    results = json.loads((folder / "results" / "results.json").read_bytes())
    return [
        Finding(
            f"{original.folders[-1]}: {result['id']}",
            frozenset(each.mistake for each in planted[result["id"]] if each.mistake),
            frozenset(diagnosis["id"] for diagnosis in result["diagnoses"]),
            result["score"] < results["max_score"],
            tuple(
                case["program"]
                for case in result["cases"]
                if case.get("generated") and case["verdict"] != "pass"
            ),
        )
        for result in results["submissions"]
    ]


def tokens_in(program: str) -> int:
    return size_of(program)[0]


def measure(folder: Path) -> Iterator[str]:
    findings = [
        finding
        for number, original in enumerate(ORIGINALS)
        for finding in findings_for(
            original, [*([each] for each in original.plants), *original.pairs()], folder / str(number)
        )
    ]
    yield "| Planted | Students | Mistakes named | Precision | Recall |\n|---|--:|--:|--:|--:|"
    for count, label in enumerate(("a bug outside the catalogue", "one mistake", "two mistakes")):
        some = [finding for finding in findings if len(finding.planted) == count]
        named, right = (
            sum(len(each.named) for each in some),
            sum(len(each.named & each.planted) for each in some),
        )
        rates = f"{right / named:.1%} | {right / (count * len(some)):.1%}" if count else "|"
        yield f"| {label} | {len(some)} | {named} | {rates} |"

    shrunk = sorted(
        (tokens_in(program), each.student)
        for each in findings
        if len(each.planted) == 1
        for program in each.shrunk
    )
    sizes = [size for size, _ in shrunk]
    small = sum(size <= 20 for size in sizes)
    yield f"\n{len(sizes)} shrunk programs: median {sizes[len(sizes) // 2]} tokens; {small} of 20 or fewer.\n"
    yield from (f"- {size} tokens: {student}" for size, student in shrunk if size > 20)
    for each in findings:
        if each.named != each.planted:
            yield f"- named {sorted(each.named)}: {each.student}"
