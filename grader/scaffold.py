"""Write a new exercise round an instructor's solution and tests. Running the solution decides its keys."""

import glob
import json
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from grader.errors import GraderError, InputError
from grader.exercise.case_files import OUTPUT_SUFFIXES, read_markers
from grader.exercise.locate import FILE_NAME
from grader.exercise.reading import read_exercise
from grader.files import files_matching, write_folder
from grader.hosts.registry import host_of
from grader.oracle.building import answered_cases
from grader.oracle.registry import oracle_for
from grader.submissions.python_script import main_script
from grader.submissions.single import read_submission
from grader.suite.suite import Trial
from grader.suite.values import AnyValue, Error, Nil
from grader.text import counted, decode, one_line

LEFT_OUT = "tests-left-out"

# By the solution's extension: how to build it, if at all, and how to run it.
_COMMANDS = {
    ".c": ("gcc -O1 -o interp *.c -lm", "./interp"),
    ".cpp": ("g++ -O1 -o interp *.cpp", "./interp"),
    ".go": ("go build -o interp *.go", "./interp"),
    ".hs": ("ghc -O0 -o interp {module}", "./interp"),
    ".java": ("javac -d classes **/*.java", "java -cp classes MAIN"),
    ".js": ("", "node {module}"),
    ".ml": ("", "ocaml {module}"),
    ".py": ("", "python {module}"),
    ".rb": ("", "ruby {module}"),
    ".rkt": ("", "racket {module}"),
    ".rs": ("rustc -O -o interp {module}", "./interp"),
}
_HAS_MAIN = re.compile(r"\bmain\s*\(|__main__|^\s*(def run\(|\(define \(?run\b)", re.MULTILINE)
_USUAL_MODULES = ("interp", "interpreter", "main")
_FIRST_PROGRAMS = (
    "1 + 2",
    "(+ 1 2)",
    "-(7, 2)",
    "print 1 + 2;",
    "print 1 + 2",
    "print(1 + 2)",
    "(display 3)",
    "1",
)
_FILES_TRIED, _FAULTY_FILES_TRIED = 10, 3
_REASONS_SHOWN = 10
_FEWEST_TO_GENERATE_FROM = 5


@dataclass(frozen=True)
class _Attempt:
    """How the solution did on the cases, when it was run in one way."""

    keys: dict[str, str]
    answered: dict[str, Trial]  # by case name
    refused: dict[Path, str]  # the test files that cannot be cases, each with the reason
    errors_missed: int  # of the cases that expect an error, how many were refused

    @property
    def useful(self) -> list[Trial]:
        """The cases whose answer shows that the solution really ran the program."""
        by_output = "compare" in self.keys or "command" in self.keys
        return [
            trial
            for trial in self.answered.values()
            if not isinstance(trial.expected, Error)
            and (trial.output or (not by_output and not isinstance(trial.expected, Nil | AnyValue)))
        ]

    @property
    def is_convincing(self) -> bool:
        return not self.errors_missed and 2 * len(self.useful) > len(self.answered) + len(self.refused)


def write_exercise(folder: Path, solution: Path, tests: str | None) -> list[str]:
    """Copy the solution and the tests into `folder`, write its exercise file, and return notes on it."""
    module, files = _read_solution(solution)
    test_files = _read_tests(tests) if tests else {}
    write_folder(folder, {f"solution/{name}": data for name, data in files.items()} | test_files)
    programs = [name for name in test_files if not name.endswith(OUTPUT_SUFFIXES)]
    keys = {"reference": f"solution/{module}", "module": module.rpartition("/")[2]}

    faulty = [name for name in programs if read_markers(decode(test_files[name])).exit]
    sample = _spread(programs, _FILES_TRIED) + _spread(faulty, _FAULTY_FILES_TRIED)
    cases = _files(map(glob.escape, sample)) if tests else _cases(_FIRST_PROGRAMS)
    best = _best_way(folder, [keys | way for way in _ways_to_run(module, decode(files[module]))], cases)
    if not tests:
        _write_file(folder, best.keys, _cases(trial.program for trial in best.useful[:2]), generate=False)
        return ["It has only a first case or two. Add about twenty, and then a group with `generate`."]

    cases = _files(sorted({f"tests/**/*{Path(name).suffix}" for name in programs}))
    whole = _try(folder, best.keys, cases)
    left_out = _leave_out(folder, whole.refused) if whole.refused else []
    _write_file(folder, best.keys, cases, generate=len(whole.useful) >= _FEWEST_TO_GENERATE_FROM)
    way = f"the command `{best.keys['command']}`" if "command" in best.keys else "a module with `run(source)`"
    return [f"As {way}, your solution answers {counted(len(whole.answered), 'test file')}.", *left_out]


def _spread(names: list[str], most: int) -> list[str]:
    return names[:: len(names) // most + 1]


def _leave_out(folder: Path, refused: dict[Path, str]) -> list[str]:
    """Move the test files out of the exercise, and return notes that say why."""
    reasons, record = [], folder / LEFT_OUT / "why.txt"
    for path, reason in refused.items():
        name = path.relative_to(folder / "tests")
        os.renames(path, folder / LEFT_OUT / name)
        reasons.append(f"{name.as_posix()}: {reason.removeprefix(f'{path}:1: ')}")
    write_folder(record.parent, {record.name: "\n".join([*reasons, ""]).encode(errors="replace")})
    return [
        f"It fails {counted(len(refused), 'other')}, which went to {record.parent}:",
        *(f"  {one_line(reason, 300)}" for reason in reasons[:_REASONS_SHOWN]),
        *([f"  The rest are in {record}."] if len(reasons) > _REASONS_SHOWN else []),
    ]


def _read_solution(path: Path) -> tuple[str, dict[str, bytes]]:
    """Return the path of the main file, and all the files."""
    if not path.exists():
        raise InputError(f"{path} does not exist. Give your interpreter's main file, or its folder.")
    main = _main_file(path) if path.is_dir() else path
    if main.suffix not in _COMMANDS and not host_of(main.name):
        raise InputError(
            f"{main} is in no language that --from knows ({' '.join(_COMMANDS)}). Write the exercise by hand,"
            " with `build` and `command`."
        )
    package = _package_of(main.resolve()) if main.suffix == ".py" else None
    if package and not (path.is_dir() and path.resolve() in package.parents):
        inside = main.resolve().relative_to(package).as_posix()
        files = read_submission(package, [inside]).files
        if inside in files:
            files = {f"{package.name}/{name}": data for name, data in files.items()}
        return f"{package.name}/{inside}", files
    work = read_submission(path, [main.relative_to(path).as_posix() if path.is_dir() else main.name])
    if work.module is None:
        raise InputError(f"{path}: {work.problem}")
    if host_of(main.name) or path.is_dir():
        return work.module, work.files
    # A compiler takes the neighbours too, which no import names.
    patterns = (f"*{main.suffix}", "*.h", "*.hpp")
    beside = {
        name: file for pattern in patterns for name, file in files_matching(main.parent, pattern).items()
    }
    return work.module, {name: file.read_bytes() for name, file in beside.items()} | work.files


def _package_of(file: Path) -> Path | None:
    """Return the outermost folder of the Python package that the file's imports make it a member of."""
    imported = re.findall(r"(?m)^\s*(?:from|import) +(\.|\w+)", decode(file.read_bytes()))
    packages = [folder for folder in file.parents[:2] if folder.name in imported]
    packages += [file.parent] if "." in imported else []
    if not packages:
        return None
    package = packages[0]
    while (package.parent / "__init__.py").is_file():
        package = package.parent
    return package


def _main_file(folder: Path) -> Path:
    code = [path for path in files_matching(folder, "**/*").values() if path.suffix in _COMMANDS]
    code = [
        path
        for path in code
        if not re.search(r"(?i)(^|[/_])tests?[/_.]", path.relative_to(folder).as_posix())
    ]
    with_main = [path for path in code if _HAS_MAIN.search(decode(path.read_bytes()))] or code
    likely = [path for path in with_main if path.stem.lower() in _USUAL_MODULES]
    for candidates in (with_main, likely):
        if len(candidates) == 1:
            return candidates[0]
    sources = {path.relative_to(folder).as_posix(): path.read_bytes() for path in code}
    if script := main_script(sources, None):
        return folder / script
    choices = f", such as {with_main[0]}" if with_main else ""
    raise InputError(f"It is not clear which file of {folder} is the interpreter. Give that file{choices}.")


def _read_tests(pattern: str) -> dict[str, bytes]:
    """Return the test programs and their expected outputs, by their path in the exercise."""
    pattern = f"{glob.escape(pattern)}/**/*" if os.path.isdir(pattern) else pattern
    paths = [path for path in files_matching(Path(), pattern).values() if path.suffix not in OUTPUT_SUFFIXES]
    paths = [
        path.resolve()
        for path in paths
        if path.suffix != ".md" and read_markers(decode(path.read_bytes())).is_test
    ]
    if not paths:
        raise InputError(
            f"--tests {pattern} matches no program. Put it in quotes; `**/` goes into subfolders."
        )
    top = Path(os.path.commonpath([path.parent for path in paths]))
    outputs = (
        path.with_name(stem + end)
        for path in paths
        for stem in (path.stem, path.name)
        for end in OUTPUT_SUFFIXES
    )
    files = [*paths, *filter(Path.is_file, outputs)]
    return {f"tests/{path.relative_to(top).as_posix()}": path.read_bytes() for path in files}


def _ways_to_run(module: str, source: str) -> Iterator[dict[str, str]]:
    """Yield the keys for each way in which the solution might be meant to run, the quickest first."""
    if host_of(module):
        yield from ({}, {"compare": "output"})
    if Path(module).suffix in _COMMANDS:
        build, run = _COMMANDS[Path(module).suffix]
        package = re.findall(r"(?m)^\s*package\s+([\w.]+)\s*;", source)
        run = run.replace("MAIN", ".".join([*package[:1], Path(module).stem]))
        for command in (f"{run} {{file}}", run):
            yield {"build": build, "command": command} if build else {"command": command}


def _best_way(folder: Path, ways: list[dict[str, str]], cases: str) -> _Attempt:
    tried, complaints = [], []
    for keys in ways:
        try:
            tried.append(attempt := _try(folder, keys, cases))
        except (InputError, GraderError) as error:
            complaints.append(str(error))
            continue
        # A `run` that only prints its errors answers most cases, but the command's exit status tells more.
        if attempt.is_convincing:
            break
        complaints += list(attempt.refused.values())[:1]
    working = [attempt for attempt in tried if attempt.useful]
    if not working:
        _write_file(folder, ways[0], cases, generate=False)
        raise InputError(
            f"{folder} is written, but your solution answered none of its cases, as a module with `run`"
            f" or as a command. In {FILE_NAME}, give cases of your language, or set `entry`, `driver` or"
            " `command`."
            + "".join(f"\n{one_line(complaint, 300)}" for complaint in dict.fromkeys(complaints))
        )
    return max(working, key=lambda attempt: len(attempt.useful) - attempt.errors_missed)


def _try(folder: Path, keys: dict[str, str], cases: str) -> _Attempt:
    _write_file(folder, keys, cases, generate=False)
    exercise = read_exercise(folder / FILE_NAME)
    with oracle_for(exercise.outline) as oracle:
        answers = list(answered_cases(exercise, exercise.groups[0], oracle))
    answered = {case.name: answer for case, answer in answers if isinstance(answer, Trial)}
    refused = {case.line.file: str(answer) for case, answer in answers if isinstance(answer, InputError)}
    missed = sum(bool(case.error) for case, answer in answers if isinstance(answer, InputError))
    return _Attempt(keys, answered, refused, missed)


def _files(patterns: Iterable[str]) -> str:
    return f"    files: {json.dumps(list(patterns), ensure_ascii=False)}\n"


def _cases(programs: Iterable[str]) -> str:
    return "    cases:\n" + "".join(f"      - program: {json.dumps(program)}\n" for program in programs)


def _write_file(folder: Path, keys: dict[str, str], cases: str, *, generate: bool) -> None:
    keys = {"title": folder.resolve().name, **keys}
    text = "".join(f"{key}: {_quoted(value)}\n" for key, value in keys.items())
    text += f"groups:\n  - name: cases\n{cases}"
    if generate:
        text += (
            "  - name: random programs  # advice only, until `reference` lists a second solution\n"
            f"    generate: {100 if 'command' in keys else 1000}\n"
        )
    write_folder(folder, {FILE_NAME: text.encode()})


def _quoted(text: str) -> str:
    return text if re.fullmatch(r"[\w.][\w ./{}*'-]*", text) else json.dumps(text, ensure_ascii=False)
