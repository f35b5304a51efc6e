"""Users' text as text: what each format needs so that no character becomes markup."""

import re
import unicodedata

_GREEK_NAMES = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho "
    "varsigma sigma tau upsilon varphi chi psi omega"
)
GREEK = {chr(0x3B1 + k): "\\" + name for k, name in enumerate(_GREEK_NAMES.split()) if name != "-"}
GREEK |= {
    letter: "\\" + unicodedata.name(letter).split()[-1].capitalize().replace("Lamda", "Lambda")
    for letter in "ΓΔΘΛΞΠΣΦΨΩ"
}

_LATEX = {
    **{c: "\\" + c for c in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}"},
    **{"'": r"\textquotesingle{}", '"': r"\textquotedbl{}", "`": r"\textasciigrave{}"},
    **{"*": "{*}", "\xa0": "~", "−": "$-$", "≤": r"$\le$", "≥": r"$\ge$", "∞": r"$\infty$"},
    **{"ħ": r"\ckbarred{h}", "Ħ": r"\ckbarred{H}", "ơ": r"\ckhorn{o}", "ư": r"\ckhorn{u}"},
    **{"Ơ": r"\ckhorn{O}", "Ư": r"\ckhorn{U}"},
    **{letter: f"${command}$" for letter, command in GREEK.items()},
}
_KNOWN_TO_LATEX = "ĐđıŁłŊŋŒœ–—‘’‚“”„…•€→←"
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c",
        "`'^~=u.\"rHv",
        strict=True,
    )
)
_ACCENTS |= {"\u0323": "d", "\u0326": "textcommabelow", "\u0327": "c", "\u0328": "k"}
_ACCENTS |= {"\u0309": "ckhook", "\u031b": "ckhorn"}


def printable(text: str) -> str:
    """One line without control characters, which no format and no terminal should be given."""
    if text.isprintable():
        return text
    hidden = ("Cc", "Cs", "Zl", "Zp")
    return "".join(" " if unicodedata.category(c) in hidden else c for c in text)


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    if ord(character) < 0x100 or character in _KNOWN_TO_LATEX:
        return character
    parts = unicodedata.normalize("NFD", character)
    base, marks = parts[0], parts[1:]
    if marks and base.isascii() and base.isalpha() and all(mark in _ACCENTS for mark in marks):
        for mark in marks:
            base = f"\\{_ACCENTS[mark]}{{{base}}}"
        return base
    # pdflatex has no glyph for it and prints the code; lualatex and xelatex print the character.
    return rf"\ckchar{{{ord(character):04X}}}{{{character}}}"


def latex_text(text: str) -> str:
    escaped = "".join(map(_latex_character, unicodedata.normalize("NFC", printable(text))))
    return re.sub(r"([-,])(?=\1)", r"\1{}", escaped)  # -- and ,, would be ligatures


def typst_string(text: str) -> str:
    return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"') + '"'
