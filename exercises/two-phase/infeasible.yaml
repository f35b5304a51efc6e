about: Phase I ends with a positive artificial variable.
kind: two-phase
outcome: infeasible
