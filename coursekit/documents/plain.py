"""Running text and tables as plain text."""

from coursekit.documents import formulas
from coursekit.documents.escaping import printable
from coursekit.documents.model import Cell, Math, Rich, Table

_MARKS = {"pivot": "[{}]", "fault": "!{}!", "faulty-pivot": "[!{}!]"}


def plain_text(content: Rich) -> str:
    pieces = (
        p if isinstance(p, str) else formulas.plain(p.source) if isinstance(p, Math) else p.text
        for p in content
    )
    return printable("".join(pieces).replace("\xa0", " "))


def _cell(cell: Cell) -> str:
    return _MARKS.get(cell.mark, "{}").format(plain_text(cell.content))


def plain_table(table: Table) -> list[str]:
    texts = [[_cell(cell) for cell in row] for row in table.rows]
    sizes = [max(map(len, column)) for column in zip(*texts, strict=True)]
    inner = table.width - table.margin
    gaps = [
        " | " if j in table.bars else "    " if j == inner else " " if table.tight else "  "
        for j in range(table.width)
    ]
    gaps[0] = ""
    justify = {"l": str.ljust, "c": str.center, "r": str.rjust}
    lines = []
    for i, row in enumerate(texts):
        if i in table.rules:
            rule = "".join(gaps[j] + " " * sizes[j] for j in range(inner))
            lines.append(rule.replace(" ", "-").replace("|", "+"))
        cells = zip(gaps, table.aligns, row, sizes, strict=True)
        lines.append("".join(gap + justify[a](text, size) for gap, a, text, size in cells).rstrip())
    if table.footer:
        lines.append(
            plain_text(table.footer).rjust(sum(sizes[:inner]) + len("".join(gaps[:inner])))
        )
    return lines
