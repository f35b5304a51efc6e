about: A first exercise, from the zero flow.
kind: max-flow
backward_arc: no
nodes: 6
paths: 4
