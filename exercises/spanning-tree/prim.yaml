about: Prim from node a, with a tie.
kind: spanning-tree
method: prim
