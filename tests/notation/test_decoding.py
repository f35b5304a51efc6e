import unicodedata

import pytest

from coursekit.errors import InputError
from coursekit.notation.decoding import decode

TEXT = "id\nZoë Müßig-Peña\n"


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252", "mac-roman", "cp850"],
)
def test_western_names_survive(encoding):
    assert (
        decode(TEXT.replace("\n", "\r\n").replace(" ", "\xa0").encode(encoding), strict=True)
        == TEXT
    )


def test_decomposed_accents_and_code_fences():
    assert decode(unicodedata.normalize("NFD", f"```csv\n{TEXT}```").encode()) == "\n" + TEXT


@pytest.mark.parametrize(
    "name",
    [
        "Иван".encode("cp1251"),
        "李明".encode("gbk"),
        "Łukasz".encode("cp1250"),
        "ëü".encode() + b"\xff",
    ],
)
def test_a_doubtful_name_is_refused_but_does_not_void_an_answer(name):
    with pytest.raises(InputError, match=r"line 2: .*save the file as UTF-8"):
        decode(b"id\n" + name, strict=True)
    assert decode(b"x: 1 # " + name).startswith("x: 1 # ")
