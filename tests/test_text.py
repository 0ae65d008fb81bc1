import pytest

from grader.text import decode


@pytest.mark.parametrize(
    ("data", "text"),
    [
        ("Zoë Ávila".encode() + b"\x92s", "Zoë Ávila’s"),
        ("Zoë Ávila, CAFÉ’s".encode("cp1252"), "Zoë Ávila, CAFÉ’s"),  # `É’` happens to be UTF-8 too
        ("Zoë\r\n".encode("utf-16-le"), "Zoë\n"),
    ],
)
def test_text_is_decoded_as_it_was_meant(data, text):
    assert decode(data) == text
