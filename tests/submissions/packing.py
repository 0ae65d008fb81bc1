"""Archives and downloads for the tests. Every student here is made up."""

import io
import json
import tarfile
import warnings
import zipfile

from grader.lms.download import read_download
from grader.submissions.single import read_submission
from tests.commands import write

CODE = b"def run(source):\n    return 1\n"
OTHER = b"def run(source):\n    return 2\n"
PDF = b"%PDF-1.7\n"


def zipped(files, method=zipfile.ZIP_DEFLATED):
    """`files` is a dictionary, or pairs in which a name may repeat."""
    buffer = io.BytesIO()
    with warnings.catch_warnings(), zipfile.ZipFile(buffer, "w", method) as archive:
        warnings.simplefilter("ignore")
        for name, content in files.items() if isinstance(files, dict) else files:
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(files, mode="w:gz"):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode=mode) as archive:
        for name, content in files.items():
            info = tarfile.TarInfo(name)
            info.size = len(content)
            archive.addfile(info, io.BytesIO(content))
    return buffer.getvalue()


def encrypted(files):
    """Graded as encrypted in its index, which is all that a reader without the password sees."""
    data = bytearray(zipped(files))
    data[data.index(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


def submitted(folder, files, wanted=("interp.py",)):
    return read_submission(write(folder / "ada", files), wanted)


def unpacked(path, wanted=("interp.py",)):
    download = read_download(path, wanted)
    return download, {pending.student.id: pending.unpack() for pending in download.submissions}


def code_of(submission):
    assert submission.module, submission.problem
    return submission.files[submission.module]


def notebook(*code):
    """A notebook with a heading in its first cell."""
    cells = [
        {"cell_type": "code", "source": source.splitlines(keepends=True), "outputs": []} for source in code
    ]
    return json.dumps({"cells": [{"cell_type": "markdown", "source": "# Homework"}, *cells]}).encode()
