about: A node is pruned only because its bound can be rounded.
kind: branch-and-bound
prunings: rounded
