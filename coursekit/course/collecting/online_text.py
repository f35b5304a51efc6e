"""The text of what a student typed into a platform's editor."""

from html.parser import HTMLParser

from coursekit.errors import InputError

_BLOCKS = {"p", "div", "pre", "li", "tr", "table", "blockquote", *(f"h{k}" for k in range(1, 7))}


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.skipping = ""
        self.lines: list[list[str]] = [[]]
        self.in_row = self.in_cell = self.in_pre = False

    def _end_line(self) -> None:
        if self.lines[-1]:
            self.lines.append([])

    def _mark(self, tag: str, opens: bool) -> None:
        if tag in ("td", "th", "tr", "table"):
            self.in_cell = opens and tag in ("td", "th")
        if tag in ("tr", "table"):
            self.in_row = opens and tag == "tr"
        if tag == "pre":
            self.in_pre = opens
        if self.in_cell and (tag in _BLOCKS or tag in ("td", "th", "br")):
            self.lines[-1].append("\t" if tag in ("td", "th") else " ")
        elif tag in _BLOCKS:
            self._end_line()
        elif tag == "br" and opens:
            self.lines.append([])

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("script", "style", "title"):
            self.skipping = tag
        self._mark(tag, True)

    def handle_endtag(self, tag: str) -> None:
        if tag == self.skipping:
            self.skipping = ""
        self._mark(tag, False)

    def handle_data(self, data: str) -> None:
        if self.skipping:
            return
        for k, piece in enumerate([data.replace("\n", " ")] if self.in_row else data.split("\n")):
            if k and (self.in_pre or self.lines[-1]):
                self.lines.append([])
            if self.lines[-1] or piece.strip(" \t"):
                self.lines[-1].append(piece)


def text_of(html: str, headed: bool = False) -> str:
    """A paragraph or a table's row becomes a line. Canvas's pages are `headed` by a title.

    >>> text_of("<p>x1 &lt;= <b>4</b></p><p>z:&nbsp;7<br>y: 1</p>")
    'x1 <= 4\\nz: 7\\ny: 1\\n'
    """
    if html.count("<") > 20 * (html.count(">") + 100):  # the parser would take quadratic time
        raise InputError("this is not readable HTML")
    reader = _Reader()
    start = html.find("<h1") if headed else -1
    if start >= 0 and (end := html.find("</h1>", start)) >= 0:
        html = html[:start] + html[end + 5 :]
    try:
        reader.feed(html)
        reader.close()
    except (AssertionError, ValueError):  # how HTMLParser refuses
        raise InputError("this is not readable HTML") from None
    return "\n".join("".join(line).replace("\xa0", " ").rstrip() for line in reader.lines)
