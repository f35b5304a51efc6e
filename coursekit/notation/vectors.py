"""Single numbers and vectors in an answer: `64`, `8, 2`, `(2; 0,5)`, `x1 = 8, x2 = 2`."""

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import combinations

from coursekit.errors import InputError, quoted, unknown
from coursekit.lp.program import ZERO
from coursekit.notation.expressions import CONSTANT, NAME, read_expression
from coursekit.notation.numbers import Written, is_number, read_written, tightened, unmixed

_MAX_DOUBTFUL_COMMAS = 14
_LIST = r"[(\[](?P<list>[^()\[\]=]*[,; ][^()\[\]=]*)[)\]]"
_SCALED = (
    re.compile(rf"\s*(?:\w+\s*=\s*)?(?P<times>-|-?\d+(?:/\d+)?)\s*\*?\s*{_LIST}"),
    re.compile(rf"\s*(?:\w+\s*=\s*)?{_LIST}\s*/\s*(?P<over>\d+)"),
)


def _calculated(text: str) -> Written:
    """A number, or a calculation such as `6*8 + 8*2`."""
    number = unmixed(tightened(text.strip()))
    if not is_number(number.strip("()")) and re.fullmatch(r"[-+*/().,\d\s]*\d[)\s]*", number):
        return Written(read_expression(number)[CONSTANT])
    return read_written(number.strip("()"))


def read_value(text: str) -> Written:
    """One number, perhaps named or restated: `z* = 25/2 = 12.5`."""
    sides = re.split("[=≈~]", re.sub(r"\([a-z ]+\)$", "", text.rstrip(" \t.,;")))
    if len(sides) > 1 and re.match(r"\s*[^\W\d]", sides[0]):
        sides = sides[1:]
    first, *others = map(_calculated, sides)
    for other in others:
        if first.rounds(other.value):
            first = other
        elif other.value != first.value and not other.rounds(first.value):
            raise InputError(f"{quoted(text)} gives two different values")
    return first


def read_vector(
    text: str,
    names: Sequence[str],
    extra: Sequence[str] = (),
    aliases: Mapping[str, str] | None = None,
) -> dict[str, Written]:
    """A value for each of `names`, in order or by name, and for those of `extra` that are given.

    Where values are named, those left out are 0.
    """
    text = (
        re.sub(r"\^\s?\{?t\}?|(?<=[)\]])['t]|(?<=\w)\^?\*", "", text)
        .rstrip(" \t.,;")
        .lstrip(" \t,;")
    )
    if len(names) > 1 and (
        scaled := next(filter(None, (p.fullmatch(text) for p in _SCALED)), None)
    ):
        parts = scaled.groupdict()
        factor = parts.get("times") or f"1/{parts['over']}"
        times = read_written("-1" if factor == "-" else factor).value
        listed = read_vector(parts["list"], names, extra, aliases)
        return {name: Written(times * written.value) for name, written in listed.items()}
    text = re.sub(r"[\[\]{}()]", " ", text).replace(" and ", ", ")
    every = [*names, *extra]
    known = {**(aliases or {}), **{name: name for name in every}}
    head, equals, tail = text.partition("=")
    labels = re.split(r"[,;\s]+", head.strip())
    if equals and len(labels) == 1 and labels[0] not in known and labels[0].isalpha():
        return read_vector(tail, names, extra, aliases)  # x = (8, 2)
    if not equals:
        return dict(zip(every, read_values(text, {len(names), len(every)}), strict=False))
    if len(labels) > 1 and "=" not in tail:  # (x1, x2) = (8, 2)
        pairs = list(zip(labels, read_values(tail, {len(labels)}), strict=True))
    else:
        pairs = _assignments(text)
    values: dict[str, Written] = {}
    for label, value in pairs:
        if label not in known:
            raise unknown("variable", label, every)
        if values.setdefault(known[label], value).value != value.value:
            raise InputError(f"{label} is given two different values")
    return {name: Written(ZERO) for name in names} | values


def _assignments(text: str) -> list[tuple[str, Written]]:
    pairs, waiting = [], list[str]()
    pieces = re.split(rf"(?<![\w.])({NAME})\s*=", text)
    if pieces[0].strip(" ,;\t"):
        raise InputError(f"cannot read {quoted(text.strip())}; write 'x1 = 8, x2 = 2' or '8, 2'")
    for name, value in zip(pieces[1::2], pieces[2::2], strict=True):
        waiting.append(name)  # x1 = x2 = 0 gives both their value at the end
        if value.strip():
            pairs += [(label, read_value(value.strip())) for label in waiting]
            waiting = []
    if waiting:
        raise InputError(f"{waiting[0]} has no value")
    return pairs


def read_values(text: str, sizes: set[int]) -> list[Written]:
    """A list with one of the given lengths. A comma between digits may be a decimal comma."""
    text = tightened(text)
    if re.search(r"[;\t]|,\s", text.strip()) or sizes == {1}:
        text = unmixed(text)
    tokens = [t.strip(",") for t in re.split(r"[;|\s]+", text) if t.strip(",")]
    readings = [tokens] if all(map(is_number, tokens)) and len(tokens) in sizes else []
    # Once the writer has used another separator, commas between digits are decimal commas.
    if not readings or len(tokens) == 1:
        readings += [r for r in _comma_readings(tokens, sizes) if r not in readings]
    if len(readings) > 1:
        first, second = ("; ".join(reading) for reading in readings[:2])
        raise InputError(
            f"{quoted(text.strip())} can be read in two ways, ({first}) or ({second}); "
            "separate the values with semicolons"
        )
    if not readings:
        pieces = tokens if all(map(is_number, tokens)) and len(tokens) > 1 else _pieces(tokens)
        found = len([read_written(piece) for piece in pieces])
        expected = " or ".join(map(str, sorted(sizes)))
        raise InputError(f"expected {expected} values but found {found} in {quoted(text.strip())}")
    return [read_written(token) for token in readings[0]]


def _pieces(tokens: list[str]) -> list[str]:
    return [piece for token in tokens for piece in token.split(",")]


def _comma_readings(tokens: list[str], sizes: set[int]) -> Iterable[list[str]]:
    pieces = _pieces(tokens)
    if len(pieces) in sizes and all(map(is_number, pieces)):
        yield pieces
    tight = [k > 0 for token in tokens for k, _ in enumerate(token.split(","))]
    # Nobody writes 2,0 for 2 in a list that has commas between its values.
    doubtful = [
        k for k, piece in enumerate(pieces) if tight[k] and re.fullmatch(r"\d*[1-9]", piece)
    ]
    if len(doubtful) > _MAX_DOUBTFUL_COMMAS:
        return
    for size in sizes:
        for decimals in combinations(doubtful, len(pieces) - size) if size < len(pieces) else ():
            text = "".join(("," if k in decimals else " ") + p for k, p in enumerate(pieces))
            if all(
                is_number(token) and not re.search(",.*/|/.*,", token) for token in text.split()
            ):
                yield text.split()


def write_vector(values: Iterable[Fraction | Written]) -> str:
    return ", ".join(map(str, values))


def write_positions(indices: Iterable[int]) -> str:
    """Rows or columns as people count them, from 1."""
    return ", ".join(str(i + 1) for i in indices)
