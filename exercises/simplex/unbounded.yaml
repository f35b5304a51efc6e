about: Two pivots, then a column that no row limits.
kind: simplex
variables: 3
constraints: 3
pivots: 2
outcome: unbounded
