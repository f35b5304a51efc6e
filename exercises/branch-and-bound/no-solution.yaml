about: The relaxation is feasible, but no integer point is.
kind: branch-and-bound
outcome: infeasible
