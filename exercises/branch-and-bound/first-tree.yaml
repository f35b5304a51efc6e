about: One branching, with an integer child and a pruned one.
kind: branch-and-bound
nodes: 3
