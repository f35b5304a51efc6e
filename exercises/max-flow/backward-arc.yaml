about: A small network whose given flow must be partly undone.
kind: max-flow
nodes: 6
paths: 2
