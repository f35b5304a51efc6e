about: An artificial variable is left in the basis at 0 and must be driven out.
kind: two-phase
outcome: artificial-at-zero
