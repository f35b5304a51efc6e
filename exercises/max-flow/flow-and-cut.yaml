about: Nine nodes, by any method. Only the flow, its value and the cut are marked.
kind: max-flow
title: Maximum flow and minimum cut
nodes: 9
paths: 4
backward_arc: no
ask: result
