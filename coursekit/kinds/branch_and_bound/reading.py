"""From the entries of an answer to a tree, and to what the student concludes from it."""

import re
from dataclasses import dataclass, field

from coursekit.errors import InputError, located
from coursekit.kinds.branch_and_bound.task import Task
from coursekit.kinds.shared.steps.conclusion import read_status
from coursekit.lp.boxes import Box, halves
from coursekit.lp.program import Status, Vector
from coursekit.notation.answers import Answer, Entry, Field, Shape
from coursekit.notation.lines import Line
from coursekit.notation.nodes import LABEL, Fate, WrittenNode, read_node, resumed
from coursekit.notation.numbers import Written
from coursekit.notation.vectors import read_value, read_vector

FIELDS = (
    Field("node", Shape.TEXT, argument=True),
    Field("incumbent", Shape.LINE),
    Field("status", Shape.WORD),
    Field("x", Shape.VECTOR),
    Field("z", Shape.NUMBER),
)
MAX_WRITTEN = 300
_NONE = re.compile(r"[-+]? ?inf(?:inity|ty)?|-+|none|n/?a|undefined")
_EMPTY = re.compile(r"[iu]nfeasible|no (?:\w+ ){0,2}(?:solution|point)|empty")


@dataclass(eq=False)
class Branch:
    """A written node in its place in the tree."""

    written: WrittenNode
    index: int  # in the order written
    box: Box
    parent: "Branch | None" = None
    children: list["Branch"] = field(default_factory=list)

    @property
    def path(self) -> list["Branch"]:
        """From the root down to this node."""
        path = [self]
        while path[-1].parent:
            path.append(path[-1].parent)
        return path[::-1]


@dataclass(frozen=True)
class Stated:
    status: Status | None
    x: tuple[Written, ...] | None
    z: Written | None
    x_line: int
    z_line: int


@dataclass(frozen=True)
class Reading:
    nodes: list[Branch]
    guesses: list[tuple[int, Vector]]  # points offered as incumbents, after so many nodes
    stated: Stated


def _split(answer: Answer) -> tuple[list[tuple[str, int, list[Line]]], Answer]:
    """Each node's label, line and text, and the other entries."""
    drafts: list[tuple[str, int, list[Line]]] = []
    others = [entry for entry in answer.entries if entry.key != "node"]
    for entry in answer.all("node"):
        drafts.append((entry.argument, entry.line, []))
        for line in entry.lines:
            # Labels such as 1.2, and `node 3 (from 1):`, do not open an entry by themselves.
            if match := re.fullmatch(rf"node ?({LABEL}) ?(?:\(([^()]*)\))? ?:(.*)", line.text):
                text = f"{match[2] or ''};{match[3]}"
                drafts.append((match[1], line.number, [Line(line.number, text)]))
            else:
                drafts[-1][2].append(line)
    drafts = [draft for draft in drafts if any(line.text.strip("; ") for line in draft[2])]
    # A closing `x = 2, 1` has run on into the last node.
    lines = drafts[-1][2] if drafts else []
    while len(lines) > 1 and (match := re.fullmatch(r"(x|z|status)\*? ?=(.*)", lines[-1].text)):
        before = " ".join(line.text for line in lines[:-1])
        if answer.all(match[1]) or not re.search(rf"\b{match[1]} ?=|infeas|bound|prun", before):
            break
        number = lines.pop().number
        others.append(Entry(match[1], "", number, (Line(number, match[2].strip()),)))
    return drafts, Answer(answer.line, tuple(others))


def _parent(task: Task, node: WrittenNode, earlier: list[Branch]) -> Branch:
    if node.parent is not None:
        for other in earlier:
            if node.parent in (other.written.label, f"p{other.written.label}"):
                return other
        if node.parent == "root":
            return earlier[0]
        cause = f"node {node.label} comes from node {node.parent}, which is not written above it"
        raise InputError(cause, node.line)

    def fits(other: Branch) -> bool:
        box = other.box.cut(node.limits)
        if other.written.fate not in (Fate.BRANCH, None) or len(other.children) > 1:
            return False
        return all(child.box != box for child in other.children) and any(
            box == other.box.cut([half])
            for j, name in enumerate(task.program.variables)
            if name in other.written.x and other.written.variable in (name, None)
            if (value := other.written.x[name].value).denominator > 1
            for half in halves(j, value)
        )

    found = list(filter(fits, earlier))
    if len(found) != 1:
        raise InputError(f"say which node {node.label} comes from, as in 'from 0'", node.line)
    return found[0]


def _stated(task: Task, answer: Answer, last: int) -> Stated:
    status, x, z, lines = None, None, None, {}
    for key in ("status", "x", "z"):
        if not (entry := answer.one(key)):
            continue
        lines[key] = entry.line
        with located(entry.line):
            if _EMPTY.search(entry.text) or (key == "x" and entry.text == "none"):
                status = Status.INFEASIBLE
            elif key == "status":
                status = read_status(entry.text)
            elif not _NONE.fullmatch(entry.text):
                text = re.sub(rf"[,;]? ?\(?(?:at |from |in )?node ?{LABEL}\)?$", "", entry.text)
                if key == "z":
                    z = read_value(text)
                else:
                    values = read_vector(text, task.program.variables)
                    x = tuple(values[name] for name in task.program.variables)
    if status is None and (x or z):
        status = Status.OPTIMAL
    first = min(lines.values(), default=last)
    return Stated(status, x, z, lines.get("x", first), lines.get("z", first))


def read_answer(task: Task, answer: Answer) -> Reading:
    drafts, others = _split(answer)
    if len(drafts) > MAX_WRITTEN:
        raise InputError(f"the tree is beyond the limit of {MAX_WRITTEN} nodes", drafts[-1][1])
    written: dict[str, WrittenNode] = {}
    for label, line, lines in drafts:
        label = label or str(len(written))
        text = "; ".join(text for _, text in lines)
        node = read_node(label, line, text, task.program, not written)
        written[label] = resumed(written[label], node) if label in written else node
    nodes: list[Branch] = []
    for node in written.values():
        if not nodes and (node.parent or task.root.cut(node.limits) != task.root):
            cause = "the first node must be the program itself, with no parent and no added bound"
            raise InputError(cause, node.line)
        parent = _parent(task, node, nodes) if nodes else None
        box = parent.box.cut(node.limits) if parent else task.root
        if parent and not node.limits:
            cause = f"node {node.label} does not say what it adds, such as 'x1 <= 2'"
            raise InputError(cause, node.line)
        nodes.append(Branch(node, len(nodes), box, parent))
        if parent:
            parent.children.append(nodes[-1])
    guesses = []
    for entry in others.all("incumbent"):
        # A bare value only keeps the books: it proves nothing.
        listed = re.search(r"[(\[].*?[,; ].*?[)\]]|^[^a-z]*[,;] [^a-z]*$", entry.text)
        if listed and not re.search("[a-z]", listed[0]):
            with located(entry.line):
                values = read_vector(listed[0], task.program.variables)
            point = tuple(values[name].value for name in task.program.variables)
            guesses.append((sum(n.written.line < entry.line for n in nodes), point))
    return Reading(nodes, guesses, _stated(task, others, answer.last_line))
