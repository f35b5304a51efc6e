"""A line of an answer file without the quotes and empty cells that a spreadsheet adds."""

import re

_QUOTED = r'"(?:[^"]|"")*"'
_ROWS = {
    mark: re.compile(rf'(?:(?:{_QUOTED}|[^"{mark}]*){mark})*(?:{_QUOTED}|[^"{mark}]*)')
    for mark in "\t;,"
}
_KEY_CELL = re.compile(r"^([^:,]*:),+")


def unquoted(line: str) -> str:
    """A row of CSV with quoted cells, as cells between tabs. Any other line is left alone.

    >>> unquoted('x:,"0,5",2,,')
    'x:\\t0,5\\t2'
    """
    if '"' in line:
        for mark, row in _ROWS.items():
            if row.fullmatch(line):
                cells = re.findall(rf'{_QUOTED}|[^"{mark}]+', line)
                bare = (c[1:-1].replace('""', '"') if c[0] == '"' else c for c in cells)
                return "\t".join(filter(None, bare))
    return line


def unpadded(text: str) -> str:
    text = text.rstrip(";,\t ").lstrip(";\t ")
    if ":," in text:
        text = _KEY_CELL.sub("\\1\t", text)
    return text[1:-1].strip() if text.count('"') == 2 and text[0] == text[-1] == '"' else text
