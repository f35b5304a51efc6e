"""Trees of any shape fit the page, lose no node and overlap nowhere."""

from itertools import combinations
from random import Random

import pytest

from coursekit.documents.canvas import label_box, overlap
from coursekit.documents.model import Dot, Label, prose
from coursekit.documents.trees import MAX_HEIGHT, MAX_WIDTH, TreeNode, draw_tree


@pytest.mark.parametrize("seed", range(12))
def test_random_trees(seed):
    rng, size = Random(seed), 1 + 5 * seed
    parents = {k: rng.randrange(k if seed % 4 == 1 else 0, k + 1) for k in range(size)}
    parents = {k + 1: 0 if seed == 7 else p for k, p in parents.items()}

    def node(k):
        lines = ((f"node {k}",), *[("x" * rng.randint(1, 20),)] * rng.randint(0, 3))
        children = tuple(node(c) for c, p in parents.items() if p == k)
        return TreeNode(lines, prose("$x1 <= 2$"), children)

    seen = set()
    for figure in draw_tree(node(0), ("A tree.",)):
        assert figure.width < MAX_WIDTH + 0.5 and figure.height < MAX_HEIGHT + 0.5
        labels = [shape for shape in figure.shapes if isinstance(shape, Label)]
        boxes = [label_box(label.at, label.content) for label in labels]
        assert not any(overlap(a, b) for a, b in combinations(boxes, 2))
        seen |= {label.content for label in labels}
    assert seen >= {(f"node {k}",) for k in range(size + 1)}


def test_a_fault_is_marked_by_a_shape():
    for tone, marked in (("fault", True), ("plain", False)):
        (figure,) = draw_tree(TreeNode((("a",),), tone=tone), ())
        assert any(isinstance(shape, Dot) for shape in figure.shapes) == marked
