about: Two pivots, then a row that cannot be satisfied.
kind: dual-simplex
outcome: infeasible
