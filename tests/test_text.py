import sys

import pytest

from grader.text import decode, encoding_warning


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


@pytest.mark.parametrize(
    ("words", "encoding", "name"),
    [
        ("José Muñoz, ¿qué pasa? Größe: 5 €", "cp1252", "Windows-1252"),
        ("Zoë Ávila, João Conceição, Jörg Müller, François Lefèvre. " * 6, "cp1252", "Windows-1252"),
        ("Łukasz Wójcik, Michał Żółć", "cp1250", "Windows-1250"),
        ("Замыкание помнит своё окружение", "cp1251", "Windows-1251"),
        ("Ελέγξτε το περιβάλλον", "cp1253", "Windows-1253"),
        ("環境を確認してください", "cp932", "Shift JIS"),
        ("请检查变量的环境是否正确", "gbk", "GB 18030"),
        ("請檢查變數的環境是否正確", "big5", "Big5"),
        ("환경을 확인하세요", "cp949", "EUC-KR"),
    ],
)
def test_an_old_code_page_is_detected_and_named(words, encoding, name):
    text = f"title: Homework\nhint: {words}\n"
    assert decode(text.encode(encoding)) == text
    assert f"hw.yaml is not UTF-8; read it as {name}." in encoding_warning("hw.yaml", text.encode(encoding))
    assert (
        encoding_warning("hw.yaml", text.encode()) == encoding_warning("hw.yaml", text.encode("utf-16")) == ""
    )


def test_without_the_detector_the_guess_is_still_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "chardet", None)
    assert "Windows-1252" in encoding_warning("interp.py", "# окружение".encode("cp1251"))
