about: Nine nodes, by the method that the student prefers.
kind: spanning-tree
nodes: 9
max_weight: 20
