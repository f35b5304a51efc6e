about: Kruskal, with a tie and two edges to reject.
kind: spanning-tree
method: kruskal
rejections: 2
