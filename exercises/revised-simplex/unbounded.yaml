about: The last direction has no positive entry.
kind: revised-simplex
outcome: unbounded
pivots: 1
