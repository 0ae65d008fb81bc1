import tempfile
import tracemalloc
import zipfile
from pathlib import Path, PurePosixPath

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.submissions import limits
from grader.submissions.single import read_submission
from tests.commands import write
from tests.submissions.packing import CODE, code_of, encrypted, submitted, tarred, unpacked, zipped

LARGE = bytes(limits.FILE_BYTES + 1)


def nested(depth):
    return zipped({"interp.py": CODE} if depth == 1 else {"inner.zip": nested(depth - 1)})


def with_peak_memory(work):
    tracemalloc.start()
    try:
        return work(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def with_bad_checksum():
    return zipped({"interp.py": CODE}, zipfile.ZIP_STORED).replace(b"return", b"RETURN")


BAD_ARCHIVES = {
    "damaged": lambda: zipped({"interp.py": CODE})[:-30],
    "Bad CRC": with_bad_checksum,
    "encrypted": lambda: encrypted({"interp.py": CODE}),
    "unusual method": lambda: zipped({"interp.py": CODE}, zipfile.ZIP_BZIP2),
    "../../bo/interp.py leads out": lambda: zipped({"interp.py": CODE, "../../bo/interp.py": CODE}),
    "/etc/x leads out": lambda: tarred({"interp.py": CODE, "/etc/x": CODE}),
    "C:\\x leads out": lambda: zipped({"interp.py": CODE, "C:\\x": CODE}),
    "too large": lambda: zipped({"interp.py": LARGE}),
    "nested more than": lambda: nested(limits.ARCHIVE_DEPTH + 1),
    "more than 20 archives": lambda: zipped({f"{n}.zip": zipped({}) for n in range(limits.ARCHIVES + 1)}),
    "more than 5,000 files": lambda: zipped({f"{n}.py": b"" for n in range(limits.ENTRIES + 1)}),
    "MB of code": lambda: zipped({"interp.py": CODE} | {f"{n}.py": b"#" * 2**21 for n in range(11)}),
}


@pytest.mark.parametrize("cause", BAD_ARCHIVES)
def test_a_bad_archive_costs_only_its_owner(tmp_path, cause):
    write(tmp_path, {"class.zip": zipped({"ada.zip": BAD_ARCHIVES[cause](), "bo/interp.py": CODE})})
    _, submissions = unpacked(tmp_path / "class.zip")
    assert submissions["ada"].module is None
    assert cause in submissions["ada"].problem
    assert code_of(submissions["bo"]) == CODE


def test_archives_may_be_nested_up_to_the_limit(tmp_path):
    assert code_of(submitted(tmp_path, {"hw.zip": nested(limits.ARCHIVE_DEPTH)})) == CODE


def test_clutter_does_not_count(tmp_path):
    libraries = {f"venv/lib/site-packages/m{n}.py": b"" for n in range(limits.ENTRIES + 1)}
    submission = submitted(tmp_path, {"hw.zip": zipped({"interp.py": CODE, **libraries})})
    assert (submission.files, submission.notes) == (
        {"interp.py": CODE},
        ("Left out venv: installed libraries.",),
    )


def test_large_files_beside_good_code_are_left_out(tmp_path):
    data = {f"data{n:02}.txt": bytes(limits.FILE_BYTES) for n in range(11)}
    submission = submitted(tmp_path, {"interp.py": CODE, "demo.mp4": LARGE, "log.txt": LARGE, **data})
    assert code_of(submission) == CODE
    assert sum(map(len, submission.files.values())) <= limits.KEPT_BYTES + limits.FILE_BYTES
    assert all(name in " ".join(submission.notes) for name in ("demo.mp4", "log.txt", "data10.txt"))


def test_a_zip_with_a_long_video_is_graded_without_being_held_in_memory(tmp_path):
    homework = zipped({"demo.mp4": bytes(limits.EXPANDED_BYTES), "interp.py": CODE}, zipfile.ZIP_STORED)
    write(tmp_path, {"class.zip": zipped({"ada.zip": homework, "bo.py": CODE}, zipfile.ZIP_STORED)})
    submissions, peak = with_peak_memory(lambda: unpacked(tmp_path / "class.zip")[1])
    assert code_of(submissions["ada"]) == CODE
    assert peak < 10 * limits.MEGABYTE


def test_a_huge_folder_is_refused(tmp_path):
    files = {f"photos{n % 50}/{n}.jpg": b"" for n in range(limits.ENTRIES + 1)}
    assert "more than 5,000 files" in submitted(tmp_path, files).problem


def test_a_zip_with_an_enormous_index_is_refused_unread(tmp_path):
    archive = zipped({f"{n}{'x' * 60_000}": b"" for n in range(limits.ZIP_INDEX_BYTES // 60_000 + 1)})
    assert "lists too many files" in submitted(tmp_path, {"hw.zip": archive}).problem


def understated(archive):
    """The index claims that the first file has ten bytes."""
    size = archive.index(b"PK\x01\x02") + 24
    return archive[:size] + (10).to_bytes(4, "little") + archive[size + 4 :]


@pytest.mark.parametrize(
    ("bomb", "cause", "megabytes"),
    [
        (lambda zeros: zipped({"interp.py": zeros}), "too large", 5),
        (lambda zeros: understated(zipped({"interp.py": zeros})), "damaged", 5),
        (lambda zeros: zipped({"inner.zip": zeros}), "expands to more than", 5),
        (lambda zeros: tarred({"interp.py": zeros}), "expands to more than", 130),
    ],
)
def test_a_bomb_is_refused_in_bounded_memory(tmp_path, bomb, cause, megabytes):
    write(tmp_path, {"hw.zip": bomb(bytes(150 * limits.MEGABYTE))})
    submission, peak = with_peak_memory(lambda: read_submission(tmp_path / "hw.zip", ["interp.py"]))
    assert cause in submission.problem
    assert peak < megabytes * limits.MEGABYTE


def read_archive(data):
    with tempfile.TemporaryDirectory() as folder:
        submission = read_submission(write(Path(folder), {"hw.zip": data}) / "hw.zip", ["interp.py"])
        write(Path(folder, "copy"), submission.files)
    assert submission.module in submission.files or (submission.module is None and submission.problem)
    return submission


PARTS = [
    "a",
    "a.zip",
    "interp.py",
    "Interp.py",
    "..",
    ".",
    "",
    " ",
    "C:",
    "x\n",
    "é" * 150,
    "b\\c",
    "d/" * 30,
]
PATHS = st.lists(st.sampled_from(PARTS), min_size=1, max_size=3).map("/".join).filter(bool)


@settings(max_examples=200)
@given(st.lists(st.tuples(PATHS, st.sampled_from([CODE, b"import a", nested(1)])), max_size=6))
def test_whatever_the_names_the_files_can_be_written_inside_one_folder(files):
    for key in read_archive(zipped(files)).files:
        path = PurePosixPath(key)
        assert str(path) == key and not path.is_absolute() and ".." not in path.parts and "\\" not in key


@settings(max_examples=300)
@given(st.sampled_from([nested(1), nested(2), tarred({"interp.py": CODE}, "w")[:1100]]), st.data())
def test_no_damage_to_an_archive_raises(archive, data):
    damaged = bytearray(archive)
    for _ in range(3):
        damaged[data.draw(st.integers(0, len(damaged) - 1))] = data.draw(st.integers(0, 255))
    read_archive(bytes(damaged))
